/* How a caller limits, watches and stops long work. */
#pragma once

#include <stdint.h>

#include "perm.h"
#include "status.h"

typedef struct rs_control {
  double deadline;       /* on the clock of rs_now */
  uint64_t probe_budget; /* of each search */
  uint64_t probes;       /* added to by each search */
  unsigned threads;
  int cancelled; /* set through rs_cancel */

  /* Called about every 50 ms on the calling thread, if set. Returning true cancels. */
  bool (*poll)(struct rs_control *);
  void *context;
  double next_poll;

  /* A build's progress, for `poll` to read. */
  unsigned level;
  double level_done;
} rs_control;

double rs_now(void);
void rs_cancel(rs_control *control);

/* RS_OK while the work may go on. Worker 0 is the calling thread. */
rs_status rs_check(rs_control *control, unsigned worker);

/* Runs `work` on the calling thread, as worker 0, and on up to `threads - 1` others. Fewer may
 * start, so workers must draw their tasks from a shared counter. */
void rs_run_workers(unsigned threads, void (*work)(void *job, unsigned worker), void *job);

#define RS_MAX_THREADS 256
#define RS_LOAD(place) __atomic_load_n(&(place), __ATOMIC_RELAXED)
#define RS_STORE(place, value) __atomic_store_n(&(place), value, __ATOMIC_RELAXED)
#define RS_FETCH_ADD(place, amount) __atomic_fetch_add(&(place), amount, __ATOMIC_RELAXED)
