#include "control.h"

#include <pthread.h>
#include <stddef.h>
#include <time.h>

#define POLL_SECONDS 0.05

double rs_now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

void rs_cancel(rs_control *control) { RS_STORE(control->cancelled, 1); }

/* Never at the first check. Atomic, because the jobs of a queue may share a control. */
static bool is_time_to_poll(rs_control *control, double now) {
  double due, next = now + POLL_SECONDS;
  __atomic_load(&control->next_poll, &due, __ATOMIC_RELAXED);
  if (now < due) return false;
  __atomic_store(&control->next_poll, &next, __ATOMIC_RELAXED);
  return due != 0;
}

rs_status rs_check(rs_control *control, unsigned worker) {
  double now = rs_now();
  if (worker == 0 && control->poll && is_time_to_poll(control, now) && control->poll(control))
    rs_cancel(control);
  if (RS_LOAD(control->cancelled)) return RS_CANCELLED;
  return now >= control->deadline ? RS_TIMED_OUT : RS_OK;
}

typedef struct {
  pthread_t thread;
  void (*work)(void *, unsigned);
  void *job;
  unsigned number;
} worker;

static void *run_worker(void *argument) {
  worker *self = argument;
  self->work(self->job, self->number);
  return NULL;
}

void rs_run_workers(unsigned threads, void (*work)(void *job, unsigned worker), void *job) {
  worker workers[RS_MAX_THREADS];
  unsigned started = 1;
  for (; started < threads && started < RS_MAX_THREADS; started++) {
    worker *next = &workers[started];
    *next = (worker){.work = work, .job = job, .number = started};
    if (pthread_create(&next->thread, NULL, run_worker, next)) break;
  }
  work(job, 0);
  while (--started) pthread_join(workers[started].thread, NULL);
}
