#include "kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>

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

INLINE lanes multiply_low_halves(lanes a, uint64_t b) {
  return (lanes)_mm256_mul_epu32((__m256i)a, _mm256_set1_epi64x((long long)b));
}
#define HAS_HALF_MULTIPLY

#include "kernel_shuffle.inc"
#include "kernel_x86_filter.inc"
/* The loops come last: they use all of the above. */
#include "kernel_loops.inc"
#endif
