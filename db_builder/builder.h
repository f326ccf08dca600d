/* What the parts of the builder share. */
#pragma once

#include "build.h"

/* Zeroed memory straight from the system, on huge pages where it has them. */
typedef struct {
  void *start;
  size_t bytes;
} rs_pages;

/* The keys of one range of hashes. Those of earlier levels have their lowest bit flipped, which
 * no permutation has. The buckets come in regions, each followed by a few more to spill into, so
 * that a thread that locks a region needs no atomic writes. */
typedef struct {
  rs_pages pages;
  uint64_t home_buckets, regions, slots;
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
  rs_pages sets[RS_MAX_DEPTH + 1], filter_pages, floors;
  rs_filter filter;
  rs_scratch scratch;
  uint64_t bytes_held;
} rs_builder;

#define RS_HASH_RANGE (UINT64_C(1) << 32)
#define RS_REGION_BUCKETS (UINT64_C(1) << 17)
#define RS_SPILL_BUCKETS 256

/* pages.c. Allocation fails past the plan's memory. */
bool rs_pages_allocate(rs_builder *builder, rs_pages *pages, size_t bytes);
void rs_pages_free(rs_builder *builder, rs_pages *pages);

/* tasks.c. Runs tasks 0 to count - 1 on all threads, until the control says stop. */
typedef void rs_task(void *job, uint64_t task, unsigned worker);
rs_status rs_run_tasks(rs_builder *builder, uint64_t count, rs_task *run, void *job);

/* scratch.c */
rs_status rs_scratch_reset(rs_builder *builder, uint64_t home_buckets, uint64_t first,
                           uint64_t span);
/* Adds keys of one region, which the caller has locked. */
void rs_scratch_add(rs_scratch *scratch, uint64_t region, const rs_perm *keys, size_t count,
                    bool are_old);

static inline uint64_t rs_scratch_place(const rs_scratch *scratch, uint64_t hash) {
  return ((hash >> 32) - scratch->first) * scratch->scale >> 32;
}

static inline uint64_t rs_scratch_home_slot(const rs_scratch *scratch, uint64_t hash) {
  uint64_t place = rs_scratch_place(scratch, hash);
  return (place + place / RS_REGION_BUCKETS * RS_SPILL_BUCKETS) * RS_BUCKET_SLOTS;
}

static inline bool rs_is_old(rs_perm slot) { return __builtin_parityll(slot); }

/* bins.c. Keys wait by worker and region, and go into the scratch set many at a time. Writes
 * within one region need few page-table entries, and so run several times as fast. */
typedef struct {
  rs_builder *builder;
  rs_pages pages, locks;
  uint64_t keys_per_bin;
  bool hold_old_keys;
} rs_bins;

bool rs_bins_open(rs_builder *builder, rs_bins *bins);
void rs_bins_add(rs_bins *bins, const rs_perm *keys, size_t count, unsigned worker);
rs_status rs_bins_empty(rs_bins *bins);
void rs_bins_close(rs_bins *bins);

/* expand.c. Fills the scratch set with the earlier levels and all that they lead to at `rank`,
 * within one part of the functions; see keep_part in kernel.h. */
rs_status rs_expand(rs_builder *builder, unsigned rank, unsigned part, unsigned parts);
uint64_t rs_count_candidates(const rs_builder *builder, unsigned rank);

/* level_set.c */
size_t rs_collect_new_keys(const rs_scratch *scratch, rs_perm *sorted);
rs_status rs_make_set(rs_builder *builder, unsigned rank, rs_pages *sorted_keys);

/* filter_fill.c */
bool rs_make_filter(rs_builder *builder, uint64_t classes);
rs_status rs_filter_scratch(rs_builder *builder, unsigned rank);
rs_status rs_filter_sets(rs_builder *builder);
uint64_t rs_count_functions(const rs_builder *builder, const rs_perm *keys, size_t count);

/* lists.c. Writes all functions of a rank, in the order in which a search should try them. */
bool rs_list_functions(const rs_builder *builder, unsigned rank, rs_perm *list);

/* floors.c */
rs_status rs_make_floors(rs_builder *builder);

/* writer.c */
rs_status rs_write_sections(rs_builder *builder, int file);
