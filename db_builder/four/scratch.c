/* The set that tells new classes from old. */
#include <string.h>

#include "builder.h"

#define PREFETCH_DISTANCE 32
#define CLEARED_AT_ONCE (UINT64_C(1) << 23)
#define FULLEST 0.95

static void clear_part(void *job, uint64_t task, unsigned worker) {
  rs_pages *used = job;
  size_t at = task * CLEARED_AT_ONCE;
  memset((char *)used->start + at, 0, RS_MIN(used->bytes - at, CLEARED_AT_ONCE));
  (void)worker;
}

rs_status rs_scratch_reset(rs_builder *builder, uint64_t home_buckets, uint64_t first,
                           uint64_t span) {
  rs_pages pages = builder->scratch.pages;
  uint64_t regions = home_buckets / RS_REGION_BUCKETS + 1;
  size_t bytes = (home_buckets + regions * RS_SPILL_BUCKETS) * sizeof(rs_bucket);
  if (pages.bytes < bytes) {
    rs_pages_free(&builder->output, &pages);
    builder->scratch.pages = pages;
    if (!rs_pages_allocate(&builder->output, &pages, bytes)) return RS_NO_MEMORY;
  }
  builder->scratch = (rs_scratch){.pages = pages,
                                  .home_buckets = home_buckets,
                                  .regions = regions,
                                  .slots = bytes / sizeof(rs_perm),
                                  .first = first,
                                  .span = span,
                                  .scale = (home_buckets << 32) / span};
  /* Fresh pages are cleared too: all threads then share the cost of the first touch. */
  rs_pages used = {pages.start, bytes};
  return rs_run_tasks(builder->control, (bytes + CLEARED_AT_ONCE - 1) / CLEARED_AT_ONCE, clear_part,
                      &used);
}

/* A key on its way to the first empty slot from its home on. */
typedef struct {
  rs_perm stored, *bucket;
} insertion;

/* False if the bucket is full of other keys. It has no branches, since none could be predicted. */
static bool try_bucket(insertion next, uint64_t *added) {
  bool found = false;
  unsigned full = 0;
#pragma GCC unroll 8
  for (unsigned i = 0; i < RS_BUCKET_SLOTS; i++) {
    found |= (next.bucket[i] ^ next.stored) <= 1;
    full += next.bucket[i] != 0;
  }
  bool is_added = !found & (full < RS_BUCKET_SLOTS);
  next.bucket[full % RS_BUCKET_SLOTS] |= next.stored & -(rs_perm)is_added;
  *added += is_added;
  return found | is_added;
}

void rs_scratch_add(rs_scratch *scratch, uint64_t region, const rs_perm *keys, size_t count,
                    bool are_old) {
  const rs_scratch layout = {.first = scratch->first, .scale = scratch->scale};
  rs_perm *slots = scratch->pages.start;
  uint64_t region_end = (region + 1) * (RS_REGION_BUCKETS + RS_SPILL_BUCKETS) * RS_BUCKET_SLOTS;
  const rs_perm *end = slots + RS_MIN(region_end, scratch->slots);
  uint64_t added = 0;
  if (RS_LOAD(scratch->overflowed)) return;
  /* A key that spills joins the queue again, so that every bucket read has been prefetched. */
  insertion queue[2 * PREFETCH_DISTANCE];
  for (size_t head = 0, tail = 0, begun = 0; head < tail || begun < count;) {
    while (tail - head < PREFETCH_DISTANCE && begun < count) {
      rs_perm key = keys[begun++], *home = slots + rs_scratch_home_slot(&layout, rs_hash(key));
      __builtin_prefetch(home, 1);
      queue[tail++ % (2 * PREFETCH_DISTANCE)] = (insertion){key ^ are_old, home};
    }
    insertion next = queue[head++ % (2 * PREFETCH_DISTANCE)];
    if (try_bucket(next, &added)) continue;
    next.bucket += RS_BUCKET_SLOTS;
    if (next.bucket == end) {
      RS_STORE(scratch->overflowed, 1);
      return;
    }
    __builtin_prefetch(next.bucket, 1);
    queue[tail++ % (2 * PREFETCH_DISTANCE)] = next;
  }
  RS_FETCH_ADD(*(are_old ? &scratch->old_keys : &scratch->new_keys), added);
  uint64_t held = RS_LOAD(scratch->old_keys) + RS_LOAD(scratch->new_keys);
  if ((double)held > FULLEST * RS_BUCKET_SLOTS * (double)scratch->home_buckets)
    RS_STORE(scratch->overflowed, 1);
}
