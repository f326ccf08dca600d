/* five/ holds the search for the fewest gates on five wires; docs/proofs.md has the proof.
 * Others use this header. An open table is safe to use from many threads. */
#pragma once

#include "kernel.h"
#include "table/file.h"

#define RS5_MOST_DEPTH 7
#define RS5_LONGEST 16 /* no search goes further */

/* The file has a rung for each size up to its depth, and a list of the classes of each size up to
 * its counted depth, or one less. The first of its `engine_bytes` is the most controls of a gate.
 */
typedef struct {
  rs_file *file;
  const char *kernel_name;
  const rs5_kernel *kernel;
  unsigned depth, listed_depth, most_controls;
  rs5_library library;
  rs5_renamings renamings;
} rs5_table;

rs_status rs5_table_init(rs5_table *table, rs_isa isa, rs_control *control);

/* known.c. Call it before the first search. */
rs_status rs5_check_known(const rs5_table *table);

/* The size of each permutation, or -1 if that is above the table's depth. Damage can make a size
 * too large, so ask for the file's status before resting a proof on one. */
void rs5_sizes_within(rs5_table *table, const rs5_perm *functions, size_t count, int8_t *sizes);

/* f fits if f(x) & cares[x] == values[x] in every row x. */
typedef struct {
  uint8_t values[RS5_ROWS], cares[RS5_ROWS];
} rs5_pattern;

typedef struct {
  const rs5_pattern *patterns;
  size_t count;
  unsigned at_least; /* a bound that is already proven */
  unsigned at_most;
  /* If no more functions than this fit, each is searched for. Otherwise the patterns are. */
  size_t most_listed;
} rs5_request;

typedef struct {
  int size;             /* -1 if no circuit was found */
  unsigned lower_bound; /* nothing that fits has fewer gates */
  rs5_gate gates[RS5_LONGEST];
} rs5_found;

/* A shortest circuit that fits any of the patterns. `found` is sound also after RS_TIMED_OUT and
 * RS_OVER_BUDGET. It does not depend on the number of threads. */
rs_status rs5_search(rs5_table *table, const rs5_request *request, rs_control *control,
                     rs5_found *found);
