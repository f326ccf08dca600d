#include "kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNEL rs_kernel_avx512
#define KERNEL_NAME "avx512"
#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq,avx512vbmi,gfni,popcnt")))
#define INLINE TARGET static inline __attribute__((always_inline))
#define LANES 8
typedef uint64_t lanes __attribute__((vector_size(64)));

INLINE lanes least(lanes a, lanes b) { return (lanes)_mm512_min_epi64((__m512i)a, (__m512i)b); }

INLINE uint64_t sign_bits(lanes a) { return _mm512_movepi64_mask((__m512i)a); }

INLINE lanes shuffle_bytes(lanes f, const uint8_t order[16]) {
  __m512i indices = _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)order));
  return (lanes)_mm512_shuffle_epi8((__m512i)f, indices);
}

INLINE lanes look_up(const uint8_t table[16], lanes indices) {
  __m512i values = _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)table));
  return (lanes)_mm512_shuffle_epi8(values, (__m512i)indices);
}

INLINE lanes pick(lanes table, lanes indices) {
  return (lanes)_mm512_shuffle_epi8((__m512i)table, (__m512i)indices);
}

INLINE lanes byte_sums(lanes a) { return (lanes)_mm512_sad_epu8((__m512i)a, (__m512i){0}); }

INLINE lanes byte_products(lanes a, lanes b) {
  return (lanes)_mm512_maddubs_epi16((__m512i)a, (__m512i)b);
}

INLINE lanes fold_shorts(lanes a, lanes b) {
  return (lanes)_mm512_add_epi16(_mm512_unpacklo_epi16((__m512i)a, (__m512i)b),
                                 _mm512_unpackhi_epi16((__m512i)a, (__m512i)b));
}

INLINE lanes fold_pairs(lanes a, lanes b) {
  return (lanes)_mm512_add_epi16(_mm512_unpacklo_epi32((__m512i)a, (__m512i)b),
                                 _mm512_unpackhi_epi32((__m512i)a, (__m512i)b));
}

INLINE lanes interleave_low_bytes(lanes a, lanes b) {
  return (lanes)_mm512_unpacklo_epi8((__m512i)a, (__m512i)b);
}

INLINE lanes interleave_high_bytes(lanes a, lanes b) {
  return (lanes)_mm512_unpackhi_epi8((__m512i)a, (__m512i)b);
}

INLINE lanes interleave_low_words(lanes a, lanes b) {
  return (lanes)_mm512_unpacklo_epi64((__m512i)a, (__m512i)b);
}

INLINE lanes interleave_high_words(lanes a, lanes b) {
  return (lanes)_mm512_unpackhi_epi64((__m512i)a, (__m512i)b);
}

INLINE lanes rename_values(lanes f, const rs_byte_symmetry *symmetry) {
  __m512i matrix = _mm512_set1_epi64((long long)symmetry->bit_matrix);
  return (lanes)_mm512_gf2p8affine_epi64_epi8((__m512i)f, matrix, 0);
}

/* A rotation reads only six bits of its count, so one mask serves eight rows. */
INLINE lanes invert_lanes(lanes f) {
  lanes counts[2] = {(f & RS_LOW_NIBBLES) << 2, (f >> 4 & RS_LOW_NIBBLES) << 2}, inverse = {0};
#pragma GCC unroll 15
  for (unsigned x = 1; x < 16; x++)
    inverse |=
        (lanes)_mm512_rolv_epi64(_mm512_set1_epi64(x), (__m512i)(counts[x % 2] >> x / 2 * 8));
  return inverse;
}

INLINE lanes multiply_low_halves(lanes a, lanes b) {
  return (lanes)_mm512_mul_epu32((__m512i)a, (__m512i)b);
}

#include "fingerprint.inc"
#include "signature.inc"
#include "vector.inc"
#include "x86_filter.inc"

typedef struct {
  __m512i even_rows, odd_rows, low_values, high_values;
} composer;

INLINE composer make_composer(rs_perm outer, rs_perm inner) {
  __m128i values = _mm_unpacklo_epi8(_mm_cvtsi64_si128((long long)(outer & RS_LOW_NIBBLES)),
                                     _mm_cvtsi64_si128((long long)(outer >> 4 & RS_LOW_NIBBLES)));
  __m512i low_values = _mm512_broadcast_i32x4(values);
  return (composer){_mm512_set1_epi64((long long)(inner & RS_LOW_NIBBLES) * 4),
                    _mm512_set1_epi64((long long)(inner >> 4 & RS_LOW_NIBBLES) * 4), low_values,
                    _mm512_slli_epi64(low_values, 4)};
}

/* The tables repeat four times, so the stray bits above each nibble do no harm. */
INLINE lanes compose_lanes(const composer *plan, lanes f) {
  __m512i even = _mm512_multishift_epi64_epi8(plan->even_rows, (__m512i)f);
  __m512i odd = _mm512_multishift_epi64_epi8(plan->odd_rows, (__m512i)f);
  return (lanes)(_mm512_permutexvar_epi8(even, plan->low_values) |
                 _mm512_permutexvar_epi8(odd, plan->high_values));
}

INLINE size_t store_if_forward(rs_perm *out, size_t count, lanes values, orbit found) {
  __mmask8 present = (__mmask8)((1u << count) - 1);
  __mmask8 kept =
      _mm512_mask_cmple_epi64_mask(present, (__m512i)found.forward, (__m512i)found.backward);
  /* Compressing straight to memory is very slow on Zen 4. */
  __m512i packed = _mm512_maskz_compress_epi64(kept, (__m512i)values);
  _mm512_mask_storeu_epi64(out, present, packed);
  return (size_t)__builtin_popcount(kept);
}

#include "loops.inc"
#endif
