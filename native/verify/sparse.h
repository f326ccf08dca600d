/* Simulates any gates on a frame. Each wire holds back a matrix, which acts after the frame's
 * state, so a wire that is entangled with no other costs nothing, whatever it holds. */
#pragma once

#include "frame.h"

typedef struct {
  rs_frame frame;
  rs_amplitude (*held)[4];
  rs_amplitude phase;
  uint32_t *undecided; /* scratch: a gate's controls that hold no definite value */
  unsigned compress_at, gates_since;
} rs_sparse;

/* In |0...0>. Close it even if this fails for lack of memory. */
bool rs_sparse_open(rs_sparse *state, unsigned wires);
void rs_sparse_close(rs_sparse *state);

/* These are false if the state has outgrown its room, and it is of no more use. */
bool rs_sparse_apply(rs_sparse *state, const rs_amplitude matrix[4], unsigned target,
                     const uint32_t *controls, unsigned count);
/* Gives the norm of the part of the state in which the wire is 1. */
bool rs_sparse_read(rs_sparse *state, unsigned wire, double *norm);

/* The amplitude of |0...0>, once every wire has been read as 0. */
rs_amplitude rs_sparse_at_zero(const rs_sparse *state);
