#include "rest.h"

#include <string.h>

static void swap_rows(uint16_t *table, unsigned rows, move gate) {
  unsigned flip = 1u << gate.target, free = (rows - 1) & ~gate.controls & ~flip, others = free;
  do {
    unsigned x = others | gate.controls;
    uint16_t low = table[x];
    table[x] = table[x | flip];
    table[x | flip] = low;
    others = (others - 1) & free;
  } while (others != free);
}

void rs_rest_after(const uint16_t *before, unsigned wires, bool is_partial, move gate,
                   uint16_t *after) {
  unsigned rows = 1u << wires;
  if (gate.end == OUTPUT_END) {
    uint16_t controls = gate.controls, flip = (uint16_t)(1u << gate.target);
    for (size_t x = 0; x < rows; x++)
      after[x] = before[x] ^ ((before[x] & controls) == controls ? flip : 0);
    return;
  }
  memcpy(after, before, sizeof *after * rows << is_partial);
  swap_rows(after, rows, gate);
  if (is_partial) swap_rows(after + rows, rows, gate);
}

void rs_rest_refill(uint16_t *rest, unsigned wires) {
  size_t rows = (size_t)1 << wires;
  uint16_t errors[MOST_ROWS], old_monomials[MOST_ROWS], new_monomials[MOST_ROWS];
  for (size_t x = 0; x < rows; x++) old_monomials[x] = errors[x] = (uint16_t)(rest[x] ^ x);
  for (size_t half = 1; half < rows; half *= 2)
    for (size_t start = 0; start < rows; start += 2 * half)
      for (size_t x = start; x < start + half; x++) old_monomials[x + half] ^= old_monomials[x];
  fill_without_monomials(errors, rest + rows, new_monomials, rows);
  uint16_t better = 0;
  for (unsigned wire = 0; wire < wires; wire++) {
    int16_t change = 0, own_change = 0;
    for (uint16_t x = 0; x < rows; x++) {
      int16_t gained = (int16_t)((new_monomials[x] >> wire & 1) - (old_monomials[x] >> wire & 1));
      change += gained, own_change += (int16_t)(gained * (x >> wire & 1));
    }
    /* No one gate removes a monomial that holds its output's own wire. */
    if (change < 0 && own_change <= 0) better |= (uint16_t)(1u << wire);
  }
  for (size_t x = 0; x < rows; x++) rest[x] ^= (uint16_t)((rest[x] ^ x ^ errors[x]) & better);
}
