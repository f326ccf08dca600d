/* The rest of a problem, once some gates have been taken off either end of its circuit.
 *
 * It is a table of 2^wires values. A partial one is followed by as many masks of the bits that
 * matter, and loses gates at its input end only. */
#pragma once

#include "bits.h"
#include "heuristic.h"

#define MOST_ROWS (1 << RS_BEAM_WIRES)

typedef enum { INPUT_END, OUTPUT_END } circuit_end;

typedef struct {
  uint16_t controls : RS_BEAM_WIRES, target : 4, end : 1;
} move;

/* The gates taken off each end, outermost first. */
typedef struct {
  rs_mct_circuit ends[2];
} taken_gates;

/* The rows that are right and stay so. With a row, they hold every subset of its bits, so a gate
 * leaves them all alone just if its controls are not one of them. */
typedef struct {
  bool has[MOST_ROWS];
  unsigned count;
} fixed_rows;

/* `after` must not overlap `before`. */
void rs_rest_after(const uint16_t *before, unsigned wires, bool is_partial, move gate,
                   uint16_t *after);

/* Sets the free bits of a partial table, where that leaves an output fewer ANF monomials. */
void rs_rest_refill(uint16_t *rest, unsigned wires);

/* Completes a partial table to a permutation that fits it, and moves rows little. False if none. */
bool rs_rest_complete(uint16_t *rest, unsigned wires, bool wants_even);

/* Takes gates off a permutation until one more row is fixed. That is always possible. */
void rs_rest_fix_row(uint16_t *rest, unsigned wires, const uint8_t *prices, fixed_rows *fixed,
                     taken_gates *taken);
