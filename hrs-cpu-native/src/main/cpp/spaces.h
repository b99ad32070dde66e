// Divides a worker's memory into the kernels' buffers. Plan.nativeBytes, in hrs-cpu, is enough for either layout.
#pragma once

#include "kernels.h"

namespace hrs {

// Hands out buffers that start on a cache line, each followed by padding.
class Carver {
 public:
  Carver(void* memory, size_t bytes) : next_(static_cast<char*>(memory)), left_(static_cast<ptrdiff_t>(bytes)) {
    skip(-reinterpret_cast<uintptr_t>(memory) % kAlignment);
  }

  template <class Element = void>
  Element* take(size_t bytes) {
    void* start = next_;
    skip((bytes + kAlignment - 1) / kAlignment * kAlignment + kPaddingBytes);
    return static_cast<Element*>(start);
  }

  // Returns whether the memory held all that was taken.
  bool fits() const { return left_ >= 0; }

  void* rest() const { return next_; }

  size_t restBytes() const { return fits() ? static_cast<size_t>(left_) : 0; }

 private:
  static constexpr size_t kAlignment = 64;

  void skip(size_t bytes) {
    left_ -= static_cast<ptrdiff_t>(bytes);
    next_ += fits() ? bytes : 0;
  }

  char* next_;
  ptrdiff_t left_;
};

// Rows are sorted as 64-bit words, whatever the width of their keys and values.
inline LocalSpace carveLocal(Carver& memory, size_t length, size_t segments, size_t keyBytes, bool asRows) {
  const size_t bytes = length * (asRows ? sizeof(int64_t) : keyBytes);
  LocalSpace space{};
  space.length = length;
  space.segments = segments;
  space.ends = memory.take<uint32_t>(segments * sizeof(uint32_t));
  space.spare = memory.take(bytes);
  space.words = memory.take(bytes);
  space.input = asRows ? memory.take(bytes) : space.spare;
  space.countLength = length / 2;
  space.counts = memory.take<uint32_t>(space.countLength * sizeof(uint32_t));
  space.tiles = memory.rest();
  space.tileBytes = memory.restBytes();
  return space;
}

inline PassSpace carvePass(Carver& memory, size_t buckets, size_t blockLength, size_t keyBytes, size_t valueBytes) {
  PassSpace space{};
  space.blockLength = blockLength;
  space.valueBytes = static_cast<int>(valueBytes);
  space.cursors = memory.take<uint32_t>(buckets * sizeof(uint32_t));
  space.keys = memory.take(kBatchLength * keyBytes);
  space.values = memory.take(kBatchLength * valueBytes);
  space.buckets = memory.take(kBatchLength * keyBytes);
  space.keyBlocks = memory.take(buckets * blockLength * keyBytes);
  space.valueBlocks = memory.take(buckets * blockLength * valueBytes);
  for (size_t bucket = 0; memory.fits() && bucket < buckets; bucket++) {
    space.cursors[bucket] = static_cast<uint32_t>(bucket * blockLength);
  }
  return space;
}

}  // namespace hrs
