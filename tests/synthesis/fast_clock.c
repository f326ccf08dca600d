/* Preloaded, it makes the clock run SPEED times as fast: the machine seems that much busier. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <time.h>

static int (*real_time)(clockid_t, struct timespec *);
static struct timespec start;

__attribute__((constructor)) static void begin(void) {
  *(void **)&real_time = dlsym(RTLD_NEXT, "clock_gettime");
  real_time(CLOCK_MONOTONIC, &start);
}

int clock_gettime(clockid_t clock, struct timespec *time) {
  if (!real_time) begin();
  int status = real_time(clock, time);
  if (clock != CLOCK_MONOTONIC) return status;
  long long passed = (time->tv_sec - start.tv_sec) * 1000000000LL + time->tv_nsec - start.tv_nsec;
  long long shown = start.tv_nsec + passed * SPEED;
  *time = (struct timespec){start.tv_sec + shown / 1000000000, shown % 1000000000};
  return status;
}
