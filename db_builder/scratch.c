/* A set that many threads add to at once, without locks. */
#include <string.h>

#include "builder.h"

#define PREFETCH_DISTANCE 24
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
  size_t bytes = (home_buckets + RS_SPILL_BUCKETS) * sizeof(rs_bucket);
  if (pages.bytes < bytes) {
    rs_pages_free(builder, &pages);
    builder->scratch.pages = pages;
    if (!rs_pages_allocate(builder, &pages, bytes)) return RS_NO_MEMORY;
  }
  builder->scratch = (rs_scratch){.pages = pages,
                                  .home_buckets = home_buckets,
                                  .first = first,
                                  .span = span,
                                  .scale = (home_buckets << 32) / span};
  /* Fresh pages are cleared too: all threads then share the cost of the first touch. */
  rs_pages used = {pages.start, bytes};
  return rs_run_tasks(builder, (bytes + CLEARED_AT_ONCE - 1) / CLEARED_AT_ONCE, clear_part, &used);
}

/* True if the key was not there. A key takes the first empty slot from its home on. */
static bool add_key(rs_perm *slot, const rs_perm *end, rs_perm stored, int *overflowed) {
  for (; slot < end; slot++) {
    rs_perm held = RS_LOAD(*slot);
    if (!held &&
        __atomic_compare_exchange_n(slot, &held, stored, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED))
      return true;
    if ((held ^ stored) <= 1) return false;
  }
  RS_STORE(*overflowed, 1);
  return false;
}

void rs_scratch_add(rs_scratch *scratch, const rs_perm *keys, size_t count, bool are_old) {
  const rs_scratch layout = {.first = scratch->first, .scale = scratch->scale};
  rs_perm *slots = scratch->pages.start, *homes[PREFETCH_DISTANCE];
  const rs_perm *end = slots + (scratch->home_buckets + RS_SPILL_BUCKETS) * RS_BUCKET_SLOTS;
  uint64_t added = 0, room = (uint64_t)((double)scratch->home_buckets * RS_BUCKET_SLOTS * FULLEST);
  uint64_t held = RS_LOAD(scratch->old_keys) + RS_LOAD(scratch->new_keys);
  for (size_t i = 0, ring = 0; i < count + PREFETCH_DISTANCE; i++) {
    if (held + added > room) {
      RS_STORE(scratch->overflowed, 1);
      break;
    }
    if (i >= PREFETCH_DISTANCE)
      added +=
          add_key(homes[ring], end, keys[i - PREFETCH_DISTANCE] ^ are_old, &scratch->overflowed);
    if (i < count) {
      homes[ring] = slots + rs_scratch_home(&layout, rs_hash(keys[i])) * RS_BUCKET_SLOTS;
      __builtin_prefetch(homes[ring], 1);
      __builtin_prefetch(homes[ring] + RS_BUCKET_SLOTS, 1);
    }
    if (++ring == PREFETCH_DISTANCE) ring = 0;
  }
  RS_FETCH_ADD(*(are_old ? &scratch->old_keys : &scratch->new_keys), added);
}
