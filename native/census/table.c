#include <string.h>

#include "walk.h"

#define MOST_HEADS (1u << 20)

/* NULL unless the section lies within the file. */
static const void *section(const rs_file *file, uint64_t offset, uint64_t count, size_t size) {
  return rs_section_fits(&file->header, offset, count, size) ? file->bytes + offset : NULL;
}

static bool find_lists(const rs_census_table *table, rs_stored_lists stored,
                       rs_coset_lists *lists) {
  lists->item_count = (uint32_t)stored.item_count;
  lists->starts = section(table->file, stored.starts_offset, (uint64_t)table->layout.cosets + 1, 4);
  lists->items =
      section(table->file, stored.items_offset, (uint64_t)lists->item_count + RS_PULLED_AT_ONCE, 4);
  return lists->starts && lists->items;
}

static bool find_sections(rs_census_table *table) {
  const rs_census_layout *layout = &table->layout;
  const rs_file *file = table->file;
  uint32_t heads = 1;
  for (unsigned size = 0; size <= RS_LONGEST_HEAD; heads = layout->heads_up_to[size++])
    if (layout->heads_up_to[size] < heads || layout->heads_up_to[size] > MOST_HEADS) return false;
  table->keys = section(file, layout->keys_offset, layout->cosets, sizeof(rs_outputs));
  table->links =
      section(file, layout->links_offset, layout->cosets, RS_CENSUS_GATES * sizeof(rs_link));
  table->representatives = section(file, layout->representatives_offset,
                                   layout->representative_count, sizeof(rs_representative));
  table->heads = section(file, layout->heads_offset, heads, sizeof(rs_head));
  for (unsigned size = 0; size <= table->depth; size++)
    if (!find_lists(table, layout->ends[size], &table->ends[size])) return false;
  return table->keys && table->links && table->representatives && table->heads &&
         find_lists(table, layout->symmetric, &table->symmetric);
}

rs_status rs_census_table_init(rs_census_table *table, rs_isa isa, rs_control *control) {
  (void)control;
  const rs_header *header = &table->file->header;
  if (header->engine != RS_CENSUS) return RS_FOREIGN;
  memcpy(&table->layout, header->engine_bytes, sizeof table->layout);
  table->depth = header->depth;
  if (table->layout.wires < 3 || table->layout.wires > 4 || !table->layout.cosets ||
      table->depth > RS_CENSUS_DEEPEST || !find_sections(table))
    return RS_DAMAGED;
  rs_census_group_init(&table->group, table->layout.wires);
  table->kernel_name = rs_isa_name(isa);
  table->pull = rs_pulling_for(isa);
  table->spread = rs_spreading_for(isa);
  return RS_OK;
}
