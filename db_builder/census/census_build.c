#include "census_build.h"

#include <errno.h>
#include <string.h>

#include "census_builder.h"

static rs_status write_lists(rs_census_builder *builder, rs_coset_lists lists,
                             rs_stored_lists *stored) {
  stored->item_count = lists.item_count;
  rs_status status = rs_census_write(builder, lists.starts, &stored->starts_offset);
  return status ? status : rs_census_write(builder, lists.items, &stored->items_offset);
}

static rs_status write_table(rs_census_builder *builder) {
  rs_census_table *table = &builder->table;
  rs_census_layout *layout = &table->layout;
  rs_status status = rs_census_write(builder, table->keys, &layout->keys_offset);
  if (!status) status = rs_census_write(builder, table->links, &layout->links_offset);
  if (!status)
    status = rs_census_write(builder, table->representatives, &layout->representatives_offset);
  if (!status) status = rs_census_write(builder, table->heads, &layout->heads_offset);
  if (!status) status = write_lists(builder, table->symmetric, &layout->symmetric);
  for (unsigned size = 0; size <= table->depth && !status; size++)
    status = write_lists(builder, table->ends[size], &layout->ends[size]);
  if (status) return status;
  builder->output.header->depth = table->depth;
  memcpy(builder->output.header->engine_bytes, layout, sizeof *layout);
  return rs_write_checksums_and_header(&builder->output);
}

rs_status rs_census_build(const rs_census_plan *plan, rs_isa isa, rs_control *control, int file,
                          rs_header *header) {
  if (plan->wires < 3 || plan->wires > 4 || plan->depth > RS_CENSUS_DEEPEST) return RS_BAD_MODEL;
  rs_renamer renamer;
  rs_census_builder builder = {{control, header, plan->memory_bytes, 0, file}, .renamer = &renamer};
  rs_begin_header(header, RS_CENSUS, sizeof(rs_outputs), plan->pinned);
  rs_census_group_init(&builder.table.group, plan->wires);
  rs_renamer_init(&renamer, &builder.table.group);
  builder.table.layout.wires = plan->wires;
  builder.table.pull = rs_pulling_for(isa);
  builder.table.spread = rs_spreading_for(isa);
  rs_status status = rs_link_cosets(&builder);
  if (!status) status = rs_choose_representatives(&builder);
  if (!status) status = rs_list_heads(&builder);
  if (!status) status = rs_list_symmetric(&builder);
  if (!status) status = rs_list_ends(&builder, plan->depth);
  if (!status) status = write_table(&builder);
  int cause = errno;
  for (unsigned i = 0; i < builder.held_count; i++)
    rs_pages_free(&builder.output, &builder.held[i]);
  errno = cause;
  return status;
}
