/* A matrix on a line, as its Bruhat decomposition sees it. Reducing each row by those before it
 * leaves a basis whose last set bits, the pivots, all differ. They are in order just if only
 * one-qubit gates are left. A step on an edge changes no pivots but the four of its own qubits, so
 * that a circuit is a sorting network for them. */
#pragma once

#include "architecture.h"

/* Row r is a sum of basis vectors of its own qubit and of earlier ones. Its two bits for qubit j
 * are at factors[r * qubits + j]. */
typedef struct {
  unsigned qubits;
  uint16_t *pivots;
  uint8_t *factors;
} rs_bruhat;

/* The four rows of two neighbours, on their own four basis vectors. */
typedef struct {
  uint8_t rows[4];
  uint16_t pivots[4];
} rs_edge_rows;

/* Qubit i of the line is path[i]. `to` must hold zeros. */
void rs_decompose_inverse(const uint8_t *blocks, const uint8_t *path, rs_bruhat to);

/* The step is on qubits `edge` and `edge` + 1. */
void rs_step_on_line(rs_bruhat matrix, unsigned edge, unsigned p, unsigned q);

/* `rebased` takes what each sum of the old basis vectors is in the new. */
rs_edge_rows rs_edge_after(rs_edge_rows edge, unsigned p, unsigned q, uint8_t rebased[16]);

static inline void rs_step_rows(uint8_t *rows, unsigned p, unsigned q) {
  uint8_t from_a = (p & RS_PAULI_Z ? rows[0] : 0) ^ (p & RS_PAULI_X ? rows[1] : 0);
  uint8_t from_b = (q & RS_PAULI_Z ? rows[2] : 0) ^ (q & RS_PAULI_X ? rows[3] : 0);
  rows[0] ^= p & RS_PAULI_X ? from_b : 0;
  rows[1] ^= p & RS_PAULI_Z ? from_b : 0;
  rows[2] ^= q & RS_PAULI_X ? from_a : 0;
  rows[3] ^= q & RS_PAULI_Z ? from_a : 0;
}

static inline rs_edge_rows rs_edge_of(rs_bruhat matrix, unsigned edge) {
  rs_edge_rows own;
  for (unsigned i = 0; i < 4; i++) {
    const uint8_t *factors = matrix.factors + (2 * edge + i) * matrix.qubits + edge;
    own.rows[i] = (uint8_t)(factors[0] | factors[1] << 2);
    own.pivots[i] = matrix.pivots[2 * edge + i];
  }
  return own;
}
