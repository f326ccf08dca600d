#include "table.h"

#include <string.h>

rs_status rs_affine_table_init(rs_affine_table *table, rs_isa isa, rs_control *control) {
  const rs_header *header = &table->file->header;
  if (header->engine != RS_AFFINE_CLASSES) return RS_FOREIGN;
  memcpy(&table->model, header->engine_bytes, sizeof table->model);
  if (!rs_has_ladder(header) || header->exact_depth || header->depth > RS_AFFINE_DEEPEST ||
      table->model.most_controls < 1 || table->model.most_controls > 4)
    return RS_DAMAGED;
  table->depth = (int)header->depth;
  for (int cost = 0; cost <= table->depth; cost++) {
    const rs_level *level = &header->levels[cost];
    if (level->rung_bits != RS_AFFINE_RUNG_BITS) return RS_DAMAGED;
    table->rungs[cost] = (rs_rung){(uint64_t *)(table->file->bytes + level->rung_offset),
                                   level->rung_words, RS_AFFINE_RUNG_BITS};
  }
  table->spectrum = rs_spectrum_for(isa);
  table->kernel_name = table->spectrum->name;
  table->conjugates = rs_all_conjugates();
  table->grades = rs_all_grades();
  return rs_check_whole(table->file, control);
}
