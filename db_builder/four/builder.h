/* What the parts of the four-wire builder share. */
#pragma once

#include "build.h"
#include "output/output.h"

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
  rs_output output;
} rs_builder;

#define RS_HASH_RANGE (UINT64_C(1) << 32)
#define RS_REGION_BUCKETS (UINT64_C(1) << 17)
#define RS_SPILL_BUCKETS 256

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

/* bins.c. Words wait by worker and region, and go into a large array many at a time. Writes within
 * one region need few page-table entries, and so run several times as fast. */
typedef struct {
  rs_builder *builder;
  uint64_t regions, words_per_bin;
  void (*deliver)(void *job, uint64_t region, const uint64_t *words, size_t count); /* locked */
  void *job;
  rs_pages pages, locks;
} rs_bins;

#define RS_MOST_WORDS_PER_BIN 16384

/* The caller has filled in all but the pages. `words_per_bin` is a wish. */
bool rs_bins_open(rs_bins *bins);
void rs_empty_bin(void *bins, uint64_t number, unsigned worker);
rs_status rs_bins_empty(rs_bins *bins);
void rs_bins_close(rs_bins *bins);

/* A bin is its count of words, then the words. */
static inline uint64_t *rs_bin_at(const rs_bins *bins, uint64_t number) {
  return (uint64_t *)bins->pages.start + number * (bins->words_per_bin + 1);
}

/* `shape` is a local copy of `bins`, which the compiler knows that no store here can change. */
static inline void rs_bins_put(rs_bins *bins, const rs_bins *shape, unsigned worker,
                               uint64_t region, uint64_t word) {
  uint64_t number = worker * shape->regions + region, *bin = rs_bin_at(shape, number);
  uint64_t held = ++bin[0];
  bin[held] = word;
  __builtin_prefetch(bin + held + RS_BUCKET_SLOTS, 1);
  if (held == shape->words_per_bin) rs_empty_bin(bins, number, worker);
}

/* expand.c. Fills the scratch set with the earlier levels and all that they lead to at `rank`,
 * within one part of the functions; see keep_part in kernel.h. It adds `progress` to the
 * control's as it goes. */
rs_status rs_expand(rs_builder *builder, unsigned rank, unsigned part, unsigned parts,
                    double progress);
uint64_t rs_count_candidates(const rs_builder *builder, unsigned rank);

/* passes.c. Calls `visit` once for each pass, with some of the rank's keys in the scratch set, and
 * `share` as the part of the rank that they are. Every key is in one pass. */
typedef rs_status rs_pass_visitor(rs_builder *builder, unsigned rank, double share, void *job);
rs_status rs_run_passes(rs_builder *builder, unsigned rank, bool in_hash_order,
                        rs_pass_visitor *visit, void *job);
uint64_t rs_expected_classes(const rs_builder *builder, unsigned rank);

/* Counts a rank that no set will hold, and shows each of its keys to `visit`. */
typedef void rs_key_visitor(void *job, rs_perm *keys, size_t count, unsigned worker);
rs_status rs_stream_level(rs_builder *builder, unsigned rank, rs_key_visitor *visit, void *job);
#define RS_KEYS_AT_ONCE 512 /* a visitor's array has room for twice as many */

/* level_set.c */
rs_status rs_add_identity(rs_builder *builder);
rs_status rs_add_exact_level(rs_builder *builder, unsigned rank);

static inline rs_set rs_built_set(const rs_builder *builder, unsigned rank) {
  return (rs_set){builder->sets[rank].start, &builder->header->levels[rank], NULL};
}

static inline uint64_t rs_count_functions(const rs_builder *builder, const rs_perm *keys,
                                          size_t count) {
  const rs_model *model = &builder->gates.model;
  if (!model->free_affine)
    return builder->kernel->count_members(&builder->gates.symmetries, keys, count);
  uint64_t points = UINT64_C(1) << model->wires, affine_maps = points;
  for (uint64_t spanned = 1; spanned < points; spanned *= 2) affine_maps *= points - spanned;
  return count * affine_maps;
}

/* filter_fill.c. The last level is counted exactly, but only the filter remembers it. */
rs_status rs_add_filtered_level(rs_builder *builder, unsigned rank);
rs_status rs_filter_sets(rs_builder *builder);

/* rungs.c. Fills and writes each rung in turn. The sets reach within two ranks of the top. */
rs_status rs_write_ladder(rs_builder *builder);

/* lists.c. Writes all functions of the smallest ranks, in the order that suits a search. */
rs_status rs_write_lists(rs_builder *builder);

/* routes.c. Writes which gates lead on from each function of a list, if that is worth its time. */
rs_status rs_write_routes(rs_builder *builder, unsigned rank, const rs_perm *list);

/* floors.c */
rs_status rs_make_floors(rs_builder *builder);
