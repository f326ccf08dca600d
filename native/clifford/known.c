/* Asks a table of Cliffords or linear maps for products of its steps; see table/known.h. */
#include "table/known.h"

#include "clifford.h"

rs_status rs_clifford_check_known(const rs_clifford_table *table) {
  const rs_alphabet *alphabet = &table->alphabet;
  uint8_t steps[RS_MOST_STEPS];
  unsigned count =
      rs_list_steps(rs_steps_without(alphabet->within[table->qubits], alphabet->nots), steps);
  rs_tableau walks[RS_KNOWN_WALKS];
  for (unsigned walk = 0; walk < RS_KNOWN_WALKS; walk++) walks[walk] = rs_identity_tableau;
  rs_brood brood = {0};
  bool passed[RS_BROOD_ROOM], all_passed = true;
  for (unsigned rank = 0; rank <= table->file->header.depth && all_passed; rank++) {
    brood.count = 0;
    for (unsigned walk = 0; walk < RS_KNOWN_WALKS; walk++) {
      if (rs_walk_reads_rung(walk, table->file, rank))
        rs_set_child(&brood, brood.count++, &walks[walk]);
      all_passed &= rs_passes_floors(table, &walks[walk], (int)rank);
      rs_apply_step(&walks[walk], alphabet->steps[steps[rs_walk_choice(walk, rank, count)]]);
    }
    rs_screen_brood(table, &brood, rank, passed);
    for (unsigned i = 0; i < brood.count; i++) all_passed &= passed[i];
  }
  return rs_known_status(table->file, all_passed);
}
