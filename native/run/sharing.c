/* Lends idle cores to a long search, and takes them back for other searches. */
#include <pthread.h>

#include "control.h"

#define PROBES_WORTH_A_THREAD 100000

static int searchers;

/* A forked child has none of the threads that were searching. */
static void forget_searchers(void) { RS_STORE(searchers, 0); }

__attribute__((constructor)) static void watch_forks(void) {
  pthread_atfork(NULL, NULL, forget_searchers);
}

void rs_count_searchers(int change) { RS_FETCH_ADD(searchers, change); }

typedef struct {
  void (*work)(void *job, unsigned worker);
  void *job;
} shared;

static void work_counted(void *argument, unsigned worker) {
  shared *task = argument;
  if (worker) rs_count_searchers(1);
  task->work(task->job, worker);
  if (worker) rs_count_searchers(-1);
}

void rs_share_work(unsigned threads, double probes, void (*work)(void *job, unsigned worker),
                   void *job) {
  int idle = (int)threads - RS_LOAD(searchers);
  if (idle > 0 && probes >= PROBES_WORTH_A_THREAD)
    rs_run_workers(1 + (unsigned)idle, work_counted, &(shared){work, job});
  else
    work(job, 0);
}

bool rs_may_stay(unsigned threads, unsigned worker) {
  return !worker || RS_LOAD(searchers) <= (int)threads;
}
