/* Turns a level's new keys into the hash set that the file keeps. */
#include <string.h>

#include "builder.h"

#define KEYS_PER_TEN_BUCKETS 64                /* a load of 0.8 */
#define KEYS_PER_TEN_BUCKETS_UNDER_A_LADDER 73 /* which lets few searches reach the sets */
#define COUNTED_AT_ONCE 65536

/* The scratch set is nearly in hash order already, so insertion sorts it. Sorting also removes
 * the traces of the threads' races. */
static void collect_new_keys(const rs_scratch *scratch, rs_perm *sorted) {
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

static rs_status make_set(rs_builder *builder, unsigned rank, rs_pages *sorted_keys) {
  rs_level *level = &builder->header->levels[rank];
  unsigned load =
      builder->plan->rung_count ? KEYS_PER_TEN_BUCKETS_UNDER_A_LADDER : KEYS_PER_TEN_BUCKETS;
  level->home_buckets = level->classes * 10 / load + 1;
  place_keys(sorted_keys->start, level, NULL);
  if (!rs_pages_allocate(&builder->output, &builder->sets[rank],
                         level->buckets * sizeof(rs_bucket)))
    return RS_NO_MEMORY;
  place_keys(sorted_keys->start, level, builder->sets[rank].start);
  census job = {builder, sorted_keys->start, level};
  uint64_t tasks = (level->classes + COUNTED_AT_ONCE - 1) / COUNTED_AT_ONCE;
  return rs_run_tasks(builder->control, tasks, count_part, &job);
}

/* Makes room for the scratch set's new keys, and for those expected from later passes. */
static bool reserve_keys(rs_builder *builder, rs_pages *keys, uint64_t held) {
  const rs_scratch *scratch = &builder->scratch;
  if (keys->bytes > (held + scratch->new_keys) * sizeof(rs_perm)) return true;
  double passes_left = (double)(RS_HASH_RANGE - scratch->first) / scratch->span;
  uint64_t room = held + (uint64_t)(1.01 * passes_left * (double)scratch->new_keys) + 512;
  rs_pages larger;
  if (!rs_pages_allocate(&builder->output, &larger, room * sizeof(rs_perm))) return false;
  if (held) memcpy(larger.start, keys->start, held * sizeof(rs_perm));
  rs_pages_free(&builder->output, keys);
  *keys = larger;
  return true;
}

static rs_status keep_keys(rs_builder *builder, unsigned rank, double share, void *job) {
  rs_pages *keys = job;
  uint64_t held = builder->header->levels[rank].classes - builder->scratch.new_keys;
  if (!reserve_keys(builder, keys, held)) return RS_NO_MEMORY;
  collect_new_keys(&builder->scratch, (rs_perm *)keys->start + held);
  (void)share;
  return RS_OK;
}

rs_status rs_add_exact_level(rs_builder *builder, unsigned rank) {
  rs_pages keys = {0};
  rs_status status = rs_run_passes(builder, rank, true, keep_keys, &keys);
  if (!status) status = make_set(builder, rank, &keys);
  rs_pages_free(&builder->output, &keys);
  builder->header->depth = builder->header->exact_depth = builder->header->counted_depth = rank;
  return status;
}

rs_status rs_add_identity(rs_builder *builder) {
  rs_perm identity = RS_IDENTITY;
  builder->header->levels[0].classes = 1;
  return make_set(builder, 0, &(rs_pages){&identity, sizeof identity});
}
