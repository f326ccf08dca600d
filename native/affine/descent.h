/* Takes conjugates off a function until it is affine. */
#pragma once

#include "meter.h"
#include "table.h"

#define RS_LONGEST_DESCENT 32

/* Made in order after `function`, the conjugates leave an affine map. Only the last can be a TOF5.
 */
typedef struct {
  rs_sbox function;
  unsigned length;
  rs_gate_conjugate conjugates[RS_LONGEST_DESCENT];
} rs_descent;

typedef struct {
  uint32_t rows; /* that the conjugate changes */
  rs_gate_conjugate conjugate;
} rs_descent_step;

/* A step in 16 bits, since a list of them lies on the stack for each conjugate of a descent. It
 * counts through the TOF's flats and then the TOF4's, with 32 directions for each. */
typedef uint16_t rs_step_code;

static inline rs_descent_step rs_step_of(const rs_conjugates *conjugates,
                                         const uint32_t span[RS_FORMS], rs_step_code code) {
  unsigned at = code / RS_SBOX_ROWS;
  const rs_flat *flat = at < RS_TOF_FLATS ? &conjugates->kinds[RS_TOF].flats[at]
                                          : &conjugates->kinds[RS_TOF4].flats[at - RS_TOF_FLATS];
  return (rs_descent_step){rs_flat_rows(flat, span), rs_conjugate_on(flat, code % RS_SBOX_ROWS)};
}

/* Lists the TOF and TOF4 conjugates after `f` that may begin a descent of this cost or less, and
 * returns how many there are. It may list others too. It also gives the span of `f`. */
size_t rs_list_descent_steps(const rs_affine_table *table, const rs_truth_tables *f, int cost,
                             rs_meter *meter, uint32_t span[RS_FORMS],
                             rs_step_code steps[RS_MOST_EVEN_CONJUGATES]);

/* Appends TOF and TOF4 conjugates, of this cost or less in all, that make `f` affine. Returns false
 * if there are none, or if the meter stopped. The descent has room for `cost` more conjugates. */
bool rs_affine_descend(const rs_affine_table *table, const rs_truth_tables *f, int cost,
                       rs_meter *meter, rs_descent *descent);

/* Appends conjugates that were made before the function, last made first. The descent's own
 * conjugates must leave an affine map of what those made of its function. */
void rs_append_inner_conjugates(rs_descent *descent, const rs_gate_conjugate *inner,
                                unsigned count);
