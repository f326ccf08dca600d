/* Turns wire permutations into the shuffles and masks that the kernels use. */
#include <string.h>

#include "model.h"

static unsigned exchange_bits(unsigned x, unsigned a, unsigned b) {
  unsigned differ = (x >> a ^ x >> b) & 1;
  return x ^ differ << a ^ differ << b;
}

static unsigned wire_image(rs_perm renaming, unsigned wire) {
  return __builtin_ctz(rs_apply(renaming, 1u << wire));
}

static rs_byte_symmetry as_bytes(rs_perm renaming, unsigned run) {
  rs_byte_symmetry symmetry = {0};
  rs_perm inverse = rs_invert(renaming);
  for (unsigned i = 0; i < 16; i++) {
    unsigned source_row = exchange_bits(rs_apply(inverse, 2 * (i % 8)), 0, run);
    symmetry.byte_order[i] = (uint8_t)(source_row / 2 + (i & 8));
    symmetry.low_values[i] = (uint8_t)rs_apply(renaming, i);
    symmetry.high_values[i] = (uint8_t)(rs_apply(renaming, i) << 4);
  }
  for (unsigned bit = 0; bit < 8; bit++) {
    unsigned image = wire_image(renaming, bit % 4) + (bit & 4);
    symmetry.bit_matrix |= (uint64_t)(1u << bit) << 8 * (7 - image);
  }
  return symmetry;
}

static rs_wire_swap wire_swap(unsigned low, unsigned high) {
  rs_wire_swap swap = {.value_mask = RS_LOW_BITS << low,
                       .row_shift = (uint8_t)((4 << high) - (4 << low)),
                       .value_shift = (uint8_t)(high - low)};
  for (unsigned x = 0; x < 16; x++)
    if (x >> low & 1 && !(x >> high & 1)) swap.row_mask |= UINT64_C(15) << 4 * x;
  return swap;
}

/* Writes the at most three exchanges that lead from one renaming to another. */
static unsigned swaps_between(rs_perm from, rs_perm to, rs_wire_swap *swaps) {
  unsigned count = 0;
  for (unsigned wire = 0; wire < 3; wire++) {
    unsigned a = wire_image(from, wire), b = wire_image(to, wire);
    if (a == b) continue;
    swaps[count++] = wire_swap(RS_MIN(a, b), RS_MAX(a, b));
    rs_perm differ = (from >> a ^ from >> b) & RS_LOW_BITS;
    from ^= differ << a ^ differ << b;
  }
  return count;
}

static void plan_walk(rs_symmetries *symmetries, const rs_perm *renamings, unsigned count) {
  bool visited[RS_MAX_SYMMETRIES];
  for (unsigned i = 0; i < count; i++) visited[i] = renamings[i] == RS_IDENTITY;
  for (rs_perm at = RS_IDENTITY;;) {
    rs_wire_swap *swaps = symmetries->walk + symmetries->walk_length;
    unsigned nearest = count, fewest = 4;
    for (unsigned i = 0; i < count; i++) {
      unsigned distance = visited[i] ? 4 : swaps_between(at, renamings[i], swaps);
      if (distance < fewest) nearest = i, fewest = distance;
    }
    if (nearest == count) return;
    symmetries->walk_length += swaps_between(at, renamings[nearest], swaps);
    swaps[fewest - 1].is_symmetry = visited[nearest] = true;
    at = renamings[nearest];
  }
}

void rs_symmetries_init(rs_symmetries *symmetries, const rs_perm *renamings, unsigned count) {
  memset(symmetries, 0, sizeof *symmetries);
  for (unsigned run = 0; run < 4; run++) {
    for (unsigned i = 0; i < count; i++)
      if (wire_image(renamings[i], run) == 0)
        symmetries->by_bytes[symmetries->count++] = as_bytes(renamings[i], run);
    symmetries->run_end[run] = symmetries->count;
  }
  plan_walk(symmetries, renamings, count);
}
