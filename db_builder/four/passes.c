/* Finds the keys of a new rank, in as many passes as the scratch memory demands. */
#include "builder.h"

#define SLOTS_PER_TASK 65536
#define VISITS_SHARE 0.75 /* of the time, roughly */
#define SCRATCH_LOAD 0.82
#define MOST_PARTS 4 /* more would differ too much in size */
#define FEWEST_SCRATCH_BUCKETS 16

/* Where the next pass begins, and how many keys the whole range of hashes is thought to hold. */
typedef struct {
  uint64_t first;
  double keys;
  double weight; /* of this work in the progress shown */
  unsigned part, parts;
} sweep;

static double share_of(const rs_scratch *scratch, const sweep *at) {
  return (double)scratch->span / RS_HASH_RANGE / at->parts;
}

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
    if (!status)
      status = rs_expand(builder, rank, at->part, at->parts, share_of(scratch, at) * at->weight);
    if (status) return status;
    if (scratch->overflowed) continue;
    at->first += scratch->span;
    at->keys = (double)(scratch->old_keys + scratch->new_keys + 1) * RS_HASH_RANGE / scratch->span;
    return RS_OK;
  }
}

/* New classes for each candidate fall slowly from level to level, so the last ones predict. */
uint64_t rs_expected_classes(const rs_builder *builder, unsigned rank) {
  double yield = 1;
  for (unsigned earlier = 1; earlier < rank; earlier++) {
    uint64_t candidates = rs_count_candidates(builder, earlier);
    if (candidates) yield = (double)builder->header->levels[earlier].classes / (double)candidates;
  }
  return (uint64_t)(yield * (double)rs_count_candidates(builder, rank));
}

/* Parts come before ranges of hashes, since a candidate's part is known without its costly key. */
static unsigned count_parts(const rs_builder *builder, double keys) {
  unsigned parts = 1;
  while (parts < MOST_PARTS && !builder->gates.model.free_affine &&
         keys * sizeof(rs_perm) / SCRATCH_LOAD > (double)builder->plan->scratch_bytes * parts)
    parts *= 2;
  return parts;
}

static rs_status run_passes(rs_builder *builder, unsigned rank, bool in_hash_order, double weight,
                            rs_pass_visitor *visit, void *job) {
  if (!rs_count_candidates(builder, rank)) return RS_OK;
  double keys = (double)rs_expected_classes(builder, rank), done = 0;
  for (unsigned earlier = 0; earlier < rank; earlier++)
    keys += (double)builder->header->levels[earlier].classes;
  unsigned parts = in_hash_order ? 1 : count_parts(builder, keys);
  rs_status status = RS_OK;
  for (unsigned part = 0; part < parts; part++) {
    sweep at = {0, keys / parts, weight, part, parts};
    while (!status && at.first < RS_HASH_RANGE && !(status = next_pass(builder, rank, &at))) {
      double share = share_of(&builder->scratch, &at);
      builder->header->levels[rank].classes += builder->scratch.new_keys;
      status = visit(builder, rank, share, job);
      builder->control->level_done = done += share;
    }
  }
  rs_pages_free(&builder->output, &builder->scratch.pages);
  builder->header->counted_depth = rank;
  return status;
}

rs_status rs_run_passes(rs_builder *builder, unsigned rank, bool in_hash_order,
                        rs_pass_visitor *visit, void *job) {
  return run_passes(builder, rank, in_hash_order, 1, visit, job);
}

typedef struct {
  rs_builder *builder;
  rs_level *level;
  rs_key_visitor *visit;
  void *job;
  double weight, progress_per_task;
} stream;

static void stream_some(void *argument, uint64_t task, unsigned worker) {
  stream *job = argument;
  const rs_scratch *scratch = &job->builder->scratch;
  const rs_perm *slots = scratch->pages.start;
  uint64_t at = task * SLOTS_PER_TASK, end = RS_MIN(at + SLOTS_PER_TASK, scratch->slots);
  while (at < end) {
    rs_perm keys[2 * RS_KEYS_AT_ONCE];
    size_t count = 0;
    for (; at < end && count < RS_KEYS_AT_ONCE; at++) {
      keys[count] = slots[at];
      count += (slots[at] != 0) & !rs_is_old(slots[at]);
    }
    RS_FETCH_ADD(job->level->functions, rs_count_functions(job->builder, keys, count));
    job->visit(job->job, keys, count, worker);
  }
  rs_control *control = job->builder->control;
  if (worker == 0) control->level_done += job->progress_per_task * control->threads;
}

static rs_status stream_pass(rs_builder *builder, unsigned rank, double share, void *argument) {
  stream *job = argument;
  uint64_t tasks = (builder->scratch.slots + SLOTS_PER_TASK - 1) / SLOTS_PER_TASK;
  job->level = &builder->header->levels[rank];
  job->progress_per_task = job->weight * share / (double)tasks;
  return rs_run_tasks(builder->control, tasks, stream_some, job);
}

rs_status rs_stream_level(rs_builder *builder, unsigned rank, rs_key_visitor *visit, void *job) {
  stream all = {builder, NULL, visit, job, VISITS_SHARE, 0};
  return run_passes(builder, rank, false, 1 - all.weight, stream_pass, &all);
}
