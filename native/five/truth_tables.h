/* The truth tables that a few gates can leave on a wire, and whether any of them fits a goal. */
#pragma once

#include "perm.h"
#include "run/control.h"

#define RS5_MOST_LAYERS 7

/* A sorted list, under a tree whose nodes tell the rows in which all entries below them agree. */
typedef struct {
  size_t count;
  uint32_t *truth_tables;
  unsigned layers;
  uint32_t *all_ones[RS5_MOST_LAYERS], *any_ones[RS5_MOST_LAYERS]; /* layer 0 is the list */
} rs5_truth_table_set;

/* Each fills zeroed memory: with the wires' own truth tables, or with those of `fewer` and all that
 * one more gate makes of them. Free it even after a failure. */
rs_status rs5_truth_tables_of_wires(unsigned wires, rs5_truth_table_set *set);
rs_status rs5_truth_tables_after(const rs5_truth_table_set *fewer, const rs5_library *library,
                                 rs_control *control, rs5_truth_table_set *set);
void rs5_truth_tables_free(rs5_truth_table_set *set);

/* Whether any truth table has 1 in all the rows `ones`, and 0 in all the rows `zeros`. */
bool rs5_truth_tables_fit(const rs5_truth_table_set *set, uint32_t ones, uint32_t zeros,
                          uint64_t *probes);
