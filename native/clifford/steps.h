/* The steps that circuits are made of here: controlled Paulis, on any number of qubits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* One qubit's Pauli without its sign. The product of two is their XOR. */
enum { RS_PAULI_X = 1, RS_PAULI_Z = 2, RS_PAULI_Y = 3 };

/* Applies Pauli q to qubit b where Pauli p of qubit a is -1, which is the same the other way round.
 * That is one CX between one-qubit gates, and CX itself for p = Z, q = X. Without its signs it is
 * its own inverse. Among affine maps, a step with p = q = 0 is a NOT on a = b. */
typedef struct {
  uint16_t a, b;
  uint8_t p, q;
} rs_controlled_pauli;

static inline unsigned rs_anticommute(unsigned a, unsigned b) { return a && b && a != b; }

static inline bool rs_is_cnot(unsigned p, unsigned q) { return (p ^ q) == RS_PAULI_Y; }

/* A block is what a tableau makes of one qubit's Paulis on one qubit: the image of X in its low two
 * bits, and that of Z in the next two. */
static inline uint8_t rs_block_image(unsigned block, unsigned pauli) {
  return (uint8_t)((pauli & RS_PAULI_X ? block & 3 : 0) ^ (pauli & RS_PAULI_Z ? block >> 2 : 0));
}

/* Block (i, j) of a tableau gives block (j, i) of its inverse. */
static inline uint8_t rs_block_of_inverse(unsigned block) {
  return (uint8_t)((block & 6) | block >> 3 | (block & 1) << 3);
}
