#include "race.h"

rs_status rs_run_race(rs_race *race, double probes, void (*work)(void *job, unsigned worker),
                      void *job) {
  race->winner = RS_NO_TASK;
  race->status = RS_OK;
  race->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  race->leader = 0; /* so that no task is earlier */
  race->leader_miss = race->slack + 1;
  rs_share_work(race->threads, probes, work, job);
  pthread_mutex_destroy(&race->lock);
  return race->status;
}

/* The status is read first, so that no task before the winner is drawn and then dropped. */
bool rs_race_draw(rs_race *race, unsigned worker, uint64_t *task) {
  *task = RS_NO_TASK;
  if (RS_LOAD(race->status) || !rs_may_stay(race->threads, worker)) return false;
  uint64_t drawn = RS_FETCH_ADD(race->next, 1);
  if (drawn >= race->end || drawn >= RS_LOAD(race->winner)) return false;
  *task = drawn;
  return true;
}

bool rs_race_take_lead(rs_race *race, uint64_t task, int miss) {
  pthread_mutex_lock(&race->lock);
  if (miss > race->leader_miss || (miss == race->leader_miss && task >= race->leader)) {
    rs_race_release(race);
    return false;
  }
  race->leader = task;
  race->leader_miss = miss;
  if (!miss) RS_STORE(race->winner, task);
  return true;
}

void rs_race_release(rs_race *race) { pthread_mutex_unlock(&race->lock); }
