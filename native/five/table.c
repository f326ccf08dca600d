#include "five.h"

static bool lists_are_sound(rs5_table *table) {
  const rs_header *header = &table->file->header;
  for (unsigned size = 1; size <= header->counted_depth; size++) {
    const rs_level *level = &header->levels[size];
    if (!level->list_offset) break;
    if (!rs_section_fits(header, level->list_offset, level->classes, sizeof(rs5_perm)))
      return false;
    table->listed_depth = size;
  }
  return table->listed_depth;
}

rs_status rs5_table_init(rs5_table *table, rs_isa isa, rs_control *control) {
  (void)control;
  const rs_header *header = &table->file->header;
  if (header->engine != RS_FIVE_WIRES || header->key_bytes != sizeof(rs5_perm)) return RS_FOREIGN;
  table->depth = header->depth;
  table->most_controls = header->engine_bytes[0];
  /* With a ladder from size 0, the file's own checks have covered every rung. */
  if (!rs_has_ladder(header) || header->exact_depth || table->depth > RS5_MOST_DEPTH ||
      table->most_controls >= RS5_WIRES || !lists_are_sound(table))
    return RS_DAMAGED;
  table->kernel = rs5_kernel_for(isa);
  table->kernel_name = table->kernel->name;
  rs5_library_init(&table->library, table->most_controls);
  rs5_renamings_init(&table->renamings);
  return RS_OK;
}
