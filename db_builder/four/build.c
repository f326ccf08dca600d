/* Grows the table rank by rank, and lays its sections out in the file. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "builder.h"

static int longest_step(const rs_gates *gates) {
  int longest = 0;
  for (unsigned i = 0; i < gates->model.generator_count; i++)
    longest = RS_MAX(longest, rs_rank_step(gates, i, true));
  return longest;
}

static rs_status grow(rs_builder *builder) {
  const rs_plan *plan = builder->plan;
  rs_header *header = builder->header;
  rs_status status = rs_add_identity(builder);
  uint64_t classes = 1;
  unsigned last_filled = 0;
  for (unsigned rank = 1; !status; rank++) {
    if ((int)(rank - last_filled) > longest_step(&builder->gates)) {
      header->complete = true;
      header->depth = header->exact_depth = header->counted_depth = last_filled;
      memset(&header->levels[last_filled + 1], 0, (rank - 1 - last_filled) * sizeof(rs_level));
      break;
    }
    if (rank > RS_MIN(plan->depth, RS_MAX_DEPTH)) break;
    uint64_t expected = rs_expected_classes(builder, rank), total = classes + expected;
    if (total > plan->most_classes) break;
    rs_begin_phase(&builder->output, RS_LEVELS, rank);
    if (expected &&
        (total > plan->exact_classes || (rank == plan->depth && expected > plan->top_classes)))
      return rs_add_filtered_level(builder, rank);
    status = rs_add_exact_level(builder, rank);
    classes += header->levels[rank].classes;
    if (header->levels[rank].classes) last_filled = rank;
  }
  return status ? status : rs_filter_sets(builder);
}

static rs_status add_exact_levels(rs_builder *builder, unsigned depth) {
  rs_status status = rs_add_identity(builder);
  for (unsigned rank = 1; rank <= depth && !status; rank++) {
    rs_begin_phase(&builder->output, RS_LEVELS, rank);
    status = rs_add_exact_level(builder, rank);
  }
  return status;
}

static rs_status write_sets(rs_builder *builder) {
  rs_status status = RS_OK;
  for (unsigned rank = 0; rank <= builder->header->exact_depth && !status; rank++)
    status = rs_append_pages(&builder->output, &builder->sets[rank],
                             &builder->header->levels[rank].set_offset);
  return status;
}

static rs_status build_with_filter(rs_builder *builder) {
  rs_header *header = builder->header;
  rs_status status = grow(builder);
  if (!status && builder->plan->floors && !header->complete) {
    status = rs_make_floors(builder);
    if (!status)
      status = rs_append_pages(&builder->output, &builder->floors, &header->floors_offset);
  } else if (!status && !header->model.free_affine) {
    status = rs_write_lists(builder);
  }
  if (!status) status = write_sets(builder);
  rs_filter filter = builder->filter;
  header->filter_blocks = filter.block_count;
  header->coarse_words = filter.coarse_words;
  if (!status)
    status = rs_append(&builder->output, filter.blocks, filter.block_count * sizeof(rs_block),
                       &header->filter_offset);
  if (!status && filter.coarse)
    status = rs_append(&builder->output, filter.coarse, filter.coarse_words * sizeof(uint64_t),
                       &header->coarse_offset);
  return status ? status : rs_write_checksums_and_header(&builder->output);
}

static rs_status build_with_ladder(rs_builder *builder) {
  unsigned depth = builder->plan->depth, rungs = builder->plan->rung_count;
  if (!builder->gates.are_plain || rungs < 2 || rungs > RS_MIN(RS_MAX_RUNGS, depth))
    return RS_BAD_MODEL;
  rs_status status = add_exact_levels(builder, RS_MAX(depth + 1 - rungs, depth - 2));
  if (!status) status = rs_write_ladder(builder);
  if (!status) status = rs_write_lists(builder);
  if (!status) status = write_sets(builder);
  return status ? status : rs_write_checksums_and_header(&builder->output);
}

static rs_status follow_plan(rs_builder *builder) {
  const rs_plan *plan = builder->plan;
  if (!plan->rung_count) return build_with_filter(builder);
  if (plan->depth < 1 || plan->depth > RS_MAX_DEPTH) return RS_BAD_MODEL;
  return build_with_ladder(builder);
}

rs_status rs_build(const rs_model *model, const rs_plan *plan, rs_isa isa, rs_control *control,
                   int file, rs_header *header) {
  rs_builder *builder = calloc(1, sizeof *builder);
  if (!builder) return RS_NO_MEMORY;
  rs_begin_header(header, RS_FOUR_WIRES, sizeof(rs_perm), plan->pinned);
  header->model = *model;
  builder->output = (rs_output){control, header, plan->memory_bytes, 0, file};
  builder->plan = plan;
  builder->kernel = rs_kernel_for(model, isa);
  builder->control = control;
  builder->header = header;
  rs_status status = rs_gates_init(&builder->gates, model) ? follow_plan(builder) : RS_BAD_MODEL;
  int cause = errno;
  for (unsigned rank = 0; rank <= RS_MAX_DEPTH; rank++)
    rs_pages_free(&builder->output, &builder->sets[rank]);
  rs_pages_free(&builder->output, &builder->filter_pages);
  rs_pages_free(&builder->output, &builder->floors);
  rs_pages_free(&builder->output, &builder->scratch.pages);
  free(builder);
  errno = cause;
  return status;
}
