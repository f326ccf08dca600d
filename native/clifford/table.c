#include "clifford.h"
#include "flags.h"

rs_status rs_clifford_table_init(rs_clifford_table *table, rs_isa isa, rs_control *control) {
  (void)control;
  const rs_header *header = &table->file->header;
  table->linear = header->engine == RS_LINEAR_MAPS;
  table->qubits = header->engine_bytes[0];
  if (!table->linear && header->engine != RS_CLIFFORDS) return RS_FOREIGN;
  rs_gaps gaps = (rs_gaps)(header->engine_bytes[2] | header->engine_bytes[3] << 8);
  /* With an exact depth of 0, opening the file has made sure of a rung for every rank. */
  if (!rs_has_ladder(header) || header->exact_depth || header->depth > RS_LONGEST_PATH ||
      !rs_shape_init(&table->shape, table->qubits, gaps))
    return RS_DAMAGED;
  if (gaps) {
    rs_patterns_init(&table->patterns, &table->shape);
    uint32_t count = table->linear ? rs_flag_count(table->qubits) : table->patterns.count;
    if (!rs_section_fits(header, header->floors_offset, count, 1)) return RS_DAMAGED;
    table->floors = table->file->bytes + header->floors_offset;
    rs_check_part(table->file, table->floors, count);
  }
  table->colour = rs_colouring_for(isa);
  table->kernel_name = RS_FOR_ISA(isa, "avx2", "avx2", "portable", "portable");
  rs_alphabet_init(&table->alphabet, table->qubits, gaps, table->linear);
  return RS_OK;
}

void rs_screen_brood(const rs_clifford_table *table, rs_brood *brood, unsigned rank, bool *passed) {
  const rs_level *level = &table->file->header.levels[rank];
  const uint64_t *words = (const uint64_t *)(table->file->bytes + level->rung_offset);
  uint64_t places[RS_BROOD_ROOM], bits[RS_BROOD_ROOM];
  unsigned count = brood->count;
  table->colour(brood, &table->shape);
  for (unsigned i = 0; i < count; i++) {
    uint64_t fingerprint = rs_child_fingerprint(brood, i);
    places[i] = rs_place(fingerprint, level->rung_words);
    bits[i] = rs_fingerprint_bits(fingerprint);
    __builtin_prefetch(words + places[i]);
  }
  for (unsigned i = 0; i < count; i++) passed[i] = !(bits[i] & ~words[places[i]]);
  rs_check_rung(table->file, rank, places, count);
}

static int floor_of_flags(const rs_clifford_table *table, rs_columns x, rs_columns z) {
  const uint8_t *floors = table->floors;
  return floors[rs_flag_number(x, table->qubits)] + floors[rs_flag_number(z, table->qubits)];
}

bool rs_passes_floors(const rs_clifford_table *table, const rs_tableau *tableau, int rank) {
  if (!table->floors) return true;
  const rs_patterns *patterns = &table->patterns;
  if (!table->linear)
    return table->floors[rs_pattern_number(patterns, rs_pivots_of(patterns, tableau))] <= rank;
  /* The inverse costs the same, and its x rows are the transposed z rows. */
  rs_matrices both = rs_matrices_of(tableau, &table->shape);
  return floor_of_flags(table, both.x, both.z) <= rank &&
         floor_of_flags(table, rs_transposed(both.z), rs_transposed(both.x)) <= rank;
}
