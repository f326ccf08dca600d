/* Shortens a Clifford+T circuit that is given as pi/8 Pauli rotations, and then a
 * Clifford gate. The caller checks the result. Others use this header. */
#pragma once

#include <stdint.h>

#include "run/control.h"

#define RS_PAULI_WIRES 16
#define RS_MAX_ROTATIONS 64

/* i^k X^x Z^z. The rotation about it is a T gate for Z. */
typedef struct {
  uint16_t x, z;
  uint8_t k;
} rs_pauli;

typedef struct {
  unsigned count;
  rs_pauli rotations[RS_MAX_ROTATIONS];
  rs_pauli rows[2 * RS_PAULI_WIRES]; /* any operators at the end, as they are before the Clifford */
} rs_rotations;

/* A random walk among equal circuits, up to a global phase, until `patience` tries in a row gain
 * nothing. `circuit` is the one with the fewest rotations so far even if the deadline passes. */
rs_status rs_reduce_rotations(rs_rotations *circuit, unsigned patience, uint64_t seed,
                              rs_control *control);
