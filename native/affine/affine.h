/* affine/ finds the fewest Toffolis on five wires, where affine maps are free, and then few NOTs
 * and CNOTs between them. Others use this header. docs/proofs.md has the proofs. */
#pragma once

#include "descent.h"

#define RS_MOST_AFFINE_COST 16 /* that an exact search will try */
#define RS_LONGEST_SBOX_CIRCUIT 250

/* A function fits if its truth tables have these values in the rows that it cares for. */
typedef struct {
  rs_truth_tables values, cares;
} rs_sbox_pattern;

typedef struct {
  int lower_bound; /* proven; a search starts from it, and raises it */
  rs_descent *descents;
  size_t count, room; /* if any was found, they all cost `lower_bound` */
} rs_descents;

/* known.c. Call it before the first search. */
rs_status rs_affine_check_known(const rs_affine_table *table);

/* search.c. The cheapest descent of any target, if one costs `at_most`, and some that tie. */
rs_status rs_affine_search(const rs_affine_table *table, const rs_sbox *targets, size_t count,
                           int at_most, rs_control *control, rs_descents *found);

/* patterns.c. The same over all functions that fit. It reads no rung. */
rs_status rs_affine_match(const rs_affine_table *table, const rs_sbox_pattern *pattern, int at_most,
                          rs_control *control, rs_descents *found);

/* beam.c. A descent that costs `at_most`, without proof that it is the cheapest. It keeps `width`
 * functions at each step. The descent's length stays 0 if it finds none. */
rs_status rs_affine_beam(const rs_affine_table *table, const rs_sbox *target, size_t width,
                         int at_most, rs_control *control, rs_descent *found);

/* graph.c. The cosets that circuits may pass through, and the conjugates between them. */
typedef struct rs_coset_graph rs_coset_graph;

/* Holds the descents, which all cost the same. With `with_ties`, it also holds others as cheap, as
 * far as the deadline and the budget allow. */
rs_status rs_coset_graph_of(const rs_affine_table *table, const rs_descent *descents, size_t count,
                            bool with_ties, rs_control *control, rs_coset_graph **made);
void rs_coset_graph_free(rs_coset_graph *graph);

typedef struct {
  uint8_t controls; /* a bit for each wire */
  uint8_t target;
} rs_sbox_gate;

typedef struct {
  const rs_sbox_gate *gates; /* those allowed */
  const rs_sbox *starts;     /* affine maps, any of which comes free before the circuit */
  const rs_sbox_pattern *ends;
  size_t gate_count, start_count, end_count;
} rs_circuit_rules;

typedef struct {
  int length;      /* -1 if none was found */
  bool exhaustive; /* the graph holds no shorter circuit */
  rs_sbox_gate gates[RS_LONGEST_SBOX_CIRCUIT];
} rs_sbox_circuit;

/* shorten.c. A short circuit along the graph, of `at_most` gates. It keeps about `width` states
 * for each Toffoli count, from each end. */
rs_status rs_shorten_along(const rs_coset_graph *graph, const rs_circuit_rules *rules, size_t width,
                           int at_most, rs_control *control, rs_sbox_circuit *circuit);
