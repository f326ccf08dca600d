/* run/ holds statuses, deadlines, threads and instruction sets, for every engine.
 * This header is how a caller limits, watches and stops long work. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "status.h"

typedef enum {
  RS_LEVELS,
  RS_RUNGS,
  RS_FLOORS,
  RS_WRITING,
  RS_COSET_LINKS,
  RS_SYMMETRIC_MEMBERS,
} rs_phase;

typedef struct rs_control {
  double deadline;       /* on the clock of rs_now */
  uint64_t probe_budget; /* of each search */
  uint64_t probes;       /* candidates tried; added to by each search */
  uint64_t lower_probes; /* the same for reads of a ladder's lower rungs, which no budget counts */
  unsigned threads;
  int cancelled; /* set through rs_cancel */

  /* Called about every 50 ms on the calling thread, if set. Returning true cancels. */
  bool (*poll)(struct rs_control *);
  void *context;
  double next_poll;

  /* A build's progress, for `poll` to read. */
  rs_phase phase;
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

/* Runs tasks 0 to count - 1 on the control's threads, until it says stop. */
typedef void rs_task(void *job, uint64_t task, unsigned worker);
rs_status rs_run_tasks(rs_control *control, uint64_t count, rs_task *run, void *job);

/* sharing.c. Runs `work` as worker 0, and on idle cores too if that many probes are worth it.
 * Other workers leave when they may not stay, so they must draw tasks from a shared counter. */
void rs_share_work(unsigned threads, double probes, void (*work)(void *job, unsigned worker),
                   void *job);
bool rs_may_stay(unsigned threads, unsigned worker);
void rs_count_searchers(int change);

#define RS_MAX_THREADS 256
#define RS_LOAD(place) __atomic_load_n(&(place), __ATOMIC_RELAXED)
#define RS_STORE(place, value) __atomic_store_n(&(place), value, __ATOMIC_RELAXED)
#define RS_FETCH_ADD(place, amount) __atomic_fetch_add(&(place), amount, __ATOMIC_RELAXED)
