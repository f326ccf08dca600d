/* A symplectic matrix as its blocks alone, row by row. */
#pragma once

#include "clifford/weights.h"

static inline void rs_invert_blocks(const uint8_t *blocks, unsigned n, uint8_t *inverse) {
  for (unsigned i = 0; i < n; i++)
    for (unsigned j = 0; j < n; j++) inverse[i * n + j] = rs_block_of_inverse(blocks[j * n + i]);
}

/* Takes the steps after this matrix, whatever their sides say. */
static inline void rs_step_blocks(uint8_t *to, unsigned n, const rs_move *moves, size_t count) {
  for (size_t at = 0; at < count; at++) {
    rs_controlled_pauli step = moves[at].step;
    /* By masks and not by a table, so that the loop is vectorised. */
    uint8_t p = (uint8_t)(5 * step.p), q = (uint8_t)(5 * step.q);
    uint8_t against_p = 5 * (step.p == RS_PAULI_Y ? step.p : step.p ^ 3);
    uint8_t against_q = 5 * (step.q == RS_PAULI_Y ? step.q : step.q ^ 3);
    uint8_t *restrict row_a = to + step.a * n, *restrict row_b = to + step.b * n;
    for (unsigned j = 0; j < n; j++) {
      uint8_t a = row_a[j] & against_p, b = row_b[j] & against_q;
      row_a[j] ^= (uint8_t)(3 * ((b ^ b >> 1) & 5)) & p;
      row_b[j] ^= (uint8_t)(3 * ((a ^ a >> 1) & 5)) & q;
    }
  }
}
