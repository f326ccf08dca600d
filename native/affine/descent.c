#include "descent.h"

/* False only if the even function `f` costs more. Its components have passed the first test. */
static bool may_cost(const rs_affine_table *table, const rs_box_columns *f, int cost) {
  if (cost > RS_GRADED_COST) return true;
  if (cost == 5 && !rs_components_allow(table->grades, f, cost)) return false;
  if (cost >= 5 || cost > table->depth) {
    rs_box_columns inverse = rs_columns_inverse(f);
    if (!rs_components_allow(table->grades, &inverse, cost)) return false;
  }
  return cost > table->depth || rs_passes_affine_rung(table, f, cost);
}

size_t rs_list_box_steps(const rs_affine_table *table, const rs_box_columns *f, int cost,
                         uint32_t span[RS_FORMS], rs_step_code steps[RS_MOST_EVEN_MOVES]) {
  uint32_t directions[RS_MOST_FLATS];
  rs_span(f, span);
  size_t count = 0;
  const rs_kind *kinds = table->moves->kinds;
  for (const rs_kind *kind = kinds; kind < kinds + rs_even_kinds(table->model); kind++) {
    int left = cost - kind->cost;
    if (left < 0 ||
        !rs_allowed_directions(table->grades, table->moves, kind, span, left, directions))
      continue;
    for (unsigned at = 0; at < kind->count; at++) {
      for (uint32_t rest = directions[at]; rest; rest &= rest - 1) {
        rs_box_columns next =
            rs_flip_rows(*f, rs_flat_rows(&kind->flats[at], span), rs_lowest(rest));
        unsigned flat = kind == kinds ? at : RS_TOF_FLATS + at;
        if (may_cost(table, &next, left))
          steps[count++] = (rs_step_code)(flat * RS_BOX_ROWS + rs_lowest(rest));
      }
    }
  }
  return count;
}

bool rs_affine_descend(const rs_affine_table *table, const rs_box_columns *f, int cost,
                       rs_meter *meter, rs_descent *descent) {
  if (rs_columns_are_affine(f)) return true;
  if (!rs_spend(meter, RS_TOF_FLATS)) return false;
  uint32_t span[RS_FORMS];
  rs_step_code steps[RS_MOST_EVEN_MOVES];
  size_t count = rs_list_box_steps(table, f, cost, span, steps);
  for (size_t at = 0; at < count && !meter->status; at++) {
    rs_box_step step = rs_step_of(table->moves, span, steps[at]);
    rs_box_columns next = rs_flip_rows(*f, step.rows, step.move.direction);
    descent->moves[descent->length++] = step.move;
    if (rs_affine_descend(table, &next, cost - rs_move_cost(step.move), meter, descent))
      return true;
    descent->length--;
  }
  return false;
}

void rs_append_inner_moves(rs_descent *descent, const rs_move *inner, unsigned count) {
  rs_box_columns left = rs_columns_of(&descent->function);
  for (unsigned at = 0; at < descent->length; at++) left = rs_after_move(&left, descent->moves[at]);
  /* What is left is A . inner[count - 1] ... inner[0], so its inverse is easy to strip to A's. */
  rs_box_columns inverse = rs_columns_inverse(&left);
  for (unsigned at = 0; at < count; at++) inverse = rs_after_move(&inverse, inner[at]);
  left = rs_columns_inverse(&inverse);
  rs_box affine = rs_box_of(&left);
  while (count--) descent->moves[descent->length++] = rs_move_through(&affine, inner[count]);
}
