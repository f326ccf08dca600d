/* A circuit with its one-qubit Cliffords pushed out of the way. It is exact, global phase and all.
 */
#pragma once

#include "locals.h"
#include "windows.h"

typedef enum { RS_STEP, RS_ROTATION, RS_UNBOUND, RS_FENCE, RS_REMOVED } rs_op_kind;

/* A step is -1 where its Pauli p on wire a and q on b are both -1. A rotation is a phase where p on
 * a is -1, and has b = a and q = p. A fence has b = a, and one-qubit Cliffords p before it and q
 * after. */
typedef struct {
  uint8_t kind, p, q;
  uint16_t a, b;
  uint32_t gate; /* which of the given gates it is */
} rs_op;

/* Where a wire starts or ends: which of the old circuit's wires it is there, and its last gate. */
typedef struct {
  uint16_t wire;
  rs_local local;
} rs_terminal;

typedef struct {
  const rs_locals *locals;
  const rs_elementary_gate *given;
  unsigned wires;
  bool is_inverted;
  size_t count;
  double global_angle;
  double
      *angles; /* of rotations, by `gate`. Everything below lies in this one's block of memory. */
  rs_op *ops;
  rs_terminal *inputs, *outputs;
  size_t bytes;
} rs_network;

/* network.c. A frame is a one-qubit Clifford for each wire, on its way to the circuit's end. */
bool rs_network_init(rs_network *network, const rs_locals *locals, const rs_elementary_gate *given,
                     size_t count, unsigned wires);
void rs_network_copy(rs_network *to, const rs_network *from);
void rs_network_free(rs_network *network);
void rs_invert_network(rs_network *network);
void rs_end_frame(rs_network *network, rs_local *frame);

/* Takes the letters u and v on a step's wires through it, and gives the power of i that it adds.
 * They become (u P)(Q v), with P only if v anticommutes with Q, and Q only if u does with P. */
static inline unsigned rs_conjugate_letters(uint8_t *u, uint8_t *v, rs_op step) {
  static const uint8_t TWIST[4][4] = {{0, 0, 0, 0}, {0, 0, 3, 1}, {0, 1, 0, 3}, {0, 3, 1, 0}};
  uint8_t p = step.p & RS_LETTER, q = step.q & RS_LETTER;
  bool gains_p = *v && *v != q, gains_q = *u && *u != p;
  unsigned power = 0;
  if (gains_p) power += TWIST[*u][p] + (step.p & RS_MINUS) / 2u, *u ^= p;
  if (gains_q) power += TWIST[q][*v] + (step.q & RS_MINUS) / 2u, *v ^= q;
  return power;
}

/* Moves the frame from before the operation to after it. */
static inline void rs_pass_frame(const rs_locals *locals, rs_local *frame, rs_op *op) {
  if (op->kind == RS_FENCE) {
    op->p = rs_local_after(locals, op->p, frame[op->a]), frame[op->a] = 0;
  } else {
    op->p = rs_preimage(locals, frame[op->a], op->p);
    op->q = rs_preimage(locals, frame[op->b], op->q);
  }
}

/* Whether `op`, which may lie just past the end, is a part of the same operation as `fence`. */
static inline bool rs_is_same_fence(const rs_network *network, const rs_op *fence,
                                    const rs_op *op) {
  return op < network->ops + network->count && op->kind == RS_FENCE &&
         network->given[op->gate].label == network->given[fence->gate].label;
}

/* rotations.c. Follows each rotation's axis through up to `horizon` later operations, across any
 * number of wires. It joins a rotation about the same axis, or else moves to any place where the
 * axis lies on one wire. `scratch` has a byte for each wire, all 0 before and after. */
void rs_move_rotations(rs_network *network, size_t horizon, uint8_t *scratch, uint64_t *chance);

/* gates.c */
bool rs_read_gates(rs_network *network, size_t count);
bool rs_write_gates(const rs_network *network, rs_windowed_circuit *result);

/* layers.c. Orders the operations by the earliest layer of steps that each can join, and gives the
 * number of layers, or -1 without memory. */
long rs_sort_in_layers(rs_network *network);
