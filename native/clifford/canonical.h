/* One member of each class of tableaux, by which a class that has been seen is known.
 *
 * The symmetries are the graph's renamings and inversion; for Cliffords also one-qubit gates on
 * either side, and for linear maps the exchange of every control with its target. The form is
 * reached by applying symmetries and nothing else, so tableaux of the same form are always of the
 * same class. */
#pragma once

#include "colours.h"

#define RS_MOST_TIES 7776 /* six choices for each column but the last, which leaves no tie */

typedef struct {
  rs_tableau tableau;
  uint32_t ways; /* how many symmetries lead to it, not counting gates on the outputs */
} rs_form;

typedef struct {
  const rs_shape *shape;
  bool linear;
  rs_form ties[2][RS_MOST_TIES];
} rs_canonizer;

/* The tableau is a child of the coloured brood, and faces forward. */
rs_form rs_canonical_form(rs_canonizer *job, const rs_tableau *tableau, const rs_brood *brood,
                          unsigned child);

/* The symmetries, counted as `ways` counts them. Divided by that, it is the size of the class. */
uint64_t rs_symmetry_count(const rs_shape *shape, bool linear);
