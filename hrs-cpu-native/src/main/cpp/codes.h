// Maps keys to codes that sort as signed words (paper, 4.6), and back.
#pragma once

#include "kernels.h"
#include "simd.h"

namespace hrs {
namespace {

template <class Key>
class Codes {
 public:
  explicit Codes(const Order& order)
      : floating_(order.floating),
        nansTie_(order.nansTie),
        fromBit_(order.fromBit),
        mask_(kAllBits >> (kWordBits<Key> - (order.toBit - order.fromBit))),
        flip_((order.isUnsigned ? ~(kAllBits >> 1) : 0) ^ (order.descending ? kAllBits : 0)) {}

  HRS_INLINE Vector<Key> encode(Vector<Key> keys) const {
    if (!floating_) {
      return Vector<Key>(((UnsignedVector<Key>(keys) >> fromBit_) & mask_) ^ flip_);
    }
    // Subtracting the number of NaNs of one sign wraps the negative ones round from the bottom to the top.
    auto codes = Vector<Key>(UnsignedVector<Key>(magnitudeOrder(keys)) - kNans);
    codes = nansTie_ ? lesser(codes, splat(kFirstNan)) : codes;
    return Vector<Key>(UnsignedVector<Key>(codes) ^ flip_);
  }

  // The keys and the codes may be one.
  void encode(const Key* keys, Key* codes, size_t length) const {
    if (keys != codes || !isIdentity()) {
      const Codes local = *this;
      for (size_t i = 0; i < length; i += kLanes<Key>) {
        store(codes + i, local.encode(load(keys + i)));
      }
    }
  }

  // For an order of whole keys in which NaNs need not tie.
  void decode(Key* codes, size_t length) const {
    const Codes local = *this;
    for (size_t i = 0; !local.isIdentity() && i < length; i += kLanes<Key>) {
      const auto unflipped = UnsignedVector<Key>(load(codes + i)) ^ local.flip_;
      store(codes + i, local.floating_ ? magnitudeOrder(Vector<Key>(unflipped + kNans)) : Vector<Key>(unflipped));
    }
  }

 private:
  static constexpr Bits<Key> kAllBits = ~Bits<Key>{0};
  static constexpr Bits<Key> kNans = kAllBits >> (1 + (sizeof(Key) == sizeof(double) ? 11 : 8));
  static constexpr Key kFirstNan = kGreatest<Key> - static_cast<Key>(2 * kNans - 1);

  // Inverts the magnitude of a negative number. It is its own inverse.
  static HRS_INLINE Vector<Key> magnitudeOrder(Vector<Key> bits) { return bits ^ ((bits < 0) & kGreatest<Key>); }

  bool isIdentity() const { return !floating_ && flip_ == 0 && mask_ == kAllBits; }

  bool floating_;
  bool nansTie_;
  int fromBit_;
  Bits<Key> mask_;
  Bits<Key> flip_;
};

}  // namespace
}  // namespace hrs
