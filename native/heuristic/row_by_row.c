/* The decomposition that cannot get stuck: transformation-based synthesis from both ends (Miller,
 * Maslov and Dueck, 2003), with a free choice of the next row. */
#include <string.h>

#include "rest.h"

typedef struct {
  uint16_t *rest;
  unsigned wires;
  const uint8_t *prices;
  const fixed_rows *fixed;
  taken_gates *taken;
  circuit_end end;
} fixing;

static void take(const fixing *self, unsigned controls, unsigned target) {
  uint16_t before[MOST_ROWS];
  memcpy(before, self->rest, sizeof *before << self->wires);
  rs_rest_after(before, self->wires, false, (move){controls, target, self->end}, self->rest);
  rs_mct_append(&self->taken->ends[self->end], controls, target);
}

/* Flips one bit of the value `from`, and leaves the fixed rows alone. */
static void flip(const fixing *self, unsigned from, unsigned target) {
  unsigned usable = from & ~(1u << target), best = usable, least = UINT32_MAX, controls = 0;
  do {
    unsigned price = self->prices[controls * self->wires + target];
    unsigned rank = price * RS_BEAM_WIRES + count_bits(controls);
    if (price && !self->fixed->has[controls] && rank < least) least = rank, best = controls;
    controls = (controls - usable) & usable;
  } while (controls);
  unsigned all = (1u << self->wires) - 1;
  for (unsigned other = 0; least == UINT32_MAX && other < self->wires; other++) {
    if (other == target || self->fixed->has[all ^ 1u << other]) continue;
    /* The gate on all wires is banned, but not a three-cycle of it and another. */
    unsigned first = from == all ? target : other, second = target ^ other ^ first;
    take(self, all ^ 1u << first, first);
    take(self, all ^ 1u << second, second);
    return;
  }
  take(self, best, target);
}

static bool may_fix(const fixed_rows *fixed, unsigned wires, unsigned row) {
  /* The top rows come last, so that a three-cycle among them has room. */
  if (count_bits(row) + 1 >= wires && fixed->count + wires + 1 < 1u << wires) return false;
  for (unsigned bits = row; bits; bits &= bits - 1)
    if (!fixed->has[row ^ 1u << lowest_bit(bits)]) return false;
  return true;
}

static void keep_right_rows(const uint16_t *rest, unsigned wires, fixed_rows *fixed) {
  for (unsigned known = UINT32_MAX; known != fixed->count;) {
    known = fixed->count;
    for (unsigned row = 0; row < 1u << wires; row++)
      if (rest[row] == row && !fixed->has[row] && may_fix(fixed, wires, row))
        fixed->has[row] = true, fixed->count++;
  }
}

void rs_rest_fix_row(uint16_t *rest, unsigned wires, const uint8_t *prices, fixed_rows *fixed,
                     taken_gates *taken) {
  keep_right_rows(rest, wires, fixed);
  fixing self = {rest, wires, prices, fixed, taken, INPUT_END};
  unsigned least = UINT32_MAX, from = 0, to = 0;
  for (unsigned x = 0; x < 1u << wires; x++) {
    if (rest[x] == x) continue;
    for (circuit_end end = INPUT_END; end <= OUTPUT_END; end++) {
      unsigned row = end == OUTPUT_END ? x : rest[x];
      unsigned rank = count_bits(x ^ rest[x]) + 2 * count_bits(row);
      if (rank < least && may_fix(fixed, wires, row))
        least = rank, to = row, from = x ^ rest[x] ^ row, self.end = end;
    }
  }
  while (from != to) {
    unsigned target = lowest_bit(to & ~from ? to & ~from : from & ~to);
    flip(&self, from, target);
    from ^= 1u << target;
  }
  keep_right_rows(rest, wires, fixed);
}
