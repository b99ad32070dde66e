// Cuts a range of words into bins of equal width, and sorts short bins side by side as the columns of a matrix.
#pragma once

#include "kernels.h"
#include "networks.h"
#include "scans.h"

namespace hrs {
namespace {

// Of evenly spread words, 97 bins in 100 then fit the rows of a matrix.
constexpr size_t kWordsPerBin = 10;

// The rows of a tile. A fuller bin spoils the tiles, and is as good as never met among evenly spread words.
constexpr size_t kTileRows = 2 * kMostRows;

// Keeps the words after a range, which whole vectors overwrite as they fill it.
template <class Word>
class Neighbours {
 public:
  explicit Neighbours(Word* end) : end_(end) { memcpy(kept_, end, sizeof kept_); }
  Neighbours(const Neighbours&) = delete;
  Neighbours& operator=(const Neighbours&) = delete;
  ~Neighbours() { memcpy(end_, kept_, sizeof kept_); }

 private:
  Word* end_;
  Word kept_[kMostRows];
};

template <class Word>
class Bins {
 public:
  // Returns the number of bins for that many words, which is whole vectors.
  static size_t countFor(size_t length) { return (length / kWordsPerBin / kLanes<Word> + 1) * kLanes<Word>; }

  // The range must be wider than the number of bins. The counts are the memory for their sizes.
  Bins(Range<Word> range, size_t bins, uint32_t* counts)
      : low_(range.low), scale_(scaleFor(range, bins)), bins_(bins), counts_(counts) {
    memset(counts, 0, bins * sizeof(uint32_t));
  }

  HRS_NOINLINE void count(const Word* words, size_t length) const {
    const Bins local = *this;
#pragma GCC unroll 4
    for (size_t i = 0; i < length; i++) {
      local.counts_[local.binOf(words[i])]++;
    }
  }

  // Counts the words, and puts each bin in a column of a tile without waiting for a histogram. Returns whether all fit.
  HRS_NOINLINE bool countIntoTiles(const Word* words, size_t length, Word* tiles) const {
    const Bins local = *this;
#pragma GCC unroll 4
    for (size_t i = 0; i < length; i++) {
      const Word word = words[i];
      const size_t bin = local.binOf(word);
      const size_t row = local.counts_[bin]++ % kTileRows;
      tiles[row * local.rowStride() + bin] = word;
    }
    uint32_t fullest = 0;
    for (size_t bin = 0; bin < bins_; bin++) {
      fullest = greater(fullest, counts_[bin]);
    }
    return fullest <= kTileRows;
  }

  static size_t tileBytes(size_t bins) { return kTileRows * strideFor(bins) * sizeof(Word); }

  // Takes the number of words of the bucket that lie before these.
  HRS_NOINLINE void sortTiles(const Word* tiles, Word* target, size_t length, Upcoming upcoming, size_t done) const {
    const Neighbours<Word> neighbours(target + length);
    const size_t stride = rowStride();
    for (size_t bin = 0; bin < bins_; bin += kLanes<Word>) {
      // The network leaves memory idle, so this is the time to fetch as many of the next bucket's keys.
      HRS_UNROLL
      for (size_t line = 0; line < kWordsPerBin * kVectorBytes; line += kLineBytes) {
        const size_t offset = (done + bin * kWordsPerBin) * sizeof(Word) + line;
        prefetch(upcoming.keys, offset);
        prefetch(upcoming.values, offset);
      }
      const uint32_t* counts = counts_ + bin;
      const Vector<Word> heights = loadCounts<Word>(counts);
      Matrix<Word, kMostRows> matrix;
      HRS_UNROLL
      for (size_t row = 0; row < kMostRows; row++) {
        matrix.rows[row] = heights > static_cast<Word>(row) ? load(tiles + row * stride + bin) : splat(kGreatest<Word>);
      }
      matrix.sortColumns();
      matrix.transpose();
      // Each bin's padding is overwritten by the next.
      Word* starts[kLanes<Word>];
      HRS_UNROLL
      for (size_t lane = 0; lane < kLanes<Word>; lane++) {
        starts[lane] = target;
        HRS_UNROLL
        for (size_t part = 0; part < kMostRows / kLanes<Word>; part++) {
          store(target + part * kLanes<Word>, matrix.partOfColumn(lane, part));
        }
        target += counts[lane];
      }
      for (uint32_t tall = greaterLanes<Word>(heights, splat<Word>(kMostRows)); tall != 0; tall &= tall - 1) {
        const size_t lane = __builtin_ctz(tall);
        for (size_t row = kMostRows; row < counts[lane]; row++) {
          insert(starts[lane], row, tiles[row * stride + bin + lane]);
        }
      }
    }
  }

  // Copies the counted words to the target, bin after bin and in their order. The counts become the ends of the bins.
  HRS_NOINLINE void scatter(const Word* words, size_t length, Word* target) const {
    const Bins local = *this;
    for (uint32_t bin = 0, start = 0; bin < bins_; bin++) {
      const uint32_t count = counts_[bin];
      counts_[bin] = start;
      start += count;
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < length; i++) {
      const Word word = words[i];
      target[local.counts_[local.binOf(word)]++] = word;
    }
  }

 private:
  using Product = typename Types<Word>::Product;

  static Bits<Word> scaleFor(Range<Word> range, size_t bins) {
    return static_cast<Bits<Word>>((Product{bins} << kWordBits<Word>) / (Product{range.width()} + 1));
  }

  // An odd number of cache lines, so that the rows of a tile do not share a cache set.
  static size_t strideFor(size_t bins) {
    constexpr size_t kLine = kLineBytes / sizeof(Word);
    return ((bins + kLine - 1) / kLine | 1) * kLine;
  }

  size_t rowStride() const { return strideFor(bins_); }

  HRS_INLINE size_t binOf(Word word) const {
    return static_cast<size_t>(Product{distance(low_, word)} * scale_ >> kWordBits<Word>);
  }

  static void insert(Word* sorted, size_t length, Word word) {
    for (; length > 0 && sorted[length - 1] > word; length--) {
      sorted[length] = sorted[length - 1];
    }
    sorted[length] = word;
  }

  Word low_;
  Bits<Word> scale_;
  size_t bins_;
  uint32_t* counts_;
};

// Sorts a vector's worth of segments of up to kRows words. It leaves other words after each, up to kRows from its
// start.
template <class Word, size_t kRows>
HRS_INLINE void sortSideBySide(const Word* source, Word* target, const uint32_t* starts, Vector<Word> heights) {
  Matrix<Word, kRows> matrix;
  HRS_UNROLL
  for (size_t lane = 0; lane < kLanes<Word>; lane++) {
    HRS_UNROLL
    for (size_t part = 0; part < kRows / kLanes<Word>; part++) {
      matrix.partOfColumn(lane, part) = load(source + starts[lane] + part * kLanes<Word>);
    }
  }
  matrix.transpose();
  HRS_UNROLL
  for (size_t row = 0; row < kRows; row++) {
    matrix.rows[row] = heights > static_cast<Word>(row) ? matrix.rows[row] : splat(kGreatest<Word>);
  }
  matrix.sortColumns();
  matrix.transpose();
  HRS_UNROLL
  for (size_t lane = 0; lane < kLanes<Word>; lane++) {
    HRS_UNROLL
    for (size_t part = 0; part < kRows / kLanes<Word>; part++) {
      store(target + starts[lane] + part * kLanes<Word>, matrix.partOfColumn(lane, part));
    }
  }
}

// Sorts the segments of up to kMostRows words into the target, and leaves other words in the places of the longer ones.
// The ends must have room for a vector more.
template <class Word>
HRS_NOINLINE void sortShortSegments(const Word* source, Word* target, uint32_t* ends, size_t segments) {
  constexpr size_t kFewRows = kLanes<Word> < kMostRows / 2 ? kMostRows / 2 : kLanes<Word>;
  const uint32_t length = ends[segments - 1];
  const Neighbours<Word> neighbours(target + length);
  for (size_t segment = segments; segment % kLanes<Word> != 0; segment++) {
    ends[segment] = length;
  }
  uint32_t firstStarts[kLanes<Word>] = {};
  memcpy(firstStarts + 1, ends, sizeof firstStarts - sizeof(uint32_t));
  for (size_t segment = 0; segment < segments; segment += kLanes<Word>) {
    const uint32_t* starts = segment == 0 ? firstStarts : ends + segment - 1;
    Vector<Word> heights = loadCounts<Word>(ends + segment) - loadCounts<Word>(starts);
    heights = heights > static_cast<Word>(kMostRows) ? Vector<Word>{} : heights;
    if (greaterLanes<Word>(heights, splat<Word>(kFewRows)) != 0) {
      sortSideBySide<Word, kMostRows>(source, target, starts, heights);
    } else if (greaterLanes<Word>(heights, Vector<Word>{}) != 0) {
      sortSideBySide<Word, kFewRows>(source, target, starts, heights);
    }
  }
}

// Counts each value of a narrow range, and writes its copies anew. The source and the target may be one.
template <class Word>
HRS_NOINLINE void sortByCounting(const Word* source, Word* target, size_t length, Range<Word> range, uint32_t* counts) {
  const size_t values = range.width() + 1;
  memset(counts, 0, values * sizeof(uint32_t));
#pragma GCC unroll 4
  for (size_t i = 0; i < length; i++) {
    counts[distance(range.low, source[i])]++;
  }
  const Neighbours<Word> neighbours(target + length);
  for (size_t value = 0; value < values; value++) {
    const Vector<Word> copies = splat(static_cast<Word>(range.low + static_cast<Word>(value)));
    Word* end = target + counts[value];
    do {
      HRS_UNROLL
      for (size_t part = 0; part < kMostRows; part += kLanes<Word>) {
        store(target + part, copies);
      }
      target += kMostRows;
    } while (target < end);
    target = end;
  }
}

}  // namespace
}  // namespace hrs
