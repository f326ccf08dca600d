/* Nearly all that is pulled has been seen, so it is sieved first, without a branch or a write. */
#include "walk.h"

#define LISTS_AHEAD 2
#define UNSEEN_AT_ONCE 256

static inline void admit_all(rs_coset_walk *walk, const rs_member *members, unsigned count) {
  uint32_t found = walk->count;
  for (unsigned i = 0; i < count; i++) found = rs_admit(walk, found, members[i]);
  walk->count = found;
}

static inline unsigned sieve(const rs_coset_walk *walk, const rs_member *members, unsigned count,
                             rs_member *unseen) {
  unsigned kept = 0;
  for (unsigned i = 0; i < count; i++) {
    unseen[kept] = members[i];
    kept += !rs_has_seen(walk, members[i]);
  }
  return kept;
}

#define NAMED(name) name##_portable
#define TARGET
#define SIEVE sieve
#include "pull.inc"

#if defined(__x86_64__)
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))

TARGET static inline unsigned sieve_avx2(const rs_coset_walk *walk, const rs_member *members,
                                         unsigned count, rs_member *unseen) {
  unsigned seen = 0, kept = 0;
  for (unsigned half = 0; half < RS_PULLED_AT_ONCE; half += 8) {
    __m256i some = _mm256_loadu_si256((const __m256i *)(members + half));
    __m256i words = _mm256_i32gather_epi32((const int *)walk->seen, _mm256_srli_epi32(some, 5), 4);
    __m256i at_top = _mm256_sllv_epi32(words, _mm256_andnot_si256(some, _mm256_set1_epi32(31)));
    seen |= (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(at_top)) << half;
  }
  for (unsigned left = ~seen & ((1u << count) - 1); left; left &= left - 1)
    unseen[kept++] = members[__builtin_ctz(left)];
  return kept;
}

#define NAMED(name) name##_avx2
#define SIEVE sieve_avx2
#include "pull.inc"

#define TARGET __attribute__((target("avx512f,popcnt")))

TARGET static inline unsigned sieve_avx512(const rs_coset_walk *walk, const rs_member *members,
                                           unsigned count, rs_member *unseen) {
  __m512i all = _mm512_loadu_si512(members);
  __m512i words = _mm512_i32gather_epi32(_mm512_srli_epi32(all, 5), walk->seen, 4);
  __mmask16 kept = _mm512_mask_testn_epi32_mask(
      (__mmask16)((1u << count) - 1), _mm512_rorv_epi32(words, all), _mm512_set1_epi32(1));
  _mm512_storeu_si512(unseen, _mm512_maskz_compress_epi32(kept, all));
  return (unsigned)__builtin_popcount(kept);
}

#define NAMED(name) name##_avx512
#define SIEVE sieve_avx512
#include "pull.inc"
#endif

rs_pulling *rs_pulling_for(rs_isa isa) {
  return RS_FOR_ISA(isa, pull_avx512, pull_avx2, pull_portable, pull_portable);
}
