/* One pass over the earlier levels: puts a generator in front of every key and of its inverse.
 *
 * That reaches a renaming of each function of the new rank, and so reaches each class both through
 * its key and through the key's inverse. The kernel keeps only the first, halving the inserts. */
#include "builder.h"

#define CHUNK_BUCKETS 64
#define CHUNK_KEYS (CHUNK_BUCKETS * RS_BUCKET_SLOTS)

typedef struct {
  rs_builder *builder;
  unsigned rank, source, part, parts;
  rs_bins bins;
  bool keys_are_old;
  double progress_per_task;
} pass;

static uint64_t chunks_of(const rs_builder *builder, unsigned level) {
  return (builder->header->levels[level].buckets + CHUNK_BUCKETS - 1) / CHUNK_BUCKETS;
}

static size_t read_chunk(const pass *job, uint64_t chunk, rs_perm *keys) {
  rs_set set = rs_built_set(job->builder, job->source);
  return rs_set_keys(set, chunk * CHUNK_BUCKETS, CHUNK_BUCKETS, keys);
}

static size_t keep_own_part(const pass *job, rs_perm *functions, size_t count) {
  if (job->parts == 1) return count;
  return job->builder->kernel->keep_part(functions, count, job->part, job->parts);
}

static void deliver(void *argument, uint64_t region, const rs_perm *keys, size_t count) {
  pass *job = argument;
  rs_scratch_add(&job->builder->scratch, region, keys, count, job->keys_are_old);
}

static void add_to_bins(pass *job, const rs_perm *keys, size_t count, unsigned worker) {
  const rs_scratch *scratch = &job->builder->scratch;
  const rs_scratch layout = {.first = scratch->first, .scale = scratch->scale};
  const rs_bins shape = job->bins;
  for (size_t i = 0; i < count; i++) {
    uint64_t region = rs_scratch_place(&layout, rs_hash(keys[i])) / RS_REGION_BUCKETS;
    rs_bins_put(&job->bins, &shape, worker, region, keys[i]);
  }
}

static void add_old_chunk(void *argument, uint64_t chunk, unsigned worker) {
  pass *job = argument;
  const rs_scratch *scratch = &job->builder->scratch;
  rs_perm keys[CHUNK_KEYS];
  size_t count = keep_own_part(job, keys, read_chunk(job, chunk, keys)), kept = 0;
  for (size_t i = 0; i < count; i++)
    if ((rs_hash(keys[i]) >> 32) - scratch->first < scratch->span) keys[kept++] = keys[i];
  add_to_bins(job, keys, kept, worker);
}

/* Applies each generator that lifts these functions to the new rank. */
static void lift(pass *job, rs_perm *functions, size_t count, bool are_odd, unsigned worker) {
  const rs_builder *builder = job->builder;
  const rs_gates *gates = &builder->gates;
  rs_perm candidates[2 * CHUNK_KEYS], keys[2 * CHUNK_KEYS];
  if (!gates->model.free_affine) {
    builder->kernel->invert(functions, count, functions + count);
    count *= 2;
  }
  for (unsigned i = 0; i < gates->model.generator_count; i++) {
    if (rs_rank_step(gates, i, are_odd) != (int)(job->rank - job->source)) continue;
    builder->kernel->compose(RS_IDENTITY, functions, gates->model.generators[i], count, candidates);
    size_t kept = builder->kernel->select(&gates->symmetries, candidates,
                                          keep_own_part(job, candidates, count),
                                          builder->scratch.first, builder->scratch.span, keys);
    add_to_bins(job, keys, kept, worker);
  }
}

static unsigned count_lifting(const rs_gates *gates, unsigned step, bool from_odd) {
  unsigned count = 0;
  for (unsigned i = 0; i < gates->model.generator_count; i++)
    count += rs_rank_step(gates, i, from_odd) == (int)step;
  return count;
}

static void expand_chunk(void *argument, uint64_t chunk, unsigned worker) {
  pass *job = argument;
  rs_builder *builder = job->builder;
  if (RS_LOAD(builder->scratch.overflowed)) return;
  rs_perm keys[2 * CHUNK_KEYS], odd_keys[2 * CHUNK_KEYS];
  size_t count = read_chunk(job, chunk, keys), odds = 0;
  if (builder->gates.model.odd_discount) {
    for (size_t i = 0; i < count; i++) {
      rs_perm key = keys[i - odds] = odd_keys[odds] = keys[i];
      odds += rs_is_odd(key);
    }
    lift(job, odd_keys, odds, true, worker);
  }
  lift(job, keys, count - odds, false, worker);
  if (worker == 0)
    builder->control->level_done += job->progress_per_task * builder->control->threads;
}

static uint64_t candidates_from(const rs_builder *builder, unsigned source, unsigned rank) {
  const rs_gates *gates = &builder->gates;
  return builder->header->levels[source].classes *
         (count_lifting(gates, rank - source, false) + count_lifting(gates, rank - source, true));
}

uint64_t rs_count_candidates(const rs_builder *builder, unsigned rank) {
  uint64_t candidates = 0;
  for (unsigned source = 0; source < rank; source++)
    candidates += candidates_from(builder, source, rank);
  return candidates;
}

rs_status rs_expand(rs_builder *builder, unsigned rank, unsigned part, unsigned parts,
                    double progress) {
  pass job = {.builder = builder, .rank = rank, .part = part, .parts = parts};
  job.bins = (rs_bins){builder, builder->scratch.regions, RS_MOST_WORDS_PER_BIN, .deliver = deliver,
                       .job = &job};
  if (!rs_bins_open(&job.bins)) return RS_NO_MEMORY;
  job.keys_are_old = true;
  rs_status status = RS_OK;
  for (job.source = 0; job.source < rank && !status; job.source++)
    status = rs_run_tasks(builder->control, chunks_of(builder, job.source), add_old_chunk, &job);
  if (!status) status = rs_bins_empty(&job.bins);
  job.keys_are_old = false;

  double progress_per_candidate = progress / (double)rs_count_candidates(builder, rank);
  for (job.source = 0; job.source < rank && !status; job.source++) {
    uint64_t candidates = candidates_from(builder, job.source, rank);
    uint64_t chunks = chunks_of(builder, job.source);
    job.progress_per_task = progress_per_candidate * (double)candidates / (double)chunks;
    if (candidates) status = rs_run_tasks(builder->control, chunks, expand_chunk, &job);
  }
  if (!status) status = rs_bins_empty(&job.bins);
  rs_bins_close(&job.bins);
  return status;
}
