/* The Cliffords on four qubits, up to one-qubit gates on both sides, and the steps between them.
 *
 * A search holds a Clifford as its double coset, and names each qubit's Paulis as the coset's
 * representative does. A step then takes two reads, and so does the exact distance on any graph. */
#pragma once

#include "clifford/steps.h"

#define RS_WINDOW_WIRES 4
#define RS_PAIRS 6
#define RS_WINDOW_STEPS 54 /* step 9 pair + 3 (p - 1) + (q - 1) */
#define RS_DOUBLE_COSETS 51056

typedef enum {
  RS_EDGE,
  RS_PATH,
  RS_TRIANGLE,
  RS_LINE,
  RS_STAR,
  RS_PAW,
  RS_RING,
  RS_DIAMOND,
  RS_COMPLETE,
  RS_SHAPES
} rs_shape;

/* Coset 0 is the identity's. */
typedef struct {
  uint16_t next[RS_DOUBLE_COSETS][RS_WINDOW_STEPS];
  /* Four bits for each qubit: the old names of the Paulis that are now X and Z. */
  uint16_t renaming[RS_DOUBLE_COSETS][RS_WINDOW_STEPS];
  uint8_t distance[RS_SHAPES][RS_DOUBLE_COSETS];
} rs_double_cosets;

/* False without memory. */
bool rs_double_cosets_init(rs_double_cosets *cosets);

/* Up to 64 Pauli operators without their signs. Bit i of [q][p - 1] says that operator i
 * anticommutes with Pauli p of qubit q. */
typedef struct {
  uint64_t opposed[RS_WINDOW_WIRES][3];
} rs_axes;

static const uint8_t rs_pair_ends[RS_PAIRS][2] = {{0, 1}, {1, 2}, {2, 3}, {0, 2}, {1, 3}, {0, 3}};
/* A bit for each pair that is an edge. */
static const uint8_t rs_shape_pairs[RS_SHAPES] = {
    [RS_EDGE] = 001, [RS_PATH] = 003, [RS_TRIANGLE] = 013, [RS_LINE] = 007,    [RS_STAR] = 023,
    [RS_PAW] = 027,  [RS_RING] = 047, [RS_DIAMOND] = 037,  [RS_COMPLETE] = 077};

static inline rs_controlled_pauli rs_window_step(unsigned step) {
  const uint8_t *ends = rs_pair_ends[step / 9];
  return (rs_controlled_pauli){ends[0], ends[1], (uint8_t)(step / 3 % 3 + 1),
                               (uint8_t)(step % 3 + 1)};
}

static inline void rs_conjugate_axes(rs_axes *axes, rs_controlled_pauli step) {
  uint64_t *a = axes->opposed[step.a], *b = axes->opposed[step.b];
  uint64_t from_a = a[step.p - 1], from_b = b[step.q - 1];
  for (unsigned k = 0; k < 3; k++) a[k] ^= from_b, b[k] ^= from_a;
  a[step.p - 1] = from_a, b[step.q - 1] = from_b;
}

static inline void rs_rename_axes(rs_axes *axes, unsigned renaming) {
  for (unsigned qubit = 0; qubit < RS_WINDOW_WIRES; qubit++, renaming >>= 4) {
    uint64_t *own = axes->opposed[qubit];
    uint64_t x = own[(renaming & 3) - 1], z = own[(renaming >> 2 & 3) - 1];
    own[0] = x, own[1] = z, own[2] = x ^ z;
  }
}
