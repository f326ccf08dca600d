/* Asks a table of five wires for products of its gates; see table/known.h. */
#include "table/known.h"

#include "ladder.h"

static bool holds_walk(const rs5_table *table, unsigned walk) {
  const rs5_library *library = &table->library;
  rs5_pair f = RS5_NO_GATES;
  for (unsigned size = 0; size <= table->depth; size++) {
    uint8_t passed;
    if (rs_walk_reads_rung(walk, table->file, size) &&
        !rs5_screen(table, size, &f, 1, &RS5_NO_GATES, &passed))
      return false;
    rs5_pair shorter = f;
    table->kernel->compose(&library->pairs[rs_walk_choice(walk, size, library->count)], &shorter,
                           &f);
  }
  return true;
}

rs_status rs5_check_known(const rs5_table *table) {
  bool passed = true;
  for (unsigned walk = 0; walk < RS_KNOWN_WALKS && passed; walk++) passed = holds_walk(table, walk);
  return rs_known_status(table->file, passed);
}
