#include "table.h"

#include <stdlib.h>
#include <string.h>

static rs_status read_header(rs_affine_table *table) {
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
  return RS_OK;
}

rs_status rs_affine_open(int descriptor, const rs_kernel *kernel, bool huge_pages,
                         rs_control *control, rs_affine_table **opened) {
  rs_affine_table *table = calloc(1, sizeof *table);
  if (!table) return RS_NO_MEMORY;
  rs_status status = rs_file_open(descriptor, huge_pages, &table->file);
  if (!status) status = read_header(table);
  if (!status) status = rs_check_whole(table->file, control);
  if (status) {
    rs_affine_close(table);
    return status;
  }
  table->spectrum = rs_spectrum_for(kernel);
  table->conjugates = rs_all_conjugates();
  table->grades = rs_all_grades();
  *opened = table;
  return RS_OK;
}

void rs_affine_close(rs_affine_table *table) {
  if (table->file) rs_file_close(table->file);
  free(table);
}
