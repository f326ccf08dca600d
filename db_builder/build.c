/* Grows the table rank by rank, in as many passes as the scratch memory demands. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "builder.h"

#define SCRATCH_LOAD 0.82
#define MOST_PARTS 4 /* more would differ too much in size */
#define FEWEST_SCRATCH_BUCKETS 16

/* Where the next pass begins, and how many keys the whole range of hashes is thought to hold. */
typedef struct {
  uint64_t first;
  double keys;
  unsigned part, parts;
} sweep;

/* Fills the scratch set for as much of the remaining range as fits, guessing again if need be. */
static rs_status next_pass(rs_builder *builder, unsigned rank, sweep *at) {
  const rs_scratch *scratch = &builder->scratch;
  uint64_t most_buckets =
      RS_MAX(FEWEST_SCRATCH_BUCKETS, builder->plan->scratch_bytes / sizeof(rs_bucket));
  most_buckets = RS_MIN(most_buckets, INT32_MAX);
  for (;; at->keys *= 2) {
    uint64_t left = RS_HASH_RANGE - at->first;
    double needed = at->keys * (double)left / RS_HASH_RANGE / (RS_BUCKET_SLOTS * SCRATCH_LOAD);
    uint64_t passes = (uint64_t)(needed / (double)most_buckets) + 1;
    uint64_t buckets = (uint64_t)(needed / (double)passes) + FEWEST_SCRATCH_BUCKETS;
    rs_status status = rs_scratch_reset(builder, buckets, at->first, (left + passes - 1) / passes);
    if (!status) status = rs_expand(builder, rank, at->part, at->parts);
    if (status) return status;
    if (scratch->overflowed) continue;
    at->first += scratch->span;
    at->keys = (double)(scratch->old_keys + scratch->new_keys + 1) * RS_HASH_RANGE / scratch->span;
    return RS_OK;
  }
}

/* Makes room for the scratch set's new keys, and for those expected from later passes. */
static bool reserve_keys(rs_builder *builder, rs_pages *keys, uint64_t held) {
  const rs_scratch *scratch = &builder->scratch;
  if (keys->bytes > (held + scratch->new_keys) * sizeof(rs_perm)) return true;
  double passes_left = (double)(RS_HASH_RANGE - scratch->first) / scratch->span;
  uint64_t room = held + (uint64_t)(1.01 * passes_left * (double)scratch->new_keys) + 512;
  rs_pages larger;
  if (!rs_pages_allocate(builder, &larger, room * sizeof(rs_perm))) return false;
  if (held) memcpy(larger.start, keys->start, held * sizeof(rs_perm));
  rs_pages_free(builder, keys);
  *keys = larger;
  return true;
}

static rs_status add_exact_level(rs_builder *builder, unsigned rank, double expected_keys) {
  rs_level *level = &builder->header->levels[rank];
  rs_pages keys = {0};
  rs_status status = RS_OK;
  sweep at = {rs_count_candidates(builder, rank) ? 0 : RS_HASH_RANGE, expected_keys, 0, 1};
  while (!status && at.first < RS_HASH_RANGE) {
    status = next_pass(builder, rank, &at);
    if (!status && !reserve_keys(builder, &keys, level->classes)) status = RS_NO_MEMORY;
    if (!status)
      level->classes +=
          rs_collect_new_keys(&builder->scratch, (rs_perm *)keys.start + level->classes);
  }
  rs_pages_free(builder, &builder->scratch.pages);
  if (!status) status = rs_make_set(builder, rank, &keys);
  rs_pages_free(builder, &keys);
  builder->header->depth = builder->header->exact_depth = rank;
  return status;
}

/* The last level is counted exactly, but only the filter remembers it. Where it takes several
 * passes, it is split into parts before ranges of hashes: a candidate's part is known without its
 * costly key. */
static rs_status add_filtered_level(rs_builder *builder, unsigned rank, double expected_keys) {
  unsigned parts = 1;
  while (parts < MOST_PARTS && !builder->gates.model.free_affine &&
         expected_keys * sizeof(rs_perm) / SCRATCH_LOAD >
             (double)builder->plan->scratch_bytes * parts)
    parts *= 2;
  rs_status status = RS_OK;
  for (unsigned part = 0; part < parts; part++) {
    sweep at = {0, expected_keys / parts, part, parts};
    while (!status && at.first < RS_HASH_RANGE && !(status = next_pass(builder, rank, &at))) {
      if (!builder->filter.blocks && !rs_make_filter(builder, (uint64_t)(at.keys * parts)))
        return RS_NO_MEMORY;
      builder->header->levels[rank].classes += builder->scratch.new_keys;
      status = rs_filter_scratch(builder, rank);
    }
  }
  rs_pages_free(builder, &builder->scratch.pages);
  builder->header->depth = rank;
  return status;
}

/* New classes for each candidate fall slowly from level to level, so the last ones predict. */
static uint64_t expected_classes(const rs_builder *builder, unsigned rank) {
  double yield = 1;
  for (unsigned earlier = 1; earlier < rank; earlier++) {
    uint64_t candidates = rs_count_candidates(builder, earlier);
    if (candidates) yield = (double)builder->header->levels[earlier].classes / (double)candidates;
  }
  return (uint64_t)(yield * (double)rs_count_candidates(builder, rank));
}

static int longest_step(const rs_gates *gates) {
  int longest = 0;
  for (unsigned i = 0; i < gates->model.generator_count; i++)
    longest = RS_MAX(longest, rs_rank_step(gates, i, true));
  return longest;
}

static rs_status grow(rs_builder *builder) {
  const rs_plan *plan = builder->plan;
  rs_header *header = builder->header;
  rs_perm identity = RS_IDENTITY;
  header->levels[0].classes = 1;
  rs_status status = rs_make_set(builder, 0, &(rs_pages){&identity, sizeof identity});
  uint64_t classes = 1;
  unsigned last_filled = 0;
  for (unsigned rank = 1; !status; rank++) {
    if ((int)(rank - last_filled) > longest_step(&builder->gates)) {
      header->complete = true;
      header->depth = header->exact_depth = last_filled;
      memset(&header->levels[last_filled + 1], 0, (rank - 1 - last_filled) * sizeof(rs_level));
      break;
    }
    if (rank > RS_MIN(plan->depth, RS_MAX_DEPTH)) break;
    uint64_t expected = expected_classes(builder, rank), total = classes + expected;
    if (total > plan->most_classes) break;
    builder->control->level = rank;
    builder->control->level_done = 0;
    if (expected &&
        (total > plan->exact_classes || (rank == plan->depth && expected > plan->top_classes)))
      return add_filtered_level(builder, rank, (double)total);
    status = add_exact_level(builder, rank, (double)total);
    classes += header->levels[rank].classes;
    if (header->levels[rank].classes) last_filled = rank;
  }
  return status ? status : rs_filter_sets(builder);
}

rs_status rs_build(const rs_model *model, const rs_plan *plan, const rs_kernel *kernel,
                   rs_control *control, int file, rs_header *header) {
  rs_builder *builder = calloc(1, sizeof *builder);
  if (!builder) return RS_NO_MEMORY;
  memset(header, 0, sizeof *header);
  memcpy(header->magic, RS_MAGIC, sizeof header->magic);
  header->version = RS_FORMAT_VERSION;
  header->model = *model;
  builder->plan = plan;
  builder->kernel = rs_kernel_for(model, kernel);
  builder->control = control;
  builder->header = header;
  rs_status status = rs_gates_init(&builder->gates, model) ? grow(builder) : RS_BAD_MODEL;
  if (!status && plan->floors && !header->complete) status = rs_make_floors(builder);
  if (!status) status = rs_write_sections(builder, file);
  int cause = errno;
  for (unsigned rank = 0; rank <= RS_MAX_DEPTH; rank++)
    rs_pages_free(builder, &builder->sets[rank]);
  rs_pages_free(builder, &builder->filter_pages);
  rs_pages_free(builder, &builder->floors);
  rs_pages_free(builder, &builder->scratch.pages);
  free(builder);
  errno = cause;
  return status;
}
