// Sorting networks over a matrix of vectors. Comparing two rows orders a pair in every column at once, with no shuffle.
#pragma once

#include "simd.h"

namespace hrs {
namespace {

// The most rows of a matrix. More would not fit the registers.
constexpr size_t kMostRows = 16;

// The most words of sortFew.
template <class Word>
constexpr size_t kFewWords = kMostRows* kLanes<Word>;

// The comparators of Batcher's odd-even merge sort.
template <size_t kRows>
struct Comparators {
  size_t low[kRows * 4] = {};
  size_t high[kRows * 4] = {};
  size_t count = 0;

  constexpr Comparators() { sort(0, kRows); }

  // Each half is finished first, which keeps few rows live at a time.
  constexpr void sort(size_t first, size_t length) {
    if (length > 1) {
      sort(first, length / 2);
      sort(first + length / 2, length / 2);
      merge(first, length, 1);
    }
  }

  constexpr void merge(size_t first, size_t length, size_t step) {
    if (2 * step == length) {
      add(first, first + step);
      return;
    }
    merge(first, length, 2 * step);
    merge(first + step, length, 2 * step);
    for (size_t row = first + step; row + step < first + length; row += 2 * step) {
      add(row, row + step);
    }
  }

  constexpr void add(size_t lowRow, size_t highRow) {
    low[count] = lowRow;
    high[count++] = highRow;
  }
};

template <class Word, size_t kRows>
class Matrix {
 public:
  Vector<Word> rows[kRows];

  HRS_INLINE void sortColumns() {
    constexpr Comparators<kRows> kNetwork;
    HRS_UNROLL
    for (size_t step = 0; step < kNetwork.count; step++) {
      order(rows[kNetwork.low[step]], rows[kNetwork.high[step]]);
    }
  }

  // Transposes each square of the matrix, which needs at least as many rows as lanes.
  HRS_INLINE void transpose() {
    HRS_UNROLL
    for (size_t round = 1; round < kLanesOfAPart; round *= 2) {
      interleaveRows<kLanesOfAPart, kLanesOfAPart>();
    }
    exchangeParts<kLanesOfAPart>();
  }

  // Sorts all words, so that they ascend through each row and then from row to row.
  HRS_INLINE void sort() {
    sortColumns();
    mergeColumns<2>();
    if constexpr (kRows < kWidth) {
      HRS_UNROLL
      for (size_t round = 1; round < kRows; round *= 2) {
        interleaveRows<kRows, kWidth>();
      }
    } else {
      transpose();
      const Matrix columns = *this;
      HRS_UNROLL
      for (size_t row = 0; row < kRows; row++) {
        rows[row] = columns.partOfColumn(row / (kRows / kWidth), row % (kRows / kWidth));
      }
    }
  }

  // Returns one vector of what was a column before the matrix was transposed, or will be one after it.
  HRS_INLINE Vector<Word>& partOfColumn(size_t column, size_t part) { return rows[part * kWidth + column]; }
  HRS_INLINE Vector<Word> partOfColumn(size_t column, size_t part) const { return rows[part * kWidth + column]; }

 private:
  static constexpr size_t kWidth = kLanes<Word>;
  // Shuffles within 16 bytes are the cheap ones.
  static constexpr size_t kLanesOfAPart = 16 / sizeof(Word);
  static constexpr std::make_index_sequence<kWidth> kEachLane{};

  static HRS_INLINE void order(Vector<Word>& low, Vector<Word>& high) {
    const Vector<Word> least = lesser(low, high);
    high = greater(low, high);
    low = least;
  }

  // Swaps each lane with the one whose number differs in the given bits.
  template <size_t kBits, size_t... kLane>
  static HRS_INLINE Vector<Word> swapLanes(Vector<Word> words, std::index_sequence<kLane...> /*unused*/) {
    return __builtin_shufflevector(words, words, (kLane ^ kBits)...);
  }

  // Takes from b the lanes whose number has the given bit, and the others from a.
  template <size_t kBit, size_t... kLane>
  static HRS_INLINE Vector<Word> blend(Vector<Word> a, Vector<Word> b, std::index_sequence<kLane...> /*unused*/) {
    return __builtin_shufflevector(a, b, ((kLane & kBit) != 0 ? kWidth + kLane : kLane)...);
  }

  // Within each span of lanes, takes one half of a and of b in turns.
  template <size_t kSpan, size_t kHalf, size_t... kLane>
  static HRS_INLINE Vector<Word> interleave(Vector<Word> a, Vector<Word> b, std::index_sequence<kLane...> /*unused*/) {
    return __builtin_shufflevector(
        a, b, (kLane % 2 * kWidth + kLane / kSpan * kSpan + (kHalf * kSpan + kLane % kSpan) / 2)...);
  }

  template <size_t kGroup, size_t kSpan>
  HRS_INLINE void interleaveRows() {
    const Matrix before = *this;
    HRS_UNROLL
    for (size_t row = 0; row < kRows; row += 2) {
      const size_t source = row / kGroup * kGroup + row % kGroup / 2;
      rows[row] = interleave<kSpan, 0>(before.rows[source], before.rows[source + kGroup / 2], kEachLane);
      rows[row + 1] = interleave<kSpan, 1>(before.rows[source], before.rows[source + kGroup / 2], kEachLane);
    }
  }

  template <size_t kStep, size_t... kLane>
  static HRS_INLINE void exchange(Vector<Word>& a, Vector<Word>& b, std::index_sequence<kLane...> /*unused*/) {
    const Vector<Word> low = __builtin_shufflevector(a, b, ((kLane & kStep) != 0 ? kWidth + kLane - kStep : kLane)...);
    b = __builtin_shufflevector(a, b, ((kLane & kStep) != 0 ? kWidth + kLane : kLane + kStep)...);
    a = low;
  }

  template <size_t kStep>
  HRS_INLINE void exchangeParts() {
    if constexpr (kStep < kWidth) {
      HRS_UNROLL
      for (size_t row = 0; row < kRows; row++) {
        if ((row & kStep) == 0) {
          exchange<kStep>(rows[row], rows[row + kStep], kEachLane);
        }
      }
      exchangeParts<2 * kStep>();
    }
  }

  // Orders each lane with the one whose number differs in kBits, of which kBit is the highest.
  template <size_t kBits, size_t kBit>
  static HRS_INLINE Vector<Word> orderLanes(Vector<Word> words) {
    const Vector<Word> partners = swapLanes<kBits>(words, kEachLane);
    return blend<kBit>(lesser(words, partners), greater(words, partners), kEachLane);
  }

  template <size_t kBit>
  HRS_INLINE void orderLanesFrom() {
    if constexpr (kBit > 0) {
      HRS_UNROLL
      for (size_t row = 0; row < kRows; row++) {
        rows[row] = orderLanes<kBit, kBit>(rows[row]);
      }
      orderLanesFrom<kBit / 2>();
    }
  }

  // Bitonic merges, which make one sorted sequence of every kColumns columns, and then of twice as many.
  template <size_t kColumns>
  HRS_INLINE void mergeColumns() {
    if constexpr (kRows == 1) {
      rows[0] = orderLanes<kColumns - 1, kColumns / 2>(rows[0]);
    }
    HRS_UNROLL
    for (size_t row = 0; row < kRows / 2; row++) {
      Vector<Word> low = rows[row];
      Vector<Word> high = swapLanes<kColumns - 1>(rows[kRows - 1 - row], kEachLane);
      order(low, high);
      rows[row] = blend<kColumns / 2>(low, high, kEachLane);
      rows[kRows - 1 - row] = swapLanes<kColumns - 1>(blend<kColumns / 2>(high, low, kEachLane), kEachLane);
    }
    orderLanesFrom<kColumns / 4>();
    HRS_UNROLL
    for (size_t step = kRows / 2; step > 0; step /= 2) {
      HRS_UNROLL
      for (size_t row = 0; row < kRows; row++) {
        if ((row & step) == 0) {
          order(rows[row], rows[row + step]);
        }
      }
    }
    if constexpr (kColumns < kWidth) {
      mergeColumns<2 * kColumns>();
    }
  }
};

// The words fill more than half of the rows.
template <class Word, size_t kRows>
HRS_NOINLINE void sortInRows(const Word* source, Word* target, size_t length) {
  Vector<Word> present[kRows];
  Matrix<Word, kRows> matrix;
  HRS_UNROLL
  for (size_t row = 0; row < kRows; row++) {
    present[row] = laneNumbers<Word>() + static_cast<Word>(row * kLanes<Word>) < static_cast<Word>(length);
    const Vector<Word> words = load(source + row * kLanes<Word>);
    matrix.rows[row] = row < kRows / 2 ? words : (present[row] ? words : splat(kGreatest<Word>));
  }
  matrix.sort();
  HRS_UNROLL
  for (size_t row = 0; row < kRows; row++) {
    Word* place = target + row * kLanes<Word>;
    store(place, row < kRows / 2 ? matrix.rows[row] : (present[row] ? matrix.rows[row] : load(place)));
  }
}

// Sorts up to kFewWords words. The source and the target may be one. What follows the target is rewritten as it is.
template <class Word, size_t kRows = 1>
HRS_INLINE void sortFew(const Word* source, Word* target, size_t length) {
  if constexpr (kRows < kMostRows) {
    if (length > kRows * kLanes<Word>) {
      sortFew<Word, 2 * kRows>(source, target, length);
      return;
    }
  }
  sortInRows<Word, kRows>(source, target, length);
}

}  // namespace
}  // namespace hrs
