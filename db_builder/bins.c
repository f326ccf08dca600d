#include <pthread.h>

#include "builder.h"

#define MOST_KEYS_PER_BIN 16384
#define KEYS_IN_ALL_BINS (UINT64_C(1) << 23)

static uint64_t bin_count(const rs_builder *builder) {
  return builder->scratch.regions * builder->control->threads;
}

/* A bin is its count of keys, then the keys. */
static rs_perm *bin_at(const rs_bins *bins, uint64_t number) {
  return (rs_perm *)bins->pages.start + number * (bins->keys_per_bin + 1);
}

bool rs_bins_open(rs_builder *builder, rs_bins *bins) {
  uint64_t count = bin_count(builder), regions = builder->scratch.regions;
  *bins = (rs_bins){.builder = builder};
  bins->keys_per_bin = RS_MAX(512, RS_MIN(MOST_KEYS_PER_BIN, KEYS_IN_ALL_BINS / count));
  if (!rs_pages_allocate(builder, &bins->pages,
                         count * (bins->keys_per_bin + 1) * sizeof(rs_perm)) ||
      !rs_pages_allocate(builder, &bins->locks, regions * sizeof(pthread_mutex_t))) {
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
  rs_pages_free(bins->builder, &bins->pages);
  rs_pages_free(bins->builder, &bins->locks);
}

static void empty_bin(void *argument, uint64_t number, unsigned worker) {
  rs_bins *bins = argument;
  rs_scratch *scratch = &bins->builder->scratch;
  rs_perm *bin = bin_at(bins, number);
  uint64_t region = number % scratch->regions;
  pthread_mutex_t *lock = (pthread_mutex_t *)bins->locks.start + region;
  pthread_mutex_lock(lock);
  rs_scratch_add(scratch, region, bin + 1, bin[0], bins->hold_old_keys);
  pthread_mutex_unlock(lock);
  bin[0] = 0;
  (void)worker;
}

void rs_bins_add(rs_bins *bins, const rs_perm *keys, size_t count, unsigned worker) {
  const rs_scratch *scratch = &bins->builder->scratch;
  /* Copies, which the compiler knows that the stores below cannot change. */
  const rs_scratch layout = {.first = scratch->first, .scale = scratch->scale};
  const rs_bins shape = *bins;
  uint64_t first_bin = worker * scratch->regions;
  for (size_t i = 0; i < count; i++) {
    uint64_t number = first_bin + rs_scratch_place(&layout, rs_hash(keys[i])) / RS_REGION_BUCKETS;
    rs_perm *bin = bin_at(&shape, number);
    uint64_t held = ++bin[0];
    bin[held] = keys[i];
    __builtin_prefetch(bin + held + RS_BUCKET_SLOTS, 1);
    if (held == shape.keys_per_bin) empty_bin(bins, number, worker);
  }
}

rs_status rs_bins_empty(rs_bins *bins) {
  return rs_run_tasks(bins->builder, bin_count(bins->builder), empty_bin, bins);
}
