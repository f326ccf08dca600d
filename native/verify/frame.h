/* A state of many wires as a Clifford frame around a few dense qubits, with its exact phase.
 *
 * The state is C applied to virtual qubits. C is made of CX, CZ and S, so it leaves |0...0> as it
 * is, which fixes its phase. A virtual qubit is dormant, in |0>, |1>, |+> or |->, or it is active,
 * and then part of `amplitudes`. With none active, that is the CH form of Bravyi et al. (2019). */
#pragma once

#include "arithmetic.h"

#define RS_MAX_ACTIVE 16
#define RS_NEGLIGIBLE 1e-9 /* a smaller part of the state may be dropped, and counts as error */

typedef struct {
  unsigned wires, words;
  /* Row 2w is C^-1 X_w C and row 2w + 1 is C^-1 Z_w C, each as i^k X^x Z^z: x's words, then z's.
   * One more row is scratch. */
  uint64_t *rows;
  uint8_t *powers;
  /* By virtual qubit: dormant in the Z basis, or in the X basis; and whether it is |1> or |->. */
  uint64_t *in_z, *in_x, *negative;
  uint64_t *flips, *phases; /* the other qubits of a change of frame */
  unsigned active, qubit_of[RS_MAX_ACTIVE];
  rs_amplitude *amplitudes;
  double error;
  uint64_t work;
} rs_frame;

/* What a row does to the active qubits, once it leaves the dormant ones as they are. */
typedef struct {
  uint32_t x, z;
  unsigned power;
} rs_active_pauli;

/* In |0...0>. Close it even if this fails for lack of memory. */
bool rs_frame_open(rs_frame *frame, unsigned wires);
void rs_frame_close(rs_frame *frame);

void rs_frame_cx(rs_frame *frame, unsigned control, unsigned target);
/* Sets the scratch row to the wire's Y, and gives its number. */
unsigned rs_frame_y_row(rs_frame *frame, unsigned wire);
/* 0 or 1 if the frame alone shows that the wire holds that; else -1. */
int rs_frame_value(const rs_frame *frame, unsigned wire);

bool rs_frame_wakes(const rs_frame *frame, unsigned row);
/* Activates one qubit, if the row would change dormant ones. False if there is no room. */
bool rs_frame_wake(rs_frame *frame, unsigned row);
rs_active_pauli rs_frame_on_active(const rs_frame *frame, unsigned row);

/* These make active qubit `at` dormant. The masks are of the other active qubits. */
/* Wherever an amplitude is not 0, that qubit is the parity of `others`, plus `value`. */
void rs_frame_rest_in_z(rs_frame *frame, unsigned at, uint32_t others, unsigned value);
/* Where it is 0 in s, flipping it and `flips` gives the factor i^power (-1)^|s & signs|. */
void rs_frame_rest_in_x(rs_frame *frame, unsigned at, uint32_t flips, uint32_t signs,
                        unsigned power);

/* stabilizers.c. Makes a qubit dormant for each Pauli operator that fixes the active ones. */
void rs_frame_compress(rs_frame *frame);
