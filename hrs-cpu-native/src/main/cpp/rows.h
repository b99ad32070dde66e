// The local sort for pairs, bit ranges and stable sorts. A row's word has bits of its code above its row number, so
// sorting the words orders the rows stably.
#pragma once

#include "codes.h"
#include "word_sort.h"

namespace hrs {
namespace {

inline int rowBitsFor(size_t length) { return bitLength(length - 1); }

template <class Key>
class RowSort {
 public:
  RowSort(const LocalSpace& space, const Order& order)
      : space_(space), codes_(order), words_(static_cast<int64_t*>(space.words)), rowBits_(rowBitsFor(space.length)) {}

  bool sort() {
    Key* codes = static_cast<Key*>(space_.words);
    codes_.encode(static_cast<const Key*>(space_.input), codes, space_.length);
    if (isSorted(codes, space_.length)) {
      return false;
    }
    const Range<Key> range = rangeOf(codes, space_.length);
    low_ = range.low;
    // A word keeps its sign bit clear. Bits of the code that do not fit are dropped here, and settle ties afterwards.
    dropped_ = greater(0, bitLength(range.width()) + rowBits_ - 63);
    pack(codes);
    if (space_.segments == 1 && range.width() < space_.countLength) {
      sortByCode(range.width() + 1);
      return true;
    }
    WordSort<int64_t> wordSort(space_);
    wordSort.sortSegments(space_.ends, space_.segments);
    for (size_t segment = 0, start = 0; dropped_ > 0 && segment < space_.segments; start = space_.ends[segment++]) {
      sortTies(start, space_.ends[segment], wordSort);
    }
    return true;
  }

 private:
  void pack(const Key* __restrict codes) const {
    auto* __restrict packed = static_cast<uint64_t*>(space_.spare);
    const RowSort local = *this;
    for (size_t row = 0, length = space_.length; row < length; row++) {
      packed[row] = uint64_t{distance(local.low_, codes[row])} >> local.dropped_ << local.rowBits_ | row;
    }
  }

  // With few values one stable counting pass does it all.
  void sortByCode(size_t values) const {
    const auto* packed = static_cast<const int64_t*>(space_.spare);
    const RowSort local = *this;
    const size_t length = space_.length;
    uint32_t* counts = space_.counts;
    memset(counts, 0, values * sizeof(uint32_t));
    for (size_t row = 0; row < length; row++) {
      counts[packed[row] >> local.rowBits_]++;
    }
    for (uint32_t value = 0, start = 0; value < values; value++) {
      const uint32_t count = counts[value];
      counts[value] = start;
      start += count;
    }
    for (size_t row = 0; row < length; row++) {
      local.words_[counts[packed[row] >> local.rowBits_]++] = packed[row];
    }
  }

  // Returns the first index from the given one on whose word ties with the next but for its row, or else the end.
  size_t nextTie(size_t from, size_t to) const {
    const Vector<int64_t> rowLimit = splat(int64_t{1} << rowBits_);
    for (size_t i = from; i + 1 < to; i += kLanes<int64_t>) {
      const uint32_t ties = greaterLanes<int64_t>(rowLimit, load(words_ + i) ^ load(words_ + i + 1));
      if (ties != 0) {
        const size_t tie = i + __builtin_ctz(ties);
        return tie + 1 < to ? tie : to;
      }
    }
    return to;
  }

  void sortTies(size_t from, size_t to, WordSort<int64_t>& wordSort) const {
    const auto* keys = static_cast<const Key*>(space_.input);
    for (size_t start = nextTie(from, to); start < to;) {
      const int64_t kept = words_[start] >> rowBits_;
      size_t end = start;
      for (; end < to && words_[end] >> rowBits_ == kept; end++) {
        const int64_t row = words_[end] & ((int64_t{1} << rowBits_) - 1);
        const uint64_t code = distance<Key>(low_, codes_.encode(splat(keys[row]))[0]);
        words_[end] = static_cast<int64_t>(code & ((uint64_t{1} << dropped_) - 1)) << rowBits_ | row;
      }
      wordSort.sortInPlace(start, end - start);
      start = nextTie(end, to);
    }
  }

  const LocalSpace& space_;
  Codes<Key> codes_;
  int64_t* words_;
  int rowBits_;
  int dropped_ = 0;
  Key low_ = 0;
};

template <class Element>
void gather(const LocalSpace& space) {
  const auto* __restrict words = static_cast<const int64_t*>(space.words);
  const auto* __restrict source = static_cast<const Element*>(space.input);
  auto* __restrict target = static_cast<Element*>(space.spare);
  const int64_t rowMask = (int64_t{1} << rowBitsFor(space.length)) - 1;
  const size_t length = space.length;
#pragma GCC unroll 4
  for (size_t i = 0; i < length; i++) {
    target[i] = source[words[i] & rowMask];
  }
}

}  // namespace
}  // namespace hrs
