#include <pthread.h>

#include "builder.h"

#define FEWEST_WORDS_PER_BIN 512
#define WORDS_IN_ALL_BINS (UINT64_C(1) << 23)

static uint64_t bin_count(const rs_bins *bins) {
  return bins->regions * bins->builder->control->threads;
}

bool rs_bins_open(rs_bins *bins) {
  rs_builder *builder = bins->builder;
  uint64_t count = bin_count(bins), regions = bins->regions;
  uint64_t wanted = RS_MIN(bins->words_per_bin, RS_MOST_WORDS_PER_BIN);
  bins->words_per_bin = RS_MAX(FEWEST_WORDS_PER_BIN, RS_MIN(wanted, WORDS_IN_ALL_BINS / count));
  if (!rs_pages_allocate(&builder->output, &bins->pages,
                         count * (bins->words_per_bin + 1) * sizeof(uint64_t)) ||
      !rs_pages_allocate(&builder->output, &bins->locks, regions * sizeof(pthread_mutex_t))) {
    rs_bins_close(bins);
    return false;
  }
  for (uint64_t i = 0; i < regions; i++)
    pthread_mutex_init((pthread_mutex_t *)bins->locks.start + i, NULL);
  return true;
}

void rs_bins_close(rs_bins *bins) {
  for (size_t i = 0; i < bins->locks.bytes / sizeof(pthread_mutex_t); i++)
    pthread_mutex_destroy((pthread_mutex_t *)bins->locks.start + i);
  rs_pages_free(&bins->builder->output, &bins->pages);
  rs_pages_free(&bins->builder->output, &bins->locks);
}

void rs_empty_bin(void *argument, uint64_t number, unsigned worker) {
  rs_bins *bins = argument;
  uint64_t *bin = rs_bin_at(bins, number), region = number % bins->regions;
  pthread_mutex_t *lock = (pthread_mutex_t *)bins->locks.start + region;
  pthread_mutex_lock(lock);
  bins->deliver(bins->job, region, bin + 1, bin[0]);
  pthread_mutex_unlock(lock);
  bin[0] = 0;
  (void)worker;
}

rs_status rs_bins_empty(rs_bins *bins) {
  return rs_run_tasks(bins->builder->control, bin_count(bins), rs_empty_bin, bins);
}
