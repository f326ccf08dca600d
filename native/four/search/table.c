#include "table.h"

static bool suits_the_search(const rs_header *header, const rs_gates *gates) {
  unsigned inexact = header->depth - header->exact_depth;
  if (rs_has_ladder(header))
    return gates->are_plain && header->exact_depth && inexact && inexact < RS_MAX_RUNGS &&
           !header->complete && !header->floors_offset;
  if (header->model.free_affine && (header->coarse_offset || header->floors_offset)) return false;
  return inexact <= 1 &&
         (!header->floors_offset || rs_section_fits(header, header->floors_offset, RS_COSETS, 1));
}

rs_status rs_table_init(rs_table *table, rs_isa isa, rs_control *control) {
  const rs_header *header = table->header = &table->file->header;
  const uint8_t *bytes = table->file->bytes;
  if (header->engine != RS_FOUR_WIRES || header->key_bytes != sizeof(rs_perm)) return RS_FOREIGN;
  if (!rs_gates_init(&table->gates, &header->model) || !suits_the_search(header, &table->gates))
    return RS_DAMAGED;
  table->kernel = rs_kernel_for(&header->model, isa);
  table->kernel_name = table->kernel->name;
  if (rs_has_ladder(header)) return RS_OK;
  table->filter.blocks = (rs_block *)(bytes + header->filter_offset);
  table->filter.block_count = header->filter_blocks;
  if (header->coarse_offset) {
    table->filter.coarse = (uint64_t *)(bytes + header->coarse_offset);
    table->filter.coarse_words = header->coarse_words;
  }
  if (header->floors_offset) table->floors = bytes + header->floors_offset;
  return rs_check_whole(table->file, control);
}
