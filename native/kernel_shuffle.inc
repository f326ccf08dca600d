/* For instruction sets whose only tool is a 16-byte shuffle. The including file defines lanes,
 * least, shuffle_bytes and look_up. A shuffle index of 0x80 gives 0. */

INLINE lanes rename_values(lanes f, const rs_byte_symmetry *symmetry) {
  return look_up(symmetry->low_values, f & RS_LOW_NIBBLES) |
         look_up(symmetry->high_values, f >> 4 & RS_LOW_NIBBLES);
}

INLINE lanes invert_lanes(lanes f) {
  lanes inverse = {0};
#pragma GCC unroll 15
  for (unsigned x = 1; x < 16; x++) inverse |= ((lanes){0} + x) << (f >> (4 * x - 2) & 60);
  return inverse;
}

#include "kernel_fingerprint.inc"
#include "kernel_vector.inc"

typedef struct {
  uint8_t sources[2][2][16]; /* [nibble written][nibble read][byte written] */
  uint8_t values[2][16];
} composer;

INLINE composer make_composer(rs_perm outer, rs_perm inner) {
  composer plan;
  for (unsigned half = 0; half < 2; half++)
    for (unsigned i = 0; i < 16; i++) {
      unsigned row = rs_apply(inner, 2 * (i % 8) + half);
      plan.sources[half][row % 2][i] = (uint8_t)(row / 2 + (i & 8));
      plan.sources[half][!(row % 2)][i] = 0x80;
      plan.values[half][i] = (uint8_t)(rs_apply(outer, i) << 4 * half);
    }
  return plan;
}

INLINE lanes compose_lanes(const composer *plan, lanes f) {
  lanes low = f & RS_LOW_NIBBLES, high = f >> 4 & RS_LOW_NIBBLES, result = {0};
  for (unsigned half = 0; half < 2; half++)
    result |= look_up(plan->values[half], shuffle_bytes(low, plan->sources[half][0]) |
                                              shuffle_bytes(high, plan->sources[half][1]));
  return result;
}

INLINE size_t store_forward_keys(rs_perm *keys, size_t count, orbit found) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    keys[kept] = found.forward[i];
    kept += (int64_t)found.forward[i] <= (int64_t)found.backward[i];
  }
  return kept;
}
