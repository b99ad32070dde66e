// Runs the kernels alone against the standard library, for the sanitizers: on seeded cases, or under libFuzzer on its
// bytes. Every buffer is an allocation of its own, with only the padding that the kernels are promised.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <random>
#include <vector>

#include "kernels.h"

namespace hrs {

extern const InstructionSet kChecked;

namespace {

void require(bool holds, const char* what) {
  if (!holds) {
    fprintf(stderr, "wrong: %s\n", what);
    abort();
  }
}

// The choices that make a case. A fuzzer's bytes make the first ones, and seed the rest.
class Choices {
 public:
  Choices(const uint8_t* bytes, size_t length, uint64_t seed) : bytes_(bytes), left_(length), random_(seed) {}

  uint64_t below(uint64_t bound) {
    uint64_t bits = random_();
    if (left_ >= 2 && bound <= 1 << 16) {
      bits = bytes_[0] | bytes_[1] << 8;
      bytes_ += 2;
      left_ -= 2;
    }
    return bits % bound;
  }

  bool either() { return below(2) == 1; }

  uint64_t word() { return random_(); }

 private:
  const uint8_t* bytes_;
  size_t left_;
  std::mt19937_64 random_;
};

// One stretch of keys. Among the shapes are those that overflow a bin: a cluster of about a tile's height that no
// sample sees.
template <class Key>
void fillStretch(Key* keys, size_t length, Choices& choose) {
  const uint64_t shape = choose.below(10);
  const uint64_t shift = choose.either() ? 0 : choose.below(64);
  const uint64_t bases[] = {0, choose.word(), uint64_t{1} << (8 * sizeof(Key) - 1), ~uint64_t{0} << 52, 0x7F800000};
  const uint64_t base = bases[choose.below(5)] - choose.below(3);
  const uint64_t knob = 1 + choose.below(40);
  for (size_t i = 0; i < length; i++) {
    uint64_t bits = choose.word();
    const uint64_t shapes[] = {bits >> shift,
                               bits >> shift,
                               bits & choose.word() & choose.word() & choose.word(),
                               bits >> (choose.word() % 64),
                               (bits % knob) << shift,
                               bits % (length / knob + 1) * (0x9E3779B97F4A7C15 >> shift),
                               i / knob << shift % 40,
                               0 - (i << shift % 40),
                               i % (length / knob + 1) == 1 ? i % 3 : bits,
                               choose.word() % (100 * knob) == 0 ? bits : bits >> shift};
    keys[i] = static_cast<Key>(base + shapes[shape]);
  }
}

template <class Key>
std::vector<Key> makeKeys(Choices& choose) {
  std::vector<Key> keys(1 + choose.word() % (size_t{2} << choose.below(choose.below(16) == 0 ? 17 : 13)));
  const size_t stretches = choose.either() ? 1 : 1 + choose.below(9);
  for (size_t stretch = 0, from = 0; stretch < stretches; stretch++) {
    const size_t to = stretch + 1 == stretches ? keys.size() : from + choose.word() % (keys.size() - from + 1);
    fillStretch(keys.data() + from, to - from, choose);
    if (choose.below(4) == 0) {
      std::sort(keys.data() + from, keys.data() + to);
    }
    from = to;
  }
  return keys;
}

template <class Key>
Order makeOrder(Choices& choose, bool asRows) {
  constexpr int kBits = 8 * sizeof(Key);
  const uint64_t kind = choose.below(asRows ? 5 : 4);
  Order order{kind == 2, kind > 2, choose.below(3) == 0, asRows && kind == 2, 0, kBits};
  if (kind == 4) {
    order.fromBit = static_cast<int>(choose.below(kBits));
    order.toBit = order.fromBit + 1 + static_cast<int>(choose.below(kBits - order.fromBit));
  }
  return order;
}

// The order by its definition, with no code.
template <class Key>
bool precedes(const Order& order, Key a, Key b) {
  if (order.descending) {
    std::swap(a, b);
  }
  if (order.floating) {
    std::conditional_t<sizeof(Key) == sizeof(float), float, double> x;
    decltype(x) y;
    memcpy(&x, &a, sizeof x);
    memcpy(&y, &b, sizeof y);
    return !std::isnan(x) && (std::isnan(y) || x < y || (x == y && std::signbit(x) && !std::signbit(y)));
  }
  const int unused = 64 - order.toBit;
  auto field = [&](Key key) { return static_cast<uint64_t>(key) << unused >> (unused + order.fromBit); };
  return order.isUnsigned ? field(a) < field(b) : a < b;
}

template <class Element>
std::vector<Element> padded(size_t length) {
  return std::vector<Element>(length + kPaddingBytes / sizeof(Element), static_cast<Element>(0xA5A5A5A5A5A5A5A5));
}

template <class Key>
void requireSameKeys(std::vector<Key> expected, const Key* actual) {
  std::vector<Key> found(actual, actual + expected.size());
  std::sort(expected.begin(), expected.end());
  std::sort(found.begin(), found.end());
  require(expected == found, "every key is kept");
}

template <class Word>
struct LocalBuffers {
  std::vector<uint32_t> ends;
  std::vector<Word> input, words, spare;
  std::vector<uint32_t> counts;
  std::vector<Word> tiles;
  LocalSpace space;

  LocalBuffers(size_t length, bool asRows, Choices& choose)
      : input(padded<Word>(length)),
        words(input),
        spare(input),
        counts(padded<uint32_t>(length / 2)),
        tiles(choose.below(8) == 0 ? choose.word() % (4 * length) : 4 * length + 2048) {
    const uint64_t longest = choose.below(3) == 0 ? size_t{2} << choose.below(12) : 0;
    for (size_t end = 0; end < length; ends.push_back(end)) {
      end = longest == 0 ? length : std::min<size_t>(length, end + choose.word() % (longest + 1));
    }
    const size_t segments = ends.size();
    ends.resize(segments + kPaddingBytes / sizeof(uint32_t));
    space = {length,
             segments,
             ends.data(),
             asRows ? input.data() : spare.data(),
             words.data(),
             spare.data(),
             counts.data(),
             length / 2,
             tiles.data(),
             tiles.size() * sizeof(Word),
             {}};
  }
};

template <class Key>
std::vector<int32_t> stableOrder(const std::vector<Key>& keys, const LocalSpace& space, const Order& order) {
  std::vector<int32_t> rows(keys.size());
  std::iota(rows.begin(), rows.end(), 0);
  for (size_t segment = 0, start = 0; segment < space.segments; start = space.ends[segment++]) {
    std::stable_sort(rows.data() + start, rows.data() + space.ends[segment],
                     [&](int32_t a, int32_t b) { return precedes(order, keys[a], keys[b]); });
  }
  return rows;
}

template <class Key>
void checkKeys(const Kernels& kernels, Choices& choose) {
  const std::vector<Key> keys = makeKeys<Key>(choose);
  const Order order = makeOrder<Key>(choose, false);
  LocalBuffers<Key> buffers(keys.size(), false, choose);
  const std::vector<int32_t> rows = stableOrder(keys, buffers.space, order);
  std::copy(keys.begin(), keys.end(), buffers.spare.begin());
  const Key* sorted = kernels.sortKeys(buffers.space, order) ? buffers.words.data() : keys.data();
  for (size_t i = 0; i < keys.size(); i++) {
    require(!precedes(order, sorted[i], keys[rows[i]]) && !precedes(order, keys[rows[i]], sorted[i]),
            "keys are in order");
  }
  requireSameKeys(keys, sorted);

  const Key pivot = keys[choose.word() % keys.size()];
  std::copy(keys.begin(), keys.end(), buffers.spare.begin());
  const size_t lows = kernels.partition(buffers.space, {false, false, false, false, 0, order.toBit}, pivot);
  for (size_t i = 0; i < keys.size(); i++) {
    require((buffers.words[i] <= pivot) == (i < lows), "each key is on its side of the pivot");
  }
  requireSameKeys(keys, buffers.words.data());
}

template <class Key>
void checkRows(const Kernels& kernels, Choices& choose) {
  const std::vector<Key> keys = makeKeys<Key>(choose);
  const Order order = makeOrder<Key>(choose, true);
  LocalBuffers<int64_t> buffers(keys.size(), true, choose);
  const std::vector<int32_t> expected = stableOrder(keys, buffers.space, order);
  std::vector<Key> rows(keys.size());
  std::iota(rows.begin(), rows.end(), 0);
  memcpy(buffers.input.data(), keys.data(), keys.size() * sizeof(Key));
  if (kernels.orderRows(buffers.space, order)) {
    memcpy(buffers.input.data(), rows.data(), rows.size() * sizeof(Key));
    kernels.gather(buffers.space);
    memcpy(rows.data(), buffers.spare.data(), rows.size() * sizeof(Key));
  }
  require(std::equal(rows.begin(), rows.end(), expected.begin()), "rows are in stable order");
}

template <class Key, class Value>
void checkPass(const Kernels& kernels, Choices& choose) {
  const std::vector<Key> keys = makeKeys<Key>(choose);
  const auto [low, high] = std::minmax({keys[choose.word() % keys.size()], keys[choose.word() % keys.size()]});
  auto digitOf = [low = low, high = high](Key key, int shift) {
    return (static_cast<uint64_t>(std::clamp(key, low, high)) - static_cast<uint64_t>(low)) >> shift;
  };
  int shift = 0;
  while (digitOf(high, shift) >= 256) {
    shift++;
  }
  const size_t buckets = digitOf(high, shift) + 1;
  std::vector<int16_t> table(buckets);
  const bool merges = choose.either();
  for (size_t digit = 0; digit < buckets; digit++) {
    table[digit] = static_cast<int16_t>(merges ? digit / 3 : digit);
  }
  const size_t blockLength = size_t{2} << choose.below(9);
  const bool hasValues = choose.either();
  std::vector<uint32_t> cursors(buckets);
  for (size_t bucket = 0; bucket < buckets; bucket++) {
    cursors[bucket] = bucket * blockLength;
  }
  std::vector<Key> keyBlocks(buckets * blockLength), batch = padded<Key>(kBatchLength), ids = batch;
  std::vector<Value> valueBlocks(buckets * blockLength), values(kBatchLength);
  PassSpace space{blockLength,
                  hasValues ? static_cast<int>(sizeof(Value)) : 0,
                  low,
                  high,
                  shift,
                  merges ? table.data() : nullptr,
                  cursors.data(),
                  keyBlocks.data(),
                  valueBlocks.data(),
                  batch.data(),
                  values.data(),
                  ids.data(),
                  false,
                  {}};

  // Each bucket gets its rows in their order.
  std::vector<size_t> nextRows(buckets);
  size_t delivered = 0;
  auto deliver = [&](size_t bucket, size_t end) {
    for (size_t place = bucket * blockLength; place < end; place++, delivered++) {
      size_t& row = nextRows[bucket];
      while (row < keys.size() && static_cast<size_t>(table[digitOf(keys[row], shift)]) != bucket) {
        row++;
      }
      require(row < keys.size() && keyBlocks[place] == keys[row], "a block holds its bucket's keys");
      require(!hasValues || valueBlocks[place] == static_cast<Value>(row), "a value follows its key");
      row++;
    }
  };
  for (size_t from = 0; from < keys.size(); from += kBatchLength) {
    const size_t length = std::min(kBatchLength, keys.size() - from);
    std::copy_n(keys.data() + from, length, batch.begin());
    std::iota(values.begin(), values.end(), from);
    kernels.classify(space, {false, false, false, false, 0, 8 * sizeof(Key)}, length);
    for (Stop stop{0, -1}; stop.next < length;) {
      stop = kernels.distribute(space, stop.next, length);
      if (stop.fullBucket >= 0) {
        deliver(stop.fullBucket, (stop.fullBucket + 1) * blockLength);
      }
    }
  }
  for (size_t bucket = 0; bucket < buckets; bucket++) {
    deliver(bucket, cursors[bucket]);
  }
  require(delivered == keys.size(), "every key reaches a block");
}

template <class Key>
void checkWidth(const Kernels& kernels, Choices& choose) {
  switch (choose.below(8)) {
    case 0:
      return checkPass<Key, int32_t>(kernels, choose);
    case 1:
      return checkPass<Key, int64_t>(kernels, choose);
    case 2:
    case 3:
      return checkRows<Key>(kernels, choose);
    default:
      return checkKeys<Key>(kernels, choose);
  }
}

void check(Choices choose) {
  if (choose.either()) {
    checkWidth<int32_t>(kChecked.ints, choose);
  } else {
    checkWidth<int64_t>(kChecked.longs, choose);
  }
}

}  // namespace
}  // namespace hrs

#ifdef HRS_FUZZ

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t length) {
  hrs::check({bytes, length, std::accumulate(bytes, bytes + length, uint64_t{0})});
  return 0;
}

#else

// Takes the number of cases. The last seed that it prints replays a failure.
int main(int argc, char** argv) {
  const uint64_t cases = argc > 1 ? strtoull(argv[1], nullptr, 10) : 1000;
  for (uint64_t seed = 0; seed < cases; seed++) {
    fprintf(stderr, "seed %llu\r", static_cast<unsigned long long>(seed));
    hrs::check({nullptr, 0, seed});
  }
  printf("%llu cases passed\n", static_cast<unsigned long long>(cases));
  return 0;
}

#endif
