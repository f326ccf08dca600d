/* Finds cheap sequences of relative-phase gates for permutations on two to five wires. Up to its
 * phases, such a gate XORs functions of the wires onto up to three of them, reversibly, at a cost
 * that the caller gives. The gates must be closed under NOT gates, which are free, and under
 * renaming the wires. Nothing here is a proof. Others use this header. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "run/control.h"

#define RS_MAX_PATH_COST 255

typedef struct {
  uint8_t targets, cost;
  uint32_t tables[3]; /* for each wire in the mask `targets`, upwards: the rows where it changes */
} rs_relative_phase_gate;

typedef struct {
  uint8_t at_input;
  uint16_t gate;
} rs_relative_phase_move;

typedef struct {
  uint8_t cost, values[32];
} rs_relative_phase_start;

/* With these moves on its two ends, in order, that start's function is left with only NOT gates. */
typedef struct {
  int cost; /* -1 for none */
  unsigned start, length;
  rs_relative_phase_move moves[RS_MAX_PATH_COST];
} rs_relative_phase_path;

typedef struct rs_relative_phase_table rs_relative_phase_table;

/* `gates` are sorted by targets and then by cost, from 1. Keeps the cost of the `size` cheapest
 * functions. NULL without memory. Any number of threads may search one table. */
rs_relative_phase_table *rs_relative_phase_table_new(unsigned wires,
                                                     const rs_relative_phase_gate *gates,
                                                     size_t count, size_t size);
void rs_relative_phase_table_free(rs_relative_phase_table *table);

/* A beam search that keeps `width` functions at each cost, for a path from any start that costs
 * under `below` with it. `path` is the best so far even if the deadline passes. */
rs_status rs_relative_phase_search(const rs_relative_phase_table *table,
                                   const rs_relative_phase_start *starts, unsigned count,
                                   unsigned width, unsigned below, rs_control *control,
                                   rs_relative_phase_path *path);
