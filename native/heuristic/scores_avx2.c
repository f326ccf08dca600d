#include "scores.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define SCORE rs_score_avx2
#define TARGET __attribute__((target("avx2,popcnt")))
#define INLINE TARGET static inline __attribute__((always_inline))
typedef uint64_t words4 __attribute__((vector_size(32)));

INLINE words4 bit_counts(words4 words) {
  __m256i in_nibble =
      _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  __m256i low = _mm256_shuffle_epi8(in_nibble, (__m256i)(words & ~WITH_VARIABLE[2]));
  __m256i high = _mm256_shuffle_epi8(in_nibble, (__m256i)(words >> 4 & ~WITH_VARIABLE[2]));
  return (words4)_mm256_sad_epu8(_mm256_add_epi8(low, high), (__m256i){0});
}

#define BIT_COUNTS bit_counts
#define ANY_NEGATIVE(lanes) _mm256_movemask_ps((__m256)(lanes))

#include "scores.inc"
#endif
