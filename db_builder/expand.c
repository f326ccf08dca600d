/* One pass over the earlier levels: puts a generator in front of every key and of its inverse.
 *
 * That reaches a renaming of each function of the new rank, and so reaches each class both through
 * its key and through the key's inverse. The kernel keeps only the first, halving the inserts. */
#include "builder.h"

#define CHUNK_BUCKETS 64
#define CHUNK_KEYS (CHUNK_BUCKETS * RS_BUCKET_SLOTS)

/* Keys wait in bins by region of the scratch set. Random writes within one region need so few page
 * table entries that they run about three times as fast as writes all over several gigabytes. */
#define REGION_BUCKETS_LOG2 21
#define MOST_BIN_KEYS 65536
#define ALL_BINS_KEYS (UINT64_C(1) << 23)

typedef struct {
  rs_builder *builder;
  unsigned rank, source;
  uint64_t bin_count, bin_keys;
  rs_perm *bins; /* by worker and region: the count of keys, then the keys */
  double progress_per_task;
} pass;

static uint64_t chunks_of(const rs_builder *builder, unsigned level) {
  return (builder->header->levels[level].buckets + CHUNK_BUCKETS - 1) / CHUNK_BUCKETS;
}

static size_t read_chunk(const pass *job, uint64_t chunk, rs_perm *keys) {
  uint64_t first = chunk * CHUNK_BUCKETS;
  uint64_t left = job->builder->header->levels[job->source].buckets - first;
  const rs_bucket *buckets = job->builder->sets[job->source].start;
  return rs_gather_keys(buckets + first, RS_MIN(left, CHUNK_BUCKETS), keys);
}

static void add_old_chunk(void *argument, uint64_t chunk, unsigned worker) {
  pass *job = argument;
  rs_scratch *scratch = &job->builder->scratch;
  rs_perm keys[CHUNK_KEYS];
  size_t count = read_chunk(job, chunk, keys), kept = 0;
  for (size_t i = 0; i < count; i++)
    if ((rs_hash(keys[i]) >> 32) - scratch->first < scratch->span) keys[kept++] = keys[i];
  if (kept) rs_scratch_add(scratch, keys, kept, true);
  (void)worker;
}

static void empty_bin(void *argument, uint64_t number, unsigned worker) {
  pass *job = argument;
  rs_perm *bin = job->bins + number * (job->bin_keys + 1);
  rs_scratch_add(&job->builder->scratch, bin + 1, bin[0], false);
  bin[0] = 0;
  (void)worker;
}

static void add_new_keys(pass *job, const rs_perm *keys, size_t count, unsigned worker) {
  const rs_scratch *scratch = &job->builder->scratch;
  const rs_scratch layout = {.first = scratch->first, .scale = scratch->scale};
  uint64_t bin_keys = job->bin_keys, first_bin = worker * job->bin_count;
  rs_perm *bins = job->bins;
  for (size_t i = 0; i < count; i++) {
    uint64_t number =
        first_bin + (rs_scratch_home(&layout, rs_hash(keys[i])) >> REGION_BUCKETS_LOG2);
    rs_perm *bin = bins + number * (bin_keys + 1);
    bin[++bin[0]] = keys[i];
    if (bin[0] == bin_keys) empty_bin(job, number, worker);
  }
}

static size_t keep_parity(const rs_perm *functions, size_t count, bool odd, rs_perm *kept) {
  size_t length = 0;
  for (size_t i = 0; i < count; i++)
    if (rs_is_odd(functions[i]) == odd) kept[length++] = functions[i];
  return length;
}

/* Applies each generator that lifts these functions to the new rank. */
static void lift(pass *job, rs_perm *functions, size_t count, bool from_even, bool from_odd,
                 unsigned worker) {
  const rs_builder *builder = job->builder;
  const rs_gates *gates = &builder->gates;
  int step = (int)(job->rank - job->source);
  rs_perm candidates[2 * CHUNK_KEYS], keys[2 * CHUNK_KEYS];
  if (!gates->model.free_affine) {
    builder->kernel->invert(functions, count, functions + count);
    count *= 2;
  }
  for (unsigned i = 0; i < gates->model.generator_count; i++) {
    if ((rs_rank_step(gates, i, false) == step) != from_even ||
        (rs_rank_step(gates, i, true) == step) != from_odd)
      continue;
    builder->kernel->compose(RS_IDENTITY, functions, gates->model.generators[i], count, candidates);
    size_t kept = builder->kernel->select(&gates->symmetries, candidates, count,
                                          builder->scratch.first, builder->scratch.span, keys);
    add_new_keys(job, keys, kept, worker);
  }
}

static unsigned count_lifting(const rs_gates *gates, unsigned step, bool from_odd) {
  unsigned count = 0;
  for (unsigned i = 0; i < gates->model.generator_count; i++)
    count += rs_rank_step(gates, i, from_odd) == (int)step;
  return count;
}

static bool lifts_one_parity(const rs_gates *gates, unsigned step, bool odd) {
  for (unsigned i = 0; gates->model.odd_discount && i < gates->model.generator_count; i++)
    if (gates->is_odd[i] && rs_rank_step(gates, i, odd) == (int)step) return true;
  return false;
}

static void expand_chunk(void *argument, uint64_t chunk, unsigned worker) {
  pass *job = argument;
  rs_builder *builder = job->builder;
  if (RS_LOAD(builder->scratch.overflowed)) return;
  rs_perm keys[2 * CHUNK_KEYS], some[2 * CHUNK_KEYS];
  size_t count = read_chunk(job, chunk, keys);
  for (int odd = 0; odd < 2; odd++)
    if (lifts_one_parity(&builder->gates, job->rank - job->source, odd))
      lift(job, some, keep_parity(keys, count, odd, some), !odd, odd, worker);
  lift(job, keys, count, true, true, worker);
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

rs_status rs_expand(rs_builder *builder, unsigned rank) {
  const rs_scratch *scratch = &builder->scratch;
  pass job = {.builder = builder, .rank = rank};
  job.bin_count = (scratch->home_buckets >> REGION_BUCKETS_LOG2) + 1;
  uint64_t all_bins = job.bin_count * builder->control->threads;
  job.bin_keys = RS_MAX(64, RS_MIN(MOST_BIN_KEYS, ALL_BINS_KEYS / all_bins));
  rs_pages bins;
  if (!rs_pages_allocate(builder, &bins, all_bins * (job.bin_keys + 1) * sizeof(rs_perm)))
    return RS_NO_MEMORY;
  job.bins = bins.start;

  rs_status status = RS_OK;
  for (job.source = 0; job.source < rank && !status; job.source++)
    status = rs_run_tasks(builder, chunks_of(builder, job.source), add_old_chunk, &job);
  builder->control->level_done = (double)scratch->first / RS_HASH_RANGE;
  double progress_per_candidate =
      (double)scratch->span / RS_HASH_RANGE / (double)rs_count_candidates(builder, rank);
  for (job.source = 0; job.source < rank && !status; job.source++) {
    uint64_t candidates = candidates_from(builder, job.source, rank);
    uint64_t chunks = chunks_of(builder, job.source);
    job.progress_per_task = progress_per_candidate * (double)candidates / (double)chunks;
    if (candidates) status = rs_run_tasks(builder, chunks, expand_chunk, &job);
  }
  if (!status) status = rs_run_tasks(builder, all_bins, empty_bin, &job);
  rs_pages_free(builder, &bins);
  return status;
}
