#include "kernel.h"

#if defined(__aarch64__)
#include <arm_neon.h>

#define KERNEL rs_kernel_neon
#define KERNEL_NAME "neon"
#define TARGET
#define INLINE static inline __attribute__((always_inline))
#define LANES 2
typedef uint64_t lanes __attribute__((vector_size(16)));

INLINE lanes least(lanes a, lanes b) {
  return (lanes)vbslq_u64(vcgtq_s64((int64x2_t)a, (int64x2_t)b), (uint64x2_t)b, (uint64x2_t)a);
}

INLINE uint64_t sign_bits(lanes a) { return a[0] >> 63 | a[1] >> 63 << 1; }

INLINE lanes shuffle_bytes(lanes f, const uint8_t order[16]) {
  return (lanes)vqtbl1q_u8((uint8x16_t)f, vld1q_u8(order));
}

INLINE lanes look_up(const uint8_t table[16], lanes indices) {
  return (lanes)vqtbl1q_u8(vld1q_u8(table), (uint8x16_t)indices);
}

INLINE lanes pick(lanes table, lanes indices) {
  return (lanes)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

INLINE lanes byte_sums(lanes a) {
  return (lanes)vpaddlq_u32(vpaddlq_u16(vpaddlq_u8((uint8x16_t)a)));
}

INLINE lanes byte_products(lanes a, lanes b) {
  int8x16_t left = (int8x16_t)a, right = (int8x16_t)b;
  return (lanes)vpaddq_s16(vmull_s8(vget_low_s8(left), vget_low_s8(right)),
                           vmull_high_s8(left, right));
}

INLINE lanes fold_shorts(lanes a, lanes b) {
  return (lanes)vaddq_u16(vzip1q_u16((uint16x8_t)a, (uint16x8_t)b),
                          vzip2q_u16((uint16x8_t)a, (uint16x8_t)b));
}

INLINE lanes fold_pairs(lanes a, lanes b) {
  return (lanes)vaddq_u16((uint16x8_t)vzip1q_u32((uint32x4_t)a, (uint32x4_t)b),
                          (uint16x8_t)vzip2q_u32((uint32x4_t)a, (uint32x4_t)b));
}

INLINE lanes multiply_low_halves(lanes a, lanes b) {
  return (lanes)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
}

INLINE lanes interleave_low_bytes(lanes a, lanes b) {
  return (lanes)vzip1q_u8((uint8x16_t)a, (uint8x16_t)b);
}

INLINE lanes interleave_high_bytes(lanes a, lanes b) {
  return (lanes)vzip2q_u8((uint8x16_t)a, (uint8x16_t)b);
}

INLINE lanes interleave_low_words(lanes a, lanes b) {
  return (lanes)vzip1q_u64((uint64x2_t)a, (uint64x2_t)b);
}

INLINE lanes interleave_high_words(lanes a, lanes b) {
  return (lanes)vzip2q_u64((uint64x2_t)a, (uint64x2_t)b);
}

#include "plain_filter.inc"
#include "shuffle.inc"

INLINE size_t store_if_forward(rs_perm *out, size_t count, lanes values, orbit found) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    out[kept] = values[i];
    kept += (int64_t)found.forward[i] <= (int64_t)found.backward[i];
  }
  return kept;
}

/* The loops come last: they use all of the above. */
#include "loops.inc"
#endif
