/* For instruction sets whose only tool is a 16-byte shuffle. The including file defines lanes,
 * least, shuffle_bytes, look_up and pick. A shuffle index of 0x80 gives 0. */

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

#include "fingerprint.inc"
#include "signature.inc"
#include "vector.inc"

typedef struct {
  lanes sources[2][2]; /* [nibble written][nibble read], for each byte written */
  lanes values[2];
} composer;

INLINE composer make_composer(rs_perm outer, rs_perm inner) {
  const uint64_t ones = 0x0101010101010101;
  lanes zero = {0}, own_word = row_numbers() & 8 * ones;
  lanes values =
      interleave_low_bytes(zero + (outer & RS_LOW_NIBBLES), zero + (outer >> 4 & RS_LOW_NIBBLES));
  composer plan = {.values = {values, values << 4}};
  for (unsigned half = 0; half < 2; half++) {
    uint64_t rows = inner >> 4 * half;
    plan.sources[half][0] = own_word | (rows >> 1 & 7 * ones) | (rows & ones) << 7;
    plan.sources[half][1] = plan.sources[half][0] ^ ones << 7;
  }
  return plan;
}

INLINE lanes compose_lanes(const composer *plan, lanes f) {
  lanes low = f & RS_LOW_NIBBLES, high = f >> 4 & RS_LOW_NIBBLES, result = {0};
  for (unsigned half = 0; half < 2; half++)
    result |= pick(plan->values[half],
                   pick(low, plan->sources[half][0]) | pick(high, plan->sources[half][1]));
  return result;
}
