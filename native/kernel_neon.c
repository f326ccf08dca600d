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

#include "kernel_plain_filter.inc"
#include "kernel_shuffle.inc"
/* The loops come last: they use all of the above. */
#include "kernel_loops.inc"
#endif
