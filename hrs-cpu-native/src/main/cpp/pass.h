// The first step of a counting pass: pairs collect in one block for each bucket (the paper's write combining, 4.4).
#pragma once

#include "codes.h"

namespace hrs {
namespace {

template <class Key>
void classify(PassSpace& space, const Order& order, size_t length) {
  const Codes<Key> codes(order);
  auto* keys = static_cast<Key*>(space.keys);
  auto* buckets = static_cast<Key*>(space.buckets);
  const Vector<Key> low = splat(static_cast<Key>(space.lowCode));
  const Vector<Key> high = splat(static_cast<Key>(space.highCode));
  const int shift = space.shift;
  const Upcoming upcoming = space.upcoming;
  const size_t valueBytes = space.valueBytes;
  for (size_t i = 0; i < length; i += kLanes<Key>) {
    prefetch(upcoming.keys, i * sizeof(Key));
    prefetch(upcoming.values, i * valueBytes);
    const Vector<Key> code = lesser(greater(codes.encode(load(keys + i)), low), high);
    store(buckets + i, Vector<Key>((UnsignedVector<Key>(code) - UnsignedVector<Key>(low)) >> shift));
  }
  if (const int16_t* table = space.table; table != nullptr) {
#pragma GCC unroll 4
    for (size_t i = 0; i < length; i++) {
      buckets[i] = table[buckets[i]];
    }
  }
  // Most batches of a sorted run go to one bucket, and are only copied.
  space.oneBucket = buckets[0] == buckets[length - 1] && memcmp(buckets, buckets + 1, (length - 1) * sizeof(Key)) == 0;
}

// For keys alone, Value is void.
template <class Key, class Value>
Stop distributePairs(const PassSpace& space, size_t from, size_t length) {
  constexpr bool kHasValues = !std::is_void_v<Value>;
  const auto* __restrict keys = static_cast<const Key*>(space.keys);
  const auto* __restrict values = static_cast<const Value*>(space.values);
  const auto* __restrict buckets = static_cast<const Key*>(space.buckets);
  auto* __restrict keyBlocks = static_cast<Key*>(space.keyBlocks);
  auto* __restrict valueBlocks = static_cast<Value*>(space.valueBlocks);
  uint32_t* __restrict cursors = space.cursors;
  const auto blockMask = static_cast<uint32_t>(space.blockLength - 1);
  if (space.oneBucket) {
    // All but the last pair that fits. The loop below adds that one, and sees whether the block is full.
    const uint32_t place = cursors[buckets[0]];
    const size_t count = lesser<size_t>(length - from - 1, blockMask - (place & blockMask));
    copyWords(keyBlocks + place, keys + from, count);
    if constexpr (kHasValues) {
      copyWords(valueBlocks + place, values + from, count);
    }
    cursors[buckets[0]] += count;
    from += count;
  }
#pragma GCC unroll 4
  for (size_t i = from; i < length; i++) {
    const auto bucket = static_cast<Bits<Key>>(buckets[i]);
    const uint32_t place = cursors[bucket];
    cursors[bucket] = place + 1;
    keyBlocks[place] = keys[i];
    if constexpr (kHasValues) {
      valueBlocks[place] = values[i];
    }
    if (__builtin_expect(((place + 1) & blockMask) == 0, 0)) {
      cursors[bucket] = place - blockMask;
      return {i + 1, static_cast<int>(bucket)};
    }
  }
  return {length, -1};
}

template <class Key>
Stop distribute(const PassSpace& space, size_t from, size_t length) {
  switch (space.valueBytes) {
    case sizeof(int32_t):
      return distributePairs<Key, int32_t>(space, from, length);
    case sizeof(int64_t):
      return distributePairs<Key, int64_t>(space, from, length);
    default:
      return distributePairs<Key, void>(space, from, length);
  }
}

}  // namespace
}  // namespace hrs
