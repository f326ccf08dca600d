/* The table of affine classes: for each cost up to its depth, a filter that holds the invariant of
 * every even function of that cost or less. */
#pragma once

#include "components.h"
#include "spectrum.h"
#include "table/file.h"

#define RS_AFFINE_DEEPEST 5
#define RS_AFFINE_RUNG_BITS RS_MOST_RUNG_BITS

/* What the header's engine_bytes hold. */
typedef struct {
  uint32_t most_controls; /* of a gate: from 1 to 4 */
} rs_affine_model;

typedef struct {
  rs_file *file;
  const char *kernel_name;
  rs_affine_model model;
  int depth;
  rs_rung rungs[RS_AFFINE_DEEPEST + 1];
  const rs_spectrum *spectrum;
  const rs_conjugates *conjugates;
  const rs_grades *grades;
} rs_affine_table;

/* Checks the whole file, which is small. */
rs_status rs_affine_table_init(rs_affine_table *table, rs_isa isa, rs_control *control);

/* How many kinds of conjugate, from the first on, the model's even circuits need. */
static inline unsigned rs_even_kinds(rs_affine_model model) {
  return RS_MIN(model.most_controls - 1, (unsigned)RS_TOF5);
}

/* The word of a rung that holds an invariant, and its bits there. */
static inline uint64_t *rs_affine_word(rs_rung rung, uint64_t invariant, uint64_t *bits) {
  uint64_t hash = rs_hash(invariant);
  *bits = RS_RUNG_BITS(UINT64_C(1), hash ^ hash >> 32, (unsigned)RS_AFFINE_RUNG_BITS);
  return rung.words + rs_place(hash, rung.count);
}

static inline bool rs_passes_affine_rung(const rs_affine_table *table, const rs_truth_tables *f,
                                         int cost) {
  uint64_t bits, invariant = table->spectrum->invariant(f, NULL);
  uint64_t word = *rs_affine_word(table->rungs[cost], invariant, &bits);
  return (word & bits) == bits;
}
