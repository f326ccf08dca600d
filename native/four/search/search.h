/* four/search/ holds the search for cheapest circuits on four wires; docs/method.md has the proof.
 * Others use this header, table.h, partial.h and linear_fill.h. */
#pragma once

#include "lookup.h"
#include "run/queue.h"

#define RS_UNBOUNDED 1000000

typedef struct {
  int cost;        /* of `path`; -1 if there is none */
  int lower_bound; /* no target costs less; RS_UNBOUNDED if none can be reached */
  size_t target;
  rs_path path;
} rs_found;

/* known.c. Call it before the first search; in format 1, after the checksums. */
rs_status rs_table_check_known(const rs_table *table);

/* The cheapest circuit for any of the targets, which must be permutations, among those that cost
 * `at_most` or less. `found` is sound also after RS_TIMED_OUT and RS_OVER_BUDGET. The result does
 * not depend on the number of threads. */
rs_status rs_search(rs_table *table, const rs_perm *targets, size_t count, int at_most,
                    rs_control *control, rs_found *found);

/* Each function's own least cost, or -1 if that is above `at_most`. */
rs_status rs_costs(rs_table *table, const rs_perm *functions, size_t count, int at_most,
                   rs_control *control, int16_t *costs);

/* A shortest circuit for 16 values below 16, simulated and proven. Writes up to `at_most` numbers
 * of generators, and returns how many; or a status, negated; or RS_NO_CIRCUIT. */
#define RS_NO_CIRCUIT (-RS_UNBOUNDED)
int rs_fewest_gates(rs_table *table, const uint8_t *values, int at_most, rs_control *control,
                    uint8_t *numbers);

/* rs_fewest_gates as a job for a queue, whose `run` is rs_run_gates_job. */
typedef struct {
  rs_job job;
  rs_table *table;
  rs_control *control;
  uint8_t values[16], numbers[16];
  int at_most, count;
} rs_gates_job;
void rs_run_gates_job(void *job);
