// Vectors of signed words. Only this file knows the instruction set; all else is written with the compiler's own
// vectors.
//
// Each instruction set gets its own copy of the kernels, so they are all in an unnamed namespace and use no function of
// the standard library: the linker could otherwise pick a copy with instructions that the processor lacks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#ifdef __AVX2__
#include <immintrin.h>
#endif

#define HRS_INLINE inline __attribute__((always_inline))
#define HRS_NOINLINE __attribute__((noinline))
#define HRS_UNROLL _Pragma("GCC unroll 128")

namespace hrs {
namespace {

#if defined(HRS_VECTOR_BYTES)
constexpr size_t kVectorBytes = HRS_VECTOR_BYTES;
#elif defined(__AVX512F__)
constexpr size_t kVectorBytes = 64;
#elif defined(__AVX2__)
constexpr size_t kVectorBytes = 32;
#else
constexpr size_t kVectorBytes = 16;
#endif

template <class Word>
struct Types;

template <>
struct Types<int32_t> {
  using Vector = int32_t __attribute__((vector_size(kVectorBytes)));
  using Unsigned = uint32_t __attribute__((vector_size(kVectorBytes)));
  using Counts = uint32_t __attribute__((vector_size(kVectorBytes)));
  using Product = uint64_t;
};

template <>
struct Types<int64_t> {
  using Vector = int64_t __attribute__((vector_size(kVectorBytes)));
  using Unsigned = uint64_t __attribute__((vector_size(kVectorBytes)));
  using Counts = uint32_t __attribute__((vector_size(kVectorBytes / 2)));
  using Product = __uint128_t;
};

template <class Word>
using Vector = typename Types<Word>::Vector;
template <class Word>
using UnsignedVector = typename Types<Word>::Unsigned;
template <class Word>
using Bits = std::make_unsigned_t<Word>;
template <class Word>
constexpr size_t kLanes = kVectorBytes / sizeof(Word);
template <class Word>
constexpr int kWordBits = 8 * sizeof(Word);
template <class Word>
constexpr Word kGreatest = static_cast<Word>(~Bits<Word>{0} >> 1);

// For numbers and vectors alike.
template <class T>
HRS_INLINE T lesser(T a, T b) {
  return a < b ? a : b;
}

template <class T>
HRS_INLINE T greater(T a, T b) {
  return a < b ? b : a;
}

template <class Word>
HRS_INLINE Bits<Word> distance(Word low, Word high) {
  return static_cast<Bits<Word>>(high) - static_cast<Bits<Word>>(low);
}

HRS_INLINE int bitLength(uint64_t bits) { return bits == 0 ? 0 : 64 - __builtin_clzll(bits); }

constexpr size_t kLineBytes = 64;

// Brings a cache line into L2, unless the start is 0. No address can make it fault, but an unmapped one is slow.
HRS_INLINE void prefetch(uintptr_t start, size_t offset) {
  if (start != 0) {
    __builtin_prefetch(reinterpret_cast<const void*>(start + offset), 0, 2);  // NOLINT(performance-no-int-to-ptr)
  }
}

template <class Word>
HRS_INLINE Vector<Word> load(const Word* words) {
  Vector<Word> vector;
  memcpy(&vector, words, sizeof vector);
  return vector;
}

template <class Word>
HRS_INLINE void store(Word* words, Vector<Word> vector) {
  memcpy(words, &vector, sizeof vector);
}

template <class Word>
HRS_INLINE Vector<Word> splat(Word word) {
  return Vector<Word>{} + word;
}

template <class Word>
HRS_INLINE Vector<Word> loadCounts(const uint32_t* counts) {
  typename Types<Word>::Counts vector;
  memcpy(&vector, counts, sizeof vector);
  return __builtin_convertvector(vector, Vector<Word>);
}

// Returns 0, 1, 2 and so on.
template <class Word>
HRS_INLINE Vector<Word> laneNumbers() {
  Vector<Word> numbers{};
  HRS_UNROLL
  for (size_t lane = 0; lane < kLanes<Word>; lane++) {
    numbers[lane] = static_cast<Word>(lane);
  }
  return numbers;
}

template <class Word>
HRS_INLINE void copyWords(Word* target, const Word* source, size_t length) {
  if (target != source) {
    memcpy(target, source, length * sizeof(Word));
  }
}

#if defined(__AVX512F__) && !defined(HRS_VECTOR_BYTES)

// Returns a bit for each lane in which a is greater than b.
template <class Word>
HRS_INLINE uint32_t greaterLanes(Vector<Word> a, Vector<Word> b) {
  if constexpr (sizeof(Word) == 4) {
    return _mm512_cmpgt_epi32_mask(__m512i(a), __m512i(b));
  } else {
    return _mm512_cmpgt_epi64_mask(__m512i(a), __m512i(b));
  }
}

// Writes the words whose bits are clear from `low` on, and the others before `highEnd`. It may overwrite a vector at
// each.
template <class Word>
HRS_INLINE void storeApart(Vector<Word> words, uint32_t high, Word* low, Word* highEnd) {
  const int highs = __builtin_popcount(high);
  const uint32_t first = (1U << highs) - 1;
  if constexpr (sizeof(Word) == 4) {
    _mm512_storeu_si512(low, _mm512_mask_compress_epi32(__m512i(words), __mmask16(~high), __m512i(words)));
    _mm512_mask_storeu_epi32(highEnd - highs, __mmask16(first),
                             _mm512_mask_compress_epi32(__m512i(words), __mmask16(high), __m512i(words)));
  } else {
    _mm512_storeu_si512(low, _mm512_mask_compress_epi64(__m512i(words), __mmask8(~high), __m512i(words)));
    _mm512_mask_storeu_epi64(highEnd - highs, __mmask8(first),
                             _mm512_mask_compress_epi64(__m512i(words), __mmask8(high), __m512i(words)));
  }
}

#elif defined(__AVX2__) && !defined(HRS_VECTOR_BYTES)

template <class Word>
HRS_INLINE uint32_t greaterLanes(Vector<Word> a, Vector<Word> b) {
  if constexpr (sizeof(Word) == 4) {
    return _mm256_movemask_ps(__m256(a > b));
  } else {
    return _mm256_movemask_pd(__m256d(a > b));
  }
}

// For each set of lanes, the permutation of 32-bit parts that puts those lanes last.
template <class Word>
struct Permutations {
  alignas(kVectorBytes) int32_t parts[1 << kLanes<Word>][kLanes<int32_t>] = {};

  constexpr Permutations() {
    for (uint32_t high = 0; high < 1 << kLanes<Word>; high++) {
      int next = 0;
      for (uint32_t side = 0; side < 2; side++) {
        for (size_t part = 0; part < kLanes<int32_t>; part++) {
          if ((high >> (part * sizeof(int32_t) / sizeof(Word)) & 1) == side) {
            parts[high][next++] = static_cast<int32_t>(part);
          }
        }
      }
    }
  }
};

template <class Word>
HRS_INLINE void storeApart(Vector<Word> words, uint32_t high, Word* low, Word* highEnd) {
  static constexpr Permutations<Word> kPermutations;
  const auto apart =
      Vector<Word>(_mm256_permutevar8x32_epi32(__m256i(words), __m256i(load(kPermutations.parts[high]))));
  store(low, apart);
  store(highEnd - kLanes<Word>, apart);
}

#else

template <class Word>
HRS_INLINE uint32_t greaterLanes(Vector<Word> a, Vector<Word> b) {
  uint32_t lanes = 0;
  for (size_t lane = 0; lane < kLanes<Word>; lane++) {
    lanes |= static_cast<uint32_t>(a[lane] > b[lane]) << lane;
  }
  return lanes;
}

template <class Word>
HRS_INLINE void storeApart(Vector<Word> words, uint32_t high, Word* low, Word* highEnd) {
  for (size_t lane = 0; lane < kLanes<Word>; lane++) {
    *((high >> lane & 1) != 0 ? --highEnd : low++) = words[lane];
  }
}

#endif

}  // namespace
}  // namespace hrs
