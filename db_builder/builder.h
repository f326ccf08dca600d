/* What the parts of the builder share. */
#pragma once

#include "build.h"

/* Zeroed memory straight from the system, on huge pages where it has them. */
typedef struct {
  void *start;
  size_t bytes;
} rs_pages;

/* The keys of one range of hashes. Those of earlier levels have their lowest bit flipped, which
 * no permutation has. */
typedef struct {
  rs_pages pages;
  uint64_t home_buckets;
  uint64_t first, span; /* the range, in top halves of hashes */
  uint64_t scale;       /* home buckets for each 2^32 of the range */
  uint64_t old_keys, new_keys;
  int overflowed;
} rs_scratch;

typedef struct {
  const rs_plan *plan;
  const rs_kernel *kernel;
  rs_control *control;
  rs_header *header;
  rs_gates gates;
  rs_pages sets[RS_MAX_DEPTH + 1], filter_pages;
  rs_filter filter;
  rs_scratch scratch;
  uint64_t bytes_held;
} rs_builder;

#define RS_HASH_RANGE (UINT64_C(1) << 32)
#define RS_SPILL_BUCKETS 4096 /* after the home buckets, so that no probe wraps round */

/* pages.c. Allocation fails past the plan's memory. */
bool rs_pages_allocate(rs_builder *builder, rs_pages *pages, size_t bytes);
void rs_pages_free(rs_builder *builder, rs_pages *pages);

/* tasks.c. Runs tasks 0 to count - 1 on all threads, until the control says stop. */
typedef void rs_task(void *job, uint64_t task, unsigned worker);
rs_status rs_run_tasks(rs_builder *builder, uint64_t count, rs_task *run, void *job);

/* scratch.c */
rs_status rs_scratch_reset(rs_builder *builder, uint64_t home_buckets, uint64_t first,
                           uint64_t span);
void rs_scratch_add(rs_scratch *scratch, const rs_perm *keys, size_t count, bool are_old);

static inline uint64_t rs_scratch_home(const rs_scratch *scratch, uint64_t hash) {
  return ((hash >> 32) - scratch->first) * scratch->scale >> 32;
}

static inline bool rs_is_old(rs_perm slot) { return __builtin_parityll(slot); }

/* expand.c. Fills the scratch set with the earlier levels and all that they lead to at `rank`. */
rs_status rs_expand(rs_builder *builder, unsigned rank);
uint64_t rs_count_candidates(const rs_builder *builder, unsigned rank);

/* level_set.c */
size_t rs_collect_new_keys(const rs_scratch *scratch, rs_perm *sorted);
rs_status rs_make_set(rs_builder *builder, unsigned rank, rs_pages *sorted_keys);

/* filter_fill.c */
bool rs_make_filter(rs_builder *builder, uint64_t classes);
rs_status rs_filter_scratch(rs_builder *builder, unsigned rank);
rs_status rs_filter_sets(rs_builder *builder);
uint64_t rs_count_functions(const rs_builder *builder, const rs_perm *keys, size_t count);

/* writer.c */
rs_status rs_write_sections(rs_builder *builder, int file);
