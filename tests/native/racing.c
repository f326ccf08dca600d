/* What scripts/sanitize.sh links into the extension for ThreadSanitizer. */
#include <unistd.h>

#include "run/control.h"

__typeof__(rs_check) __real_rs_check, __wrap_rs_check;

/* A new worker dozes over its first task. Otherwise it may finish a small job before the next
 * worker has started, and nothing is ever shared. */
rs_status __wrap_rs_check(rs_control *control, unsigned worker) {
  static _Thread_local bool has_dozed;
  if (worker && !has_dozed) {
    has_dozed = true;
    usleep(500);
  }
  return __real_rs_check(control, worker);
}

static void count_unguarded(void *total, unsigned worker) {
  static unsigned turn;
  /* Relaxed atomics make the workers take turns, and order nothing in the sanitizer's eyes. */
  while (RS_LOAD(turn) != worker) continue;
  ++*(volatile unsigned *)total;
  RS_FETCH_ADD(turn, 1);
}

/* The script goes on only if this is reported. */
void planted_race(void) { rs_run_workers(2, count_unguarded, &(unsigned){0}); }
