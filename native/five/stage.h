/* A stage looks for a circuit of one size, when no shorter one fits. It is a race of tasks. */
#pragma once

#include "five.h"

typedef struct {
  const rs5_table *table;
  rs_control *control;
  uint64_t probes, lower_probes; /* of all stages so far */
  unsigned size;
  rs5_found *found;
} rs5_search_state;

typedef struct {
  struct rs5_stage *stage;
  unsigned number;
  uint64_t task;
  uint64_t probes, lower_probes; /* since it last asked to go on */
  rs5_gate gates[RS5_LONGEST];
} rs5_worker;

/* True if it has put a circuit in the worker's gates. */
typedef bool rs5_task(const void *job, rs5_worker *worker);

/* RS_OK if a circuit was found, or every task ran to its end. `probes` is an estimate. */
rs_status rs5_run_stage(rs5_search_state *search, uint64_t tasks, double probes, rs5_task *run,
                        const void *job);

/* A task asks this often. Once it is false it stays so, and the task may give up. */
bool rs5_go_on(rs5_worker *worker);

/* RS_OK while the search is within its limits and the table is sound. Not for tasks. */
rs_status rs5_check_search(rs5_search_state *search);
