// The kernels of one instruction set. HRS_INSTRUCTION_SET names their table.
#include "kernels.h"

#include "pass.h"
#include "rows.h"

namespace hrs {
namespace {

static_assert(kFewWords<int32_t> * sizeof(int32_t) <= kPaddingBytes, "a matrix may lie past the last word");

template <class Key>
bool sortKeys(const LocalSpace& space, const Order& order) {
  const Codes<Key> codes(order);
  Key* input = static_cast<Key*>(space.input);
  codes.encode(input, input, space.length);
  if (isSorted(input, space.length)) {
    return false;
  }
  WordSort<Key>(space).sortSegments(space.ends, space.segments);
  codes.decode(static_cast<Key*>(space.words), space.length);
  return true;
}

template <class Key>
bool orderRows(const LocalSpace& space, const Order& order) {
  return RowSort<Key>(space, order).sort();
}

template <class Key>
size_t partitionKeys(const LocalSpace& space, const Order& order, int64_t pivot) {
  const Codes<Key> codes(order);
  Key* input = static_cast<Key*>(space.input);
  Key* words = static_cast<Key*>(space.words);
  codes.encode(input, input, space.length);
  const size_t lows = partition(input, words, space.length, static_cast<Key>(pivot));
  codes.decode(words, space.length);
  return lows;
}

template <class Key>
constexpr Kernels kKernels = {sortKeys<Key>,      orderRows<Key>, gather<Key>,
                              partitionKeys<Key>, classify<Key>,  distribute<Key>};

}  // namespace

extern const InstructionSet HRS_INSTRUCTION_SET = {kKernels<int32_t>, kKernels<int64_t>};

}  // namespace hrs
