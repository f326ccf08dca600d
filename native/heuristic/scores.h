/* Scores the rest of a problem, and at once what every gate would leave of it. */
#pragma once

#include "rest.h"

#define TARGET_LANES 8
#define MOST_WORDS (MOST_ROWS / 64)

typedef int32_t by_target __attribute__((vector_size(4 * TARGET_LANES), aligned(4)));

/* What flipping one bit of a row's input adds to its cost. */
typedef struct {
  int32_t cost;
  int32_t cared[2][2]; /* by that bit of the input, then of the value */
  int32_t free[2];     /* by that bit of the input */
} row_class;

typedef struct {
  unsigned wires, most_controls;
  bool is_partial, has_row_costs;
  int32_t monomial_cost;
  row_class classes[RS_ROW_CLASSES];

  /* What each gate adds to the score, by end, target / TARGET_LANES and controls. */
  by_target changes[2][2][MOST_ROWS];
  /* For each end, the controls for which some target leaves a score under `bars[controls]`. */
  uint16_t hopeful[2][MOST_ROWS];
  unsigned hopeful_count[2];
} scorer;

/* Fills `changes` and `hopeful`, and returns the score. A gate whose target is among its controls
 * gets a change that no bar admits. */
typedef int32_t score_function(scorer *self, const uint16_t *rest, const int32_t *bars);

score_function rs_score_portable, rs_score_avx2;

#define NO_GATE (1 << 30)
