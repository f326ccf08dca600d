/* The exact test of whether two functions are in one affine class. */
#pragma once

#include "affine/spectrum.h"

/* A function, with what every equivalence must keep. */
typedef struct {
  rs_sbox values;
  uint64_t invariant, finer_invariant;
  uint8_t pairs[RS_SBOX_ROWS]
               [RS_SBOX_ROWS];   /* of rows that differ by a, with values that do by b */
  uint32_t of_row[RS_SBOX_ROWS]; /* colours */
  uint32_t of_input[RS_SBOX_ROWS], of_output[RS_SBOX_ROWS]; /* colours of differences */
} rs_coloured;

void rs_colour(const rs_spectrum *spectrum, const rs_truth_tables *f, rs_coloured *coloured);

/* Whether g = A f B for some affine A and B. It says yes only when it has found them. It also
 * says no once it has made so many guesses. */
bool rs_are_equivalent(const rs_coloured *f, const rs_coloured *g, int64_t guesses);
