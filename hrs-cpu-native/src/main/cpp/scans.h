// Loops that read words once.
#pragma once

#include "simd.h"

namespace hrs {
namespace {

template <class Word>
struct Range {
  Word low;
  Word high;

  Bits<Word> width() const { return distance(low, high); }
};

// Returns the least and the greatest word, of which there must be one.
template <class Word>
HRS_NOINLINE Range<Word> rangeOf(const Word* words, size_t length) {
  // Several chains hide the latency of a 64-bit minimum, which AVX2 lacks.
  constexpr size_t kChains = 4;
  Range<Word> range{words[0], words[0]};
  Vector<Word> lows[kChains];
  Vector<Word> highs[kChains];
  HRS_UNROLL
  for (size_t chain = 0; chain < kChains; chain++) {
    lows[chain] = highs[chain] = splat(words[0]);
  }
  size_t i = 0;
  for (; i + kChains * kLanes<Word> <= length; i += kChains * kLanes<Word>) {
    HRS_UNROLL
    for (size_t chain = 0; chain < kChains; chain++) {
      const Vector<Word> next = load(words + i + chain * kLanes<Word>);
      lows[chain] = lesser(lows[chain], next);
      highs[chain] = greater(highs[chain], next);
    }
  }
  const Vector<Word> low = lesser(lesser(lows[0], lows[1]), lesser(lows[2], lows[3]));
  const Vector<Word> high = greater(greater(highs[0], highs[1]), greater(highs[2], highs[3]));
  for (size_t lane = 0; lane < kLanes<Word>; lane++) {
    range = {lesser<Word>(range.low, low[lane]), greater<Word>(range.high, high[lane])};
  }
  for (; i < length; i++) {
    range = {lesser(range.low, words[i]), greater(range.high, words[i])};
  }
  return range;
}

// Returns how many words never fall, or never rise, from the first on. There must be one.
template <bool kRising, class Word>
HRS_INLINE size_t runLength(const Word* words, size_t length) {
  for (size_t i = 0; i + 1 < length; i += kLanes<Word>) {
    const Vector<Word> these = load(words + i);
    const Vector<Word> next = load(words + i + 1);
    const uint32_t breaks = kRising ? greaterLanes<Word>(these, next) : greaterLanes<Word>(next, these);
    if (breaks != 0) {
      return lesser(length, i + 1 + __builtin_ctz(breaks));
    }
  }
  return length;
}

template <class Word>
HRS_INLINE bool isSorted(const Word* words, size_t length) {
  return runLength<true>(words, length) == length;
}

// Copies the words to the target, first those that are at most the pivot, and returns their number.
template <class Word>
HRS_NOINLINE size_t partition(const Word* source, Word* target, size_t length, Word pivot) {
  Word* low = target;
  Word* highEnd = target + length;
  // With whole vectors left, the gap between the two ends has room for what storeApart overwrites.
  size_t i = 0;
  for (; i < length % kLanes<Word>; i++) {
    const Word word = source[i];
    *low = word;
    highEnd[-1] = word;
    low += word <= pivot;
    highEnd -= word > pivot;
  }
#pragma GCC unroll 2
  for (; i < length; i += kLanes<Word>) {
    const Vector<Word> words = load(source + i);
    const uint32_t high = greaterLanes<Word>(words, splat(pivot));
    storeApart(words, high, low, highEnd);
    const size_t highs = __builtin_popcount(high);
    low += kLanes<Word> - highs;
    highEnd -= highs;
  }
  return low - target;
}

}  // namespace
}  // namespace hrs
