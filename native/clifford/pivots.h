/* Lower bounds for Cliffords on a graph: a pattern database. Its numbering is part of the file
 * format.
 *
 * The qubits stand in layers, by their distance from one of them. Gaussian elimination in that
 * order gives each output two pivots, each of which lies on some input. That is the pattern. A step
 * only moves pivots within layers, but for one exchange between the two layers that it joins. A
 * pattern's floor is the fewest such exchanges that lead to it from the identity's. */
#pragma once

#include "shape.h"

#define RS_PIVOT_STOCKS 729 /* each input has 0, 1 or 2 pivots left to give */

/* The inputs of each output's pivots. Both are counted by their places. */
typedef struct {
  uint8_t inputs[RS_QUBITS][2];
} rs_pivots;

typedef struct {
  unsigned qubits;
  uint32_t count;
  uint8_t order[RS_QUBITS], layers[RS_QUBITS]; /* of each place: its qubit, and its layer */
  uint32_t earlier[RS_PIVOT_STOCKS][RS_QUBITS * (RS_QUBITS + 1) / 2];
} rs_patterns;

void rs_patterns_init(rs_patterns *patterns, const rs_shape *shape);
rs_pivots rs_pivots_of(const rs_patterns *patterns, const rs_tableau *clifford);
/* Below the count. The order of an output's two pivots makes no difference. */
uint32_t rs_pattern_number(const rs_patterns *patterns, rs_pivots pattern);
