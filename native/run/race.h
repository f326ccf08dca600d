/* Workers draw numbered tasks in order, and the earliest task that meets the goal wins. All those
 * before it run to their ends, so threads do not change the answer. */
#pragma once

#include <pthread.h>

#include "control.h"

#define RS_NO_TASK UINT64_MAX

typedef struct {
  /* Given. */
  unsigned threads;   /* the most to use, if that many cores are idle */
  uint64_t next, end; /* the tasks that are left to draw */
  int slack;          /* by how much a find may miss the goal, and lead until a better one comes */

  uint64_t winner; /* or RS_NO_TASK */
  rs_status status;
  pthread_mutex_t lock; /* of the lead */
  uint64_t leader;
  int leader_miss;
} rs_race;

/* Runs `work` as rs_share_work does. Returns a status that stopped the race, even if one has won.
 */
rs_status rs_run_race(rs_race *race, double probes, void (*work)(void *job, unsigned worker),
                      void *job);

/* Draws a task. False if this worker should leave; `task` is then one that is not wanted. */
bool rs_race_draw(rs_race *race, unsigned worker, uint64_t *task);

/* A long task asks this often. Once it is false it stays so, and the task may give up. */
static inline bool rs_race_wants(const rs_race *race, uint64_t task) {
  return task < RS_LOAD(race->winner) && !RS_LOAD(race->status);
}

/* Any status but RS_OK ends the race. */
static inline void rs_race_report(rs_race *race, rs_status status) {
  if (status) RS_STORE(race->status, status);
}

/* Whether this find is the best so far: it misses the goal by less (0 meets it), or by as much in
 * an earlier task. If so, the caller holds the lock, stores the find, and calls rs_race_release. */
bool rs_race_take_lead(rs_race *race, uint64_t task, int miss);
void rs_race_release(rs_race *race);
