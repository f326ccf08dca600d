/* Fills the filter, from the scratch set or from the finished sets. */
#include "builder.h"

#define BLOCKS_PER_TASK 16384
#define BUFFERED 512

static bool make_filter(rs_builder *builder, uint64_t classes) {
  uint64_t blocks = classes * builder->plan->filter_bits / (8 * sizeof(rs_block)) + 1;
  /* A fingerprint is not the same across a free-affine class. */
  bool has_coarse = builder->plan->coarse_bits && !builder->gates.model.free_affine;
  uint64_t words = has_coarse ? classes * builder->plan->coarse_bits / 64 + 1 : 0;
  size_t bytes = blocks * sizeof(rs_block) + words * sizeof(uint64_t);
  if (RS_MAX(blocks, words) > UINT32_MAX ||
      !rs_pages_allocate(&builder->output, &builder->filter_pages, bytes))
    return false;
  rs_block *start = builder->filter_pages.start;
  builder->filter = (rs_filter){start, blocks, words ? (void *)(start + blocks) : NULL, words};
  return true;
}

/* The least top half of a hash that falls in this block or a later one. */
static uint64_t block_start(rs_filter filter, uint64_t block) {
  return ((RS_MIN(block, filter.block_count) << 32) + filter.block_count - 1) / filter.block_count;
}

typedef struct {
  rs_builder *builder;
  rs_level *level;
} sweep;

/* Each task owns a run of blocks, so no two threads write to one. */
static void sweep_part(void *argument, uint64_t task, unsigned worker) {
  sweep *job = argument;
  const rs_builder *builder = job->builder;
  const rs_scratch *scratch = &builder->scratch;
  uint64_t first = RS_MAX(block_start(builder->filter, task * BLOCKS_PER_TASK), scratch->first);
  uint64_t end = RS_MIN(block_start(builder->filter, (task + 1) * BLOCKS_PER_TASK),
                        scratch->first + scratch->span);
  if (first >= end) return;
  const rs_perm *slots = scratch->pages.start;
  uint64_t at = rs_scratch_home_slot(scratch, first << 32);
  uint64_t stop = rs_scratch_home_slot(scratch, (end - 1) << 32);
  /* Keys of the last home may have spilled as far as the next empty slot. */
  while (stop < scratch->slots && slots[stop]) stop++;
  uint64_t functions = 0;
  while (at < stop) {
    rs_perm keys[BUFFERED], new_keys[BUFFERED];
    size_t count = 0, new_count = 0;
    for (uint64_t pause = RS_MIN(stop, at + BUFFERED); at < pause; at++) {
      bool is_old = rs_is_old(slots[at]);
      rs_perm key = keys[count] = new_keys[new_count] = slots[at] ^ is_old;
      bool is_mine = (key != 0) & ((rs_hash(key) >> 32) - first < end - first);
      count += is_mine;
      new_count += is_mine & !is_old;
    }
    builder->kernel->add_to_filter(builder->filter, keys, count);
    functions += rs_count_functions(builder, new_keys, new_count);
  }
  RS_FETCH_ADD(job->level->functions, functions);
  (void)worker;
}

static rs_status filter_scratch(rs_builder *builder, unsigned rank, double share, void *unused) {
  double keys = (double)(builder->scratch.old_keys + builder->scratch.new_keys + 1) / share;
  if (!builder->filter.blocks && !make_filter(builder, (uint64_t)keys)) return RS_NO_MEMORY;
  (void)unused;
  sweep job = {builder, &builder->header->levels[rank]};
  uint64_t tasks = (builder->filter.block_count + BLOCKS_PER_TASK - 1) / BLOCKS_PER_TASK;
  return rs_run_tasks(builder->control, tasks, sweep_part, &job);
}

rs_status rs_add_filtered_level(rs_builder *builder, unsigned rank) {
  builder->header->depth = rank;
  return rs_run_passes(builder, rank, false, filter_scratch, NULL);
}

rs_status rs_filter_sets(rs_builder *builder) {
  const rs_header *header = builder->header;
  uint64_t classes = 0;
  for (unsigned rank = 0; rank <= header->depth; rank++) classes += header->levels[rank].classes;
  if (!make_filter(builder, classes)) return RS_NO_MEMORY;
  for (unsigned rank = 0; rank <= header->depth; rank++) {
    const rs_level *level = &header->levels[rank];
    for (uint64_t at = 0; at < level->buckets; at += BUFFERED / RS_BUCKET_SLOTS) {
      rs_perm keys[BUFFERED];
      size_t count = rs_set_keys(rs_built_set(builder, rank), at, BUFFERED / RS_BUCKET_SLOTS, keys);
      builder->kernel->add_to_filter(builder->filter, keys, count);
    }
    rs_status status = rs_check(builder->control, 0);
    if (status) return status;
  }
  return RS_OK;
}
