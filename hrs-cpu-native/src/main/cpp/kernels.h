// What the kernels offer. They work only on memory that they are given: they allocate nothing, call nothing outside,
// and cannot fail. kernels.cpp is compiled once for each instruction set, and fills a table for each key width.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hrs {

// How keys map to codes, the signed words that order them. It is the mapping of hrs-cpu's LongKeyMapping.
struct Order {
  bool floating;
  bool isUnsigned;
  bool descending;
  bool nansTie;
  int fromBit;
  int toBit;
};

// Vectors read and write this far past the keys, so every buffer is followed by as much.
constexpr size_t kPaddingBytes = 1024;

// Addresses of the keys and the values that will be copied in next, or 0. They are only prefetched, so they may be
// stale.
struct Upcoming {
  uintptr_t keys;
  uintptr_t values;
};

// The buffers of one local sort.
struct LocalSpace {
  size_t length;
  size_t segments;
  uint32_t* ends;  // Where each segment ends. A plain sort has one.
  void* input;     // The keys arrive here, and then any values. For keys alone it is the spare.
  void* words;
  void* spare;
  uint32_t* counts;
  size_t countLength;
  void* tiles;  // Whatever memory is left. With too little, the sort is only slower.
  size_t tileBytes;
  Upcoming upcoming;
};

// Keys are sent to their blocks in batches of at most this many, which stay in the L1 cache.
constexpr size_t kBatchLength = 512;

// The buffers of one thread's part in a counting pass: a block for each bucket, and a batch.
struct PassSpace {
  size_t blockLength;  // A power of two.
  int valueBytes;
  // The digit: codes from lowCode to highCode, shifted. Others join the nearest end.
  int64_t lowCode;
  int64_t highCode;
  int shift;
  const int16_t* table;  // The bucket of each digit, or null if the digit is the bucket.
  uint32_t* cursors;     // For each bucket, the index of its next key in the blocks.
  void* keyBlocks;
  void* valueBlocks;
  void* keys;
  void* values;
  void* buckets;  // For each key of the batch, a word of its width.
  bool oneBucket;
  Upcoming upcoming;
};

// Where a distribution stopped.
struct Stop {
  size_t next;
  int fullBucket;  // The bucket whose block is full and counts as empty again, or -1.
};

struct Kernels {
  // Sorts each segment of the input into the words. Returns false, and may leave the words unset, if nothing moves.
  bool (*sortKeys)(const LocalSpace& space, const Order& order);
  // Orders each segment's rows stably, for gather. Returns false if nothing moves.
  bool (*orderRows)(const LocalSpace& space, const Order& order);
  // Copies the input, whose elements have this table's width, to the spare in that order.
  void (*gather)(const LocalSpace& space);
  // Copies the input to the words, first the keys whose codes are at most the pivot. Returns their number.
  size_t (*partition)(const LocalSpace& space, const Order& order, int64_t pivot);
  // Finds the bucket of each key of a batch.
  void (*classify)(PassSpace& space, const Order& order, size_t length);
  // Adds the batch's pairs from one index on to their blocks, until a block is full.
  Stop (*distribute)(const PassSpace& space, size_t from, size_t length);
};

struct InstructionSet {
  Kernels ints;
  Kernels longs;
};

extern const InstructionSet kAvx2;
extern const InstructionSet kAvx512;

}  // namespace hrs
