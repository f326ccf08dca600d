/* A frame is a run of gates that changes the wires so that an oracle has fewer ANF monomials.
 * The same gates in reverse restore them. */
#pragma once

#include "cubes.h"

/* Appends a frame to the empty circuit, and makes the table that of the oracle within it.
 * `monomials` are the table's, with a row for each monomial and a bit for each output. */
rs_status rs_oracle_frame(annealing *run, const rs_oracle_plan *plan, const uint16_t *monomials,
                          uint16_t *values, uint16_t *cares, rs_mct_circuit *circuit);

/* One output of a table, as a bit string. */
static inline void truth_table_of(const uint16_t *table, unsigned inputs, unsigned output,
                                  uint64_t *truth_table) {
  for (unsigned at = 0; at < words_for(inputs); at++) truth_table[at] = 0;
  for (unsigned x = 0; x < 1u << inputs; x++)
    truth_table[x / 64] |= (uint64_t)(table[x] >> output & 1) << x % 64;
}
