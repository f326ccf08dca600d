/* The fingerprint of a tableau, by colour refinement, for many tableaux at once. It is part of the
 * file format.
 *
 * Each qubit has a colour as an output and one as an input. They are worked out from supports
 * alone, by sums over a qubit's three Paulis and over qubits. So one-qubit gates on either side
 * change no colour, a renaming moves colours with their qubits, and inversion exchanges the two
 * sides. A constant is ignored. On a graph the sums are weighted, so that only its own renamings
 * keep them. */
#pragma once

#include "run/isa.h"
#include "shape.h"

#define RS_BROOD_ROOM 144 /* RS_MOST_STEPS, in whole vectors */

typedef struct {
  unsigned count;
  uint16_t x[RS_QUBITS][RS_BROOD_ROOM], z[RS_QUBITS][RS_BROOD_ROOM];
  uint16_t colours[2][RS_QUBITS][RS_BROOD_ROOM];
  uint16_t sums[2][2][RS_BROOD_ROOM]; /* two of each side's colours */
} rs_brood;

typedef void rs_colouring(rs_brood *brood, const rs_shape *shape);

/* All give the same colours. */
rs_colouring *rs_colouring_for(rs_isa isa);

/* Fills the brood with the tableau, followed by each of the chosen steps in turn. */
void rs_breed(rs_brood *brood, const rs_tableau *parent, const rs_alphabet *alphabet,
              const uint8_t *chosen, unsigned count);

static inline void rs_set_child(rs_brood *brood, unsigned child, const rs_tableau *tableau) {
  for (unsigned i = 0; i < RS_QUBITS; i++) {
    brood->x[i][child] = (uint16_t)tableau->x[i];
    brood->z[i][child] = (uint16_t)tableau->z[i];
  }
}

static inline uint32_t rs_side_sum(const rs_brood *brood, unsigned side, unsigned child) {
  return (uint32_t)brood->sums[side][0][child] << 16 | brood->sums[side][1][child];
}

/* Of a tableau and its inverse, at least one faces forward. */
static inline bool rs_faces_forward(const rs_brood *brood, unsigned child) {
  return rs_side_sum(brood, 0, child) <= rs_side_sum(brood, 1, child);
}

/* The same for every member of a class; already hashed. */
static inline uint64_t rs_child_fingerprint(const rs_brood *brood, unsigned child) {
  uint64_t outputs = rs_side_sum(brood, 0, child), inputs = rs_side_sum(brood, 1, child);
  uint64_t hash = rs_hash(RS_MIN(outputs, inputs) << 32 | RS_MAX(outputs, inputs));
  return hash ^ hash >> 32;
}

static inline uint64_t rs_fingerprint_bits(uint64_t fingerprint) {
  return RS_RUNG_BITS(UINT64_C(1), fingerprint, (unsigned)RS_MOST_RUNG_BITS);
}
