/* Fills the rungs of a ladder.
 *
 * A filter needs no telling of new from old, so a rung is simply given every neighbour of the rank
 * below. Those reach each class both ways round, and the kernel keeps one, halving the inserts. */
#include "builder.h"

#define CHUNK_BUCKETS (RS_KEYS_AT_ONCE / RS_BUCKET_SLOTS)
#define MOST_REGIONS 256
#define REGION_WORDS_PER_SPOT 16 /* so that a small rung has small bins */
#define PREFETCH_DISTANCE 64

typedef struct {
  rs_builder *builder;
  rs_rung rung;
  rs_zones zones;
  unsigned region_shift; /* from a spot to its region */
  rs_bins bins;
  unsigned source;
  rs_key_visitor *visit;
} filling;

static void deliver(void *argument, uint64_t region, const uint64_t *spots, size_t count) {
  const rs_rung rung = ((filling *)argument)->rung;
  for (size_t i = 0; i < count; i++) {
    if (i + PREFETCH_DISTANCE < count)
      __builtin_prefetch(rung.words + (spots[i + PREFETCH_DISTANCE] >> 32), 1, 1);
    rung.words[spots[i] >> 32] |= RS_RUNG_BITS(UINT64_C(1), spots[i], rung.bits);
  }
  (void)region;
}

static void add(filling *job, const rs_perm *functions, size_t count, bool one_way,
                unsigned worker) {
  uint64_t spots[RS_BATCH];
  count = job->builder->kernel->find_spots(job->rung.count, job->zones, functions, count, one_way,
                                           spots);
  const rs_bins shape = job->bins;
  unsigned shift = job->region_shift;
  for (size_t i = 0; i < count; i++)
    rs_bins_put(&job->bins, &shape, worker, spots[i] >> shift, spots[i]);
}

static void add_keys(void *job, rs_perm *keys, size_t count, unsigned worker) {
  add(job, keys, count, false, worker);
}

static void add_keys_and_neighbours(void *argument, rs_perm *keys, size_t count, unsigned worker) {
  filling *job = argument;
  const rs_builder *builder = job->builder;
  const rs_model *model = &builder->gates.model;
  rs_perm neighbours[2 * RS_KEYS_AT_ONCE];
  add_keys(job, keys, count, worker);
  builder->kernel->invert(keys, count, keys + count);
  for (unsigned i = 0; i < model->generator_count; i++) {
    builder->kernel->compose(RS_IDENTITY, keys, model->generators[i], 2 * count, neighbours);
    add(job, neighbours, 2 * count, true, worker);
  }
}

static void add_chunk(void *argument, uint64_t chunk, unsigned worker) {
  filling *job = argument;
  rs_set set = rs_built_set(job->builder, job->source);
  rs_perm keys[2 * RS_KEYS_AT_ONCE];
  job->visit(job, keys, rs_set_keys(set, chunk * CHUNK_BUCKETS, CHUNK_BUCKETS, keys), worker);
  if (worker == 0 && job->visit == add_keys_and_neighbours)
    job->builder->control->level_done = (double)chunk * CHUNK_BUCKETS / (double)set.level->buckets;
}

static bool open_bins(filling *job) {
  uint64_t last = job->rung.count - 1;
  unsigned shift = 0;
  while (last >> shift >= MOST_REGIONS) shift++;
  job->region_shift = 32 + shift;
  uint64_t wanted = (UINT64_C(1) << shift) / REGION_WORDS_PER_SPOT;
  job->bins = (rs_bins){job->builder, (last >> shift) + 1, wanted, .deliver = deliver, .job = job};
  return rs_bins_open(&job->bins);
}

static rs_status fill(filling *job, unsigned rank) {
  rs_builder *builder = job->builder;
  unsigned held = builder->header->exact_depth;
  if (!open_bins(job)) return RS_NO_MEMORY;
  rs_status status = RS_OK;
  for (job->source = 0; job->source <= RS_MIN(rank, held) && !status; job->source++) {
    job->visit = job->source == held && rank == held + 1 ? add_keys_and_neighbours : add_keys;
    uint64_t buckets = builder->header->levels[job->source].buckets;
    status = rs_run_tasks(builder->control, (buckets + CHUNK_BUCKETS - 1) / CHUNK_BUCKETS,
                          add_chunk, job);
  }
  if (!status && rank == held + 2)
    status = rs_stream_level(builder, held + 1, add_keys_and_neighbours, job);
  if (!status) status = rs_bins_empty(&job->bins);
  rs_bins_close(&job->bins);
  return status;
}

static rs_status write_rung(rs_builder *builder, unsigned rank, rs_rung_plan plan) {
  uint64_t words = plan.words;
  unsigned bits = plan.bits;
  rs_level *level = &builder->header->levels[rank];
  rs_pages pages = {0};
  if (!words || words > UINT32_MAX || bits < 1 || bits > RS_MOST_RUNG_BITS) return RS_BAD_MODEL;
  if (plan.zones && rank < builder->plan->depth) return RS_BAD_MODEL;
  rs_begin_phase(&builder->output, RS_RUNGS, rank);
  if (!rs_pages_allocate(&builder->output, &pages, words * sizeof(uint64_t))) return RS_NO_MEMORY;
  filling job = {.builder = builder, .rung = {pages.start, words, bits}, .zones = plan.zones};
  rs_status status = fill(&job, rank);
  level->rung_words = words;
  level->rung_bits = bits;
  if (!status) status = rs_append_pages(&builder->output, &pages, &level->rung_offset);
  rs_pages_free(&builder->output, &pages);
  return status;
}

rs_status rs_write_ladder(rs_builder *builder) {
  const rs_plan *plan = builder->plan;
  unsigned lowest = plan->depth + 1 - plan->rung_count;
  rs_status status = RS_OK;
  for (unsigned i = 0; i < plan->rung_count && !status; i++)
    status = write_rung(builder, lowest + i, plan->rungs[i]);
  builder->header->depth = plan->depth;
  builder->header->exact_depth = lowest;
  builder->header->top_zones = plan->rungs[plan->rung_count - 1].zones;
  return status;
}
