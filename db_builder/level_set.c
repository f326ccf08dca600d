/* Turns a level's new keys into the hash set that the file keeps. */
#include "builder.h"

#define KEYS_PER_TEN_BUCKETS 64 /* a load of 0.8 */
#define COUNTED_AT_ONCE 65536

/* The scratch set is nearly in hash order already, so insertion sorts it. Sorting also removes
 * the traces of the threads' races. */
size_t rs_collect_new_keys(const rs_scratch *scratch, rs_perm *sorted) {
  const rs_perm *slots = scratch->pages.start;
  size_t count = 0;
  for (uint64_t i = 0; i < scratch->slots; i++) {
    rs_perm key = slots[i];
    if (!key || rs_is_old(key)) continue;
    uint64_t hash = rs_hash(key);
    size_t at = count++;
    for (; at && rs_hash(sorted[at - 1]) > hash; at--) sorted[at] = sorted[at - 1];
    sorted[at] = key;
  }
  return count;
}

/* Finds each key's slot, and fills in the level's bucket count and probe lengths. */
static void place_keys(const rs_perm *keys, rs_level *level, rs_perm *slots) {
  uint64_t next = 0, total = 0, longest = 0;
  for (uint64_t i = 0; i < level->classes; i++, next++) {
    uint64_t home = rs_place(rs_hash(keys[i]), level->home_buckets);
    next = RS_MAX(next, home * RS_BUCKET_SLOTS);
    uint64_t probes = next / RS_BUCKET_SLOTS - home + 1;
    total += probes;
    longest = RS_MAX(longest, probes);
    if (slots) slots[next] = keys[i];
  }
  level->buckets = RS_MAX(level->home_buckets, (next + RS_BUCKET_SLOTS - 1) / RS_BUCKET_SLOTS);
  level->total_probes = total;
  level->longest_probe = longest;
}

typedef struct {
  const rs_builder *builder;
  const rs_perm *keys;
  rs_level *level;
} census;

static void count_part(void *argument, uint64_t task, unsigned worker) {
  census *job = argument;
  uint64_t first = task * COUNTED_AT_ONCE;
  size_t count = RS_MIN(job->level->classes - first, COUNTED_AT_ONCE);
  RS_FETCH_ADD(job->level->functions, rs_count_functions(job->builder, job->keys + first, count));
  (void)worker;
}

rs_status rs_make_set(rs_builder *builder, unsigned rank, rs_pages *sorted_keys) {
  rs_level *level = &builder->header->levels[rank];
  level->home_buckets = level->classes * 10 / KEYS_PER_TEN_BUCKETS + 1;
  place_keys(sorted_keys->start, level, NULL);
  if (!rs_pages_allocate(builder, &builder->sets[rank], level->buckets * sizeof(rs_bucket)))
    return RS_NO_MEMORY;
  place_keys(sorted_keys->start, level, builder->sets[rank].start);
  census job = {builder, sorted_keys->start, level};
  uint64_t tasks = (level->classes + COUNTED_AT_ONCE - 1) / COUNTED_AT_ONCE;
  return rs_run_tasks(builder, tasks, count_part, &job);
}
