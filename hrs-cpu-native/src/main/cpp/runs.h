// Sorts words that lie in a few rising or falling runs by merging those.
#pragma once

#include "scans.h"

namespace hrs {
namespace {

template <class Word>
class RunMerge {
 public:
  RunMerge(Word* words, Word* spare) : words_(words), spare_(spare) {}

  // Returns false if the runs are too many or overlap too much. It may have merged some.
  HRS_NOINLINE bool sort(size_t length) {
    size_t starts[kMostRuns + 1] = {};
    size_t runs = 0;
    for (size_t start = 0; start < length; start = starts[runs]) {
      if (runs == kMostRuns) {
        return false;
      }
      const size_t rising = runLength<true>(words_ + start, length - start);
      const bool allEqual = words_[start] == words_[start + rising - 1];
      starts[++runs] = start + (allEqual ? runLength<false>(words_ + start, length - start) : rising);
    }
    for (size_t run = 0; run < runs; run++) {
      makeRising(starts[run], starts[run + 1]);
    }
    // A merge that has to compare costs about half as much as a sort.
    budget_ = length + length / 2;
    for (; runs > 1; runs--) {
      size_t shortest = 0;
      for (size_t run = 1; run + 1 < runs; run++) {
        shortest = starts[run + 2] - starts[run] < starts[shortest + 2] - starts[shortest] ? run : shortest;
      }
      if (!merge(starts[shortest], starts[shortest + 1], starts[shortest + 2])) {
        return false;
      }
      memmove(starts + shortest + 1, starts + shortest + 2, (runs - shortest - 1) * sizeof(size_t));
    }
    return true;
  }

 private:
  // A counting pass adds a few short runs to those of its input.
  static constexpr size_t kMostRuns = 8;

  void makeRising(size_t from, size_t to) {
    for (size_t last = to - 1, reversed = words_[from] > words_[last] ? (to - from) / 2 : 0; reversed > 0; reversed--) {
      const Word word = words_[from];
      words_[from++] = words_[last];
      words_[last--] = word;
    }
  }

  // Returns the first index of a sorted range whose word is greater than the given one, or also equal to it.
  size_t search(size_t from, size_t to, Word word, bool orEqual) const {
    while (from < to) {
      const size_t middle = (from + to) / 2;
      if (words_[middle] > word || (orEqual && words_[middle] == word)) {
        to = middle;
      } else {
        from = middle + 1;
      }
    }
    return from;
  }

  // Words at either end that are in place stay, and those of one run that come before or after all of the other are
  // copied.
  bool merge(size_t from, size_t middle, size_t to) {
    from = search(from, middle, words_[middle], false);
    if (from == middle) {
      return true;
    }
    to = search(middle, to, words_[middle - 1], true);
    const size_t rightStart = search(middle, to, words_[from], false);
    const size_t leftEnd = search(from, middle, words_[to - 1], true);
    const size_t overlap = leftEnd - from + to - rightStart;
    if (overlap > budget_) {
      return false;
    }
    budget_ -= overlap;
    copyWords(spare_, words_ + middle, rightStart - middle);
    Word* merged = spare_ + rightStart - middle;
    interleave(words_ + from, words_ + leftEnd, words_ + rightStart, words_ + to, merged);
    copyWords(merged + overlap, words_ + leftEnd, middle - leftEnd);
    copyWords(words_ + from, spare_, to - from);
    return true;
  }

  // Works from both ends without branches, since each step waits only for the last one at its own end.
  static void interleave(const Word* left, const Word* leftEnd, const Word* right, const Word* rightEnd, Word* front) {
    Word* back = front + (leftEnd - left) + (rightEnd - right);
    for (ptrdiff_t steps; (steps = lesser(leftEnd - left, rightEnd - right)) > 0;) {
      for (; steps > 0; steps--) {
        const bool frontIsRight = *right < *left;
        *front++ = lesser(*right, *left);
        right += frontIsRight;
        left += !frontIsRight;
        const bool backIsLeft = rightEnd[-1] < leftEnd[-1];
        *--back = greater(rightEnd[-1], leftEnd[-1]);
        leftEnd -= backIsLeft;
        rightEnd -= !backIsLeft;
      }
    }
    copyWords(front, left < leftEnd ? left : right, back - front);
  }

  Word* words_;
  Word* spare_;
  size_t budget_ = 0;
};

}  // namespace
}  // namespace hrs
