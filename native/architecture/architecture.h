/* architecture/ finds short Clifford and CNOT circuits whose steps lie on the edges of a connected
 * coupling graph, without proof and without tables. Python uses this header.
 *
 * Past the deadline each step of a reduction hurries to an end, and still returns RS_OK. */
#pragma once

#include "clifford/weights.h"
#include "graph.h"
#include "run/control.h"

/* A symplectic matrix on its way to one-qubit gates, with the moves that have brought it so far.
 * `blocks` is as for rs_clifford_beam. With `relabels` the way may end at any permutation, and the
 * wires at the circuit's end are unknown until then, so all moves are on the inverse. */
typedef struct {
  const rs_graph *graph;
  bool linear, relabels;
  uint8_t *blocks;
  rs_move *moves;
  size_t count;
  uint64_t work; /* added to, at about a nanosecond each */
} rs_reduction;

typedef struct {
  unsigned width;
  double least_gain; /* of a move on average, in the sum of the logarithms of all weights */
  size_t most_moves;
  uint64_t most_work;
} rs_descent_plan;

/* descent.c. Makes moves for as long as they lighten the matrix. */
rs_status rs_lighten(rs_reduction *reduction, rs_descent_plan plan, rs_control *control);

typedef struct {
  unsigned width;   /* matrices that are kept after each qubit */
  unsigned choices; /* qubits to free next that each of them tries */
  unsigned ways;    /* kept while one Pauli is cleared */
  unsigned watched; /* other Paulis that those are judged by, from 1 to RS_MOST_WATCHED */
  uint64_t seed;
} rs_elimination_plan;

/* elimination.c. Goes the rest of the way, in no more moves than the first function gives. */
size_t rs_most_elimination_moves(unsigned qubits);
rs_status rs_eliminate(rs_reduction *reduction, rs_elimination_plan plan, rs_control *control);

typedef struct {
  unsigned width;
  size_t most_moves;
  uint64_t seed;
} rs_sorting_plan;

/* sorting.c. Makes moves along a path that visits every node. */
rs_status rs_sort_pivots(rs_reduction *reduction, const uint8_t *path, rs_sorting_plan plan,
                         rs_control *control);

typedef enum { RS_BY_BRIDGES, RS_BY_HALF_SWAPS, RS_BY_SWAPS } rs_routing_way;

typedef struct {
  rs_routing_way way;
  bool linear;
  bool relabels; /* lets the outputs end anywhere */
  uint64_t seed;
} rs_routing_plan;

/* routing.c. Puts a circuit on the graph, and reorders `steps` on the way. `output_wires` says
 * where each output ends, before and after. `routed_count` gives the room in `routed`, and takes
 * the length. If that room is too little, the result is RS_OVER_BUDGET. It is finished after
 * RS_TIMED_OUT too. */
rs_status rs_route(const rs_graph *graph, rs_controlled_pauli *steps, size_t count,
                   rs_routing_plan plan, rs_control *control, rs_controlled_pauli *routed,
                   size_t *routed_count, uint16_t *output_wires);
