/* four/ holds the engine for up to four wires: here what its search and its builder share, then
 * kernels/ and search/. This header has what follows from a gate model. */
#pragma once

#include "table/format.h"

#define RS_MAX_PLAIN 32

/* One wire permutation as vector kernels apply it: an exchange of wire 0 with another in the row
 * numbers, shared by a run of symmetries, then a shuffle of whole bytes and a map of values. */
typedef struct {
  uint8_t byte_order[16];
  uint8_t low_values[16];
  uint8_t high_values[16];
  uint64_t bit_matrix; /* the map of values, for GF2P8AFFINEQB */
} rs_byte_symmetry;

/* An exchange of two wires as the portable kernel applies it: two swaps of masked bits. */
typedef struct {
  uint64_t row_mask, value_mask;
  uint8_t row_shift, value_shift;
  bool is_symmetry; /* false on the way from one symmetry to the next */
} rs_wire_swap;

typedef struct {
  rs_byte_symmetry by_bytes[RS_MAX_SYMMETRIES];
  unsigned run_end[4]; /* run w exchanges wires 0 and w */
  rs_wire_swap walk[3 * RS_MAX_SYMMETRIES];
  unsigned walk_length;
  unsigned count;
} rs_symmetries;

typedef struct {
  uint64_t idle; /* in every nibble, the wires that are no controls */
  uint32_t target;
  uint32_t followers; /* a bit for each other gate, less the earlier ones that commute with it */
} rs_plain_gate;

/* The gate after `f`. */
static inline rs_perm rs_append_gate(rs_perm f, rs_plain_gate gate) {
  uint64_t fires = f | gate.idle;
  fires &= fires >> 1;
  return f ^ (fires & fires >> 2 & RS_LOW_BITS) << gate.target;
}

/* A checked model, with what follows from it. */
typedef struct {
  rs_model model;
  rs_symmetries symmetries;
  uint16_t inverse_of[RS_MAX_GENERATORS];
  bool is_odd[RS_MAX_GENERATORS];
  bool has_odd;
  /* At most 32 generators, each one gate of cost 1. The rest is filled in only then. */
  bool are_plain;
  rs_plain_gate plain[RS_MAX_PLAIN];
} rs_gates;

/* False unless the model has every property that the proofs rest on. */
bool rs_gates_init(rs_gates *gates, const rs_model *model);
void rs_symmetries_init(rs_symmetries *symmetries, const rs_perm *renamings, unsigned count);

/* What a generator adds to the rank of an odd or an even function. */
static inline int rs_rank_step(const rs_gates *gates, unsigned generator, bool from_odd) {
  int discount = gates->is_odd[generator] ? gates->model.odd_discount : 0;
  return gates->model.costs[generator] + (from_odd ? discount : -discount);
}

/* Cost less rank. */
static inline int rs_discount(const rs_gates *gates, rs_perm f) {
  return gates->model.odd_discount && rs_is_odd(f) ? gates->model.odd_discount : 0;
}
