#include "scan.h"

/* Inside the table, each prefix is reached by one optimal route only: the one that the table
 * itself takes apart. Free affine maps blur that route, so those models keep every prefix. */
bool rs_is_chosen_route(const rs_table *table, const rs_prefix *prefix) {
  if (table->gates.model.free_affine) return true;
  int rank = rs_rank(table, prefix->inverse);
  return rank < 0 ||
         (rank == prefix->cost - rs_discount(&table->gates, prefix->inverse) &&
          rs_step_back(table, prefix->inverse, rank) == prefix->generators[prefix->length - 1]);
}
