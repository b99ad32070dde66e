// The local sort of signed words. A sample of a range shows how to go on:
//
//   few words           one sorting network
//   few values          count them
//   evenly spread       scatter into tiles of short bins, and sort a vector's worth of bins with each network
//   somewhat uneven     the same with a histogram, and then each long bin as a range of its own
//   crowded or long     a partition, as in quicksort
//
// A range moves between two buffers, at the same offset in each, and ends in the first.
#pragma once

#include "bins.h"
#include "kernels.h"
#include "runs.h"

namespace hrs {
namespace {

template <class Word>
class WordSort {
 public:
  explicit WordSort(const LocalSpace& space)
      : words_(static_cast<Word*>(space.words)),
        spare_(static_cast<Word*>(space.spare)),
        tiles_(static_cast<Word*>(space.tiles)),
        tileBytes_(space.tileBytes),
        counts_(space.counts),
        countLength_(space.countLength),
        upcoming_(space.upcoming) {}

  // Sorts each segment of the spare into the words.
  void sortSegments(uint32_t* ends, size_t segments) {
    if (segments > 1) {
      sortSegments(0, ends, segments, kPatience);
    } else if (ends[0] > kFewWords<Word> && RunMerge<Word>(spare_, words_).sort(ends[0])) {
      copyWords(words_, spare_, ends[0]);
    } else {
      sort(spare_, 0, ends[0], kPatience);
    }
  }

  // Sorts part of the words where it lies.
  void sortInPlace(size_t from, size_t length) { sort(words_, from, length, kPatience); }

 private:
  // Shorter ranges do not repay the setting up of bins.
  static constexpr size_t kFewestForBins = 512;
  // The tiles of longer ranges would not stay in the L2 cache.
  static constexpr size_t kMostForBins = (256 << 10) / sizeof(Word);
  static constexpr size_t kLongSample = 32;
  static constexpr size_t kShortSample = 8;
  // After this many steps a pivot is the middle of the values, which no input can defeat more often than a word has
  // bits.
  static constexpr int kPatience = 32;

  // What a sample says of some words.
  struct Probe {
    Word median;
    bool medianIsLeast;
    size_t close;  // The sampled words that are far nearer to the one before than evenly spread ones would be.
    size_t repeats;
  };

  template <size_t kSample>
  static HRS_NOINLINE Probe probe(const Word* words, size_t length) {
    Word sample[kSample + kLanes<Word>] = {};
    const size_t step = length / kSample;
    HRS_UNROLL
    for (size_t i = 0; i < kSample; i++) {
      // Uneven steps keep periodic words from showing one phase.
      sample[i] = words[i * step + (i * 157 % 256 * step >> 8)];
    }
    sortFew(sample, sample, kSample);
    Probe result{sample[kSample / 2], sample[kSample / 2] == sample[0], 0, 0};
    const Bits<Word> near = distance(sample[0], sample[kSample - 1]) / (kSample * 16);
    for (size_t i = 1; i < kSample; i++) {
      result.close += distance(sample[i - 1], sample[i]) <= near;
      result.repeats += sample[i - 1] == sample[i];
    }
    return result;
  }

  // Takes the buffer that holds the range.
  void sort(Word* buffer, size_t from, size_t length, int patience) {
    for (; length > kFewWords<Word>; patience--) {
      const Word* source = buffer + from;
      if (isSorted(source, length)) {
        copyWords(words_ + from, source, length);
        return;
      }
      const bool mayBin = length >= kFewestForBins && length <= kMostForBins && patience > 0;
      const Probe seen =
          length >= kFewestForBins ? probe<kLongSample>(source, length) : probe<kShortSample>(source, length);
      if (mayBin && seen.close <= kLongSample / 2 && sortByBins(buffer, from, length, seen, patience)) {
        return;
      }
      Word pivot = seen.medianIsLeast ? seen.median : seen.median - 1;
      if (patience <= 0) {
        const Range<Word> range = rangeOf(source, length);
        pivot = range.low + static_cast<Word>(range.width() / 2);
      }
      buffer = buffer == words_ ? spare_ : words_;
      size_t lows = partition(source, buffer + from, length, pivot);
      if (lows == length) {
        // The median is also the greatest word, and some word is less, or they would be sorted.
        lows = partition<Word>(source, buffer + from, length, pivot - 1);
      }
      // Only the shorter part recurses, which bounds the stack.
      if (lows < length - lows) {
        sort(buffer, from, lows, patience - 1);
        from += lows;
        length -= lows;
      } else {
        sort(buffer, from + lows, length - lows, patience - 1);
        length = lows;
      }
    }
    sortFew(buffer + from, words_ + from, length);
  }

  // Returns false, with nothing moved, if bins would not tell the words apart or there is no room for their counts.
  HRS_NOINLINE bool sortByBins(Word* buffer, size_t from, size_t length, const Probe& seen, int patience) {
    const Word* source = buffer + from;
    const Range<Word> range = rangeOf(source, length);
    if (range.width() < lesser(length / 2, countLength_)) {
      sortByCounting(source, words_ + from, length, range, counts_);
      return true;
    }
    const size_t count = Bins<Word>::countFor(length);
    if (count > countLength_ || range.width() < count) {
      return false;
    }
    const Bins<Word> bins(range, count, counts_);
    const bool looksEven = seen.close <= kLongSample / 5 && seen.repeats == 0;
    if (!looksEven || Bins<Word>::tileBytes(count) > tileBytes_) {
      bins.count(source, length);
    } else if (bins.countIntoTiles(source, length, tiles_)) {
      bins.sortTiles(tiles_, words_ + from, length, upcoming_, from);
      return true;
    }
    copyWords(words_ + from, source, length);
    bins.scatter(words_ + from, length, spare_ + from);
    // The ends stay below the counts of the bins' own sorts. Outliers can leave one bin nearly all words, so a step of
    // bins uses up the patience of several partitions.
    uint32_t* ends = counts_;
    counts_ += count;
    countLength_ -= count;
    sortSegments(from, ends, count, patience - kPatience / 8);
    counts_ -= count;
    countLength_ += count;
    return true;
  }

  void sortSegments(size_t from, uint32_t* ends, size_t segments, int patience) {
    sortShortSegments(spare_ + from, words_ + from, ends, segments);
    for (size_t segment = 0, start = 0; segment < segments; start = ends[segment++]) {
      if (ends[segment] - start > kMostRows) {
        sort(spare_, from + start, ends[segment] - start, patience);
      }
    }
  }

  Word* words_;
  Word* spare_;
  Word* tiles_;
  size_t tileBytes_;
  uint32_t* counts_;
  size_t countLength_;
  Upcoming upcoming_;
};

}  // namespace
}  // namespace hrs
