#include "kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>
#include <string.h>

#define KERNEL rs_kernel_avx2
#define KERNEL_NAME "avx2"
#define TARGET __attribute__((target("avx2,popcnt")))
#define INLINE TARGET static inline __attribute__((always_inline))
#define LANES 4
typedef uint64_t lanes __attribute__((vector_size(32)));

INLINE __m256i both_halves(const uint8_t bytes[16]) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)bytes));
}

INLINE lanes least(lanes a, lanes b) {
  __m256i a_is_greater = _mm256_cmpgt_epi64((__m256i)a, (__m256i)b);
  return (lanes)_mm256_blendv_epi8((__m256i)a, (__m256i)b, a_is_greater);
}

INLINE uint64_t sign_bits(lanes a) { return (unsigned)_mm256_movemask_pd((__m256d)a); }

INLINE lanes shuffle_bytes(lanes f, const uint8_t order[16]) {
  return (lanes)_mm256_shuffle_epi8((__m256i)f, both_halves(order));
}

INLINE lanes look_up(const uint8_t table[16], lanes indices) {
  return (lanes)_mm256_shuffle_epi8(both_halves(table), (__m256i)indices);
}

INLINE lanes pick(lanes table, lanes indices) {
  return (lanes)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

INLINE lanes byte_sums(lanes a) { return (lanes)_mm256_sad_epu8((__m256i)a, (__m256i){0}); }

INLINE lanes byte_products(lanes a, lanes b) {
  return (lanes)_mm256_maddubs_epi16((__m256i)a, (__m256i)b);
}

INLINE lanes fold_shorts(lanes a, lanes b) {
  return (lanes)_mm256_add_epi16(_mm256_unpacklo_epi16((__m256i)a, (__m256i)b),
                                 _mm256_unpackhi_epi16((__m256i)a, (__m256i)b));
}

INLINE lanes fold_pairs(lanes a, lanes b) {
  return (lanes)_mm256_add_epi16(_mm256_unpacklo_epi32((__m256i)a, (__m256i)b),
                                 _mm256_unpackhi_epi32((__m256i)a, (__m256i)b));
}

INLINE lanes interleave_low_bytes(lanes a, lanes b) {
  return (lanes)_mm256_unpacklo_epi8((__m256i)a, (__m256i)b);
}

INLINE lanes interleave_high_bytes(lanes a, lanes b) {
  return (lanes)_mm256_unpackhi_epi8((__m256i)a, (__m256i)b);
}

INLINE lanes interleave_low_words(lanes a, lanes b) {
  return (lanes)_mm256_unpacklo_epi64((__m256i)a, (__m256i)b);
}

INLINE lanes interleave_high_words(lanes a, lanes b) {
  return (lanes)_mm256_unpackhi_epi64((__m256i)a, (__m256i)b);
}

INLINE lanes multiply_low_halves(lanes a, lanes b) {
  return (lanes)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

#include "shuffle.inc"
#include "x86_filter.inc"

INLINE size_t store_if_forward(rs_perm *out, size_t count, lanes values, orbit found) {
  /* For each set of lanes, their numbers in order, a nibble each. */
  static const uint32_t orders[16] = {0x0000, 0x0000, 0x0001, 0x0010, 0x0002, 0x0020,
                                      0x0021, 0x0210, 0x0003, 0x0030, 0x0031, 0x0310,
                                      0x0032, 0x0320, 0x0321, 0x3210};
  uint64_t dropped =
      sign_bits((lanes)_mm256_cmpgt_epi64((__m256i)found.forward, (__m256i)found.backward));
  uint64_t kept = ~dropped & ((1u << count) - 1);
  typedef uint32_t halves __attribute__((vector_size(32)));
  halves sources = ((halves){0} + 2 * orders[kept]) >> (halves){0, 0, 4, 4, 8, 8, 12, 12} |
                   (halves){0, 1, 0, 1, 0, 1, 0, 1};
  __m256i packed = _mm256_permutevar8x32_epi32((__m256i)values, (__m256i)sources);
  if (count == LANES)
    _mm256_storeu_si256((__m256i *)out, packed);
  else
    memcpy(out, &packed, count * sizeof *out);
  return (size_t)__builtin_popcountll(kept);
}

/* The loops come last: they use all of the above. */
#include "loops.inc"
#endif
