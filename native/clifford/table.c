#include "clifford.h"
#include "floors.h"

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
  if (table->linear && gaps) {
    uint32_t flags = rs_flag_count(table->qubits);
    if (!rs_section_fits(header, header->floors_offset, flags, 1)) return RS_DAMAGED;
    table->floors = table->file->bytes + header->floors_offset;
    rs_check_part(table->file, table->floors, flags);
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

bool rs_passes_floors(const rs_clifford_table *table, const rs_tableau *map, int rank) {
  return !table->floors ||
         rs_floors_allow(table->floors, rs_matrices_of(map, &table->shape), table->qubits, rank);
}
