/* Asks a table of affine classes for products of Toffoli gates; see table/known.h. */
#include "table/known.h"

#include "affine.h"

static rs_truth_tables after_some_toffoli(const rs_affine_table *table, const rs_truth_tables *f,
                                          unsigned walk, unsigned step) {
  const rs_kind *kind = &table->conjugates->kinds[RS_TOF];
  const rs_flat *flat = &kind->flats[rs_walk_choice(walk, 2 * step, kind->count)];
  uint32_t directions = flat->directions;
  unsigned skipped = rs_walk_choice(walk, 2 * step + 1, (unsigned)__builtin_popcount(directions));
  while (skipped--) directions &= directions - 1;
  return rs_after_conjugate(f, rs_conjugate_on(flat, rs_lowest(directions)));
}

static bool holds_walk(const rs_affine_table *table, unsigned walk) {
  rs_truth_tables f = RS_INPUT_TRUTH_TABLES;
  for (int cost = 0; cost <= table->depth; cost++) {
    if (!rs_passes_affine_rung(table, &f, cost)) return false;
    if (rs_even_kinds(table->model)) f = after_some_toffoli(table, &f, walk, (unsigned)cost);
  }
  return true;
}

rs_status rs_affine_check_known(const rs_affine_table *table) {
  bool passed = true;
  for (unsigned walk = 0; walk < RS_KNOWN_WALKS && passed; walk++) passed = holds_walk(table, walk);
  return rs_known_status(table->file, passed);
}
