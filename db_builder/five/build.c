/* Lists the classes size by size, and lays the sections out in the file. */
#include <errno.h>
#include <stdlib.h>

#include "builder.h"

/* The format has exact sets below every ladder. This one reaches down to the identity. */
static rs_status add_identity(rs5_builder *builder) {
  rs5_classes *own = &builder->levels[0];
  if (!rs_pages_allocate(&builder->output, &own->pages, sizeof(rs5_class))) return RS_NO_MEMORY;
  rs5_classes_in(own)[own->count++] = (rs5_class){RS5_IDENTITY, 1};
  rs_level *level = &builder->output.header->levels[0];
  level->classes = level->functions = level->home_buckets = level->buckets = 1;
  level->total_probes = level->longest_probe = 1;
  const rs5_perm bucket[RS_BUCKET_SLOTS] = {RS5_IDENTITY};
  return rs_append(&builder->output, bucket, sizeof bucket, &level->set_offset);
}

/* Closes the keys up in place, so this is the last use of the level. */
static rs_status write_list(rs5_builder *builder, unsigned size) {
  const rs5_classes *level = &builder->levels[size];
  rs5_perm *keys = level->pages.start;
  for (size_t i = 0; i < level->count; i++)
    memmove(keys + i, &rs5_classes_in(level)[i].key, sizeof *keys);
  return rs_append(&builder->output, keys, level->count * sizeof *keys,
                   &builder->output.header->levels[size].list_offset);
}

static rs_status follow_plan(rs5_builder *builder, const rs5_plan *plan) {
  rs_status status = add_identity(builder);
  for (unsigned size = 1; size <= plan->listed_depth && !status; size++)
    status = rs5_list_level(builder, size);
  for (unsigned size = 0; size <= plan->depth && !status; size++)
    status = rs5_write_rung(builder, size, plan->rung_words[size],
                            size == plan->depth ? plan->top_rung_bits : RS_MOST_RUNG_BITS);
  for (unsigned size = 1; size <= plan->listed_depth && !status; size++)
    status = write_list(builder, size);
  return status ? status : rs_write_checksums_and_header(&builder->output);
}

rs_status rs5_build(const rs5_plan *plan, rs_isa isa, rs_control *control, int file,
                    rs_header *header) {
  if (plan->most_controls >= RS5_WIRES || plan->depth > RS5_MOST_DEPTH || !plan->listed_depth ||
      plan->listed_depth > plan->depth || plan->listed_depth + 2 < plan->depth)
    return RS_BAD_MODEL;
  rs5_builder *builder = calloc(1, sizeof *builder);
  if (!builder) return RS_NO_MEMORY;
  rs_begin_header(header, RS_FIVE_WIRES, sizeof(rs5_perm), plan->pinned);
  header->depth = plan->depth;
  header->engine_bytes[0] = (uint8_t)plan->most_controls;
  builder->output = (rs_output){control, header, plan->memory_bytes, 0, file};
  builder->kernel = rs5_kernel_for(isa);
  rs5_library_init(&builder->library, plan->most_controls);
  rs5_renamings_init(&builder->renamings);
  rs_status status = follow_plan(builder, plan);
  int cause = errno;
  for (unsigned size = 0; size <= RS5_MOST_DEPTH; size++)
    rs_pages_free(&builder->output, &builder->levels[size].pages);
  free(builder);
  errno = cause;
  return status;
}
