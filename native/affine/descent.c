#include "descent.h"

/* In probes, so that a budget stands for about the same time on any function. */
#define COMPONENTS_PROBES 9
#define INVERSE_PROBES 2
#define INVARIANT_PROBES 35

/* False only if the even function `f` costs more. Its components have passed the first test. */
static bool may_cost(const rs_affine_table *table, const rs_truth_tables *f, int cost,
                     rs_meter *meter) {
  if (cost > RS_GRADED_COST) return true;
  rs_spend(meter, COMPONENTS_PROBES);
  if (cost == 5 && !rs_components_allow(table->grades, f, cost)) return false;
  if (cost >= 5 || cost > table->depth) {
    rs_spend(meter, INVERSE_PROBES);
    rs_truth_tables inverse = rs_truth_tables_inverse(f);
    if (!rs_components_allow(table->grades, &inverse, cost)) return false;
  }
  if (cost > table->depth) return true;
  rs_spend(meter, INVARIANT_PROBES);
  return rs_passes_affine_rung(table, f, cost);
}

size_t rs_list_descent_steps(const rs_affine_table *table, const rs_truth_tables *f, int cost,
                             rs_meter *meter, uint32_t span[RS_FORMS],
                             rs_step_code steps[RS_MOST_EVEN_CONJUGATES]) {
  uint32_t directions[RS_MOST_FLATS];
  rs_span(f, span);
  size_t count = 0;
  const rs_kind *kinds = table->conjugates->kinds;
  for (const rs_kind *kind = kinds; kind < kinds + rs_even_kinds(table->model); kind++) {
    int left = cost - kind->cost;
    if (left < 0 ||
        !rs_allowed_directions(table->grades, table->conjugates, kind, span, left, directions))
      continue;
    for (unsigned at = 0; at < kind->count; at++) {
      for (uint32_t rest = directions[at]; rest; rest &= rest - 1) {
        rs_truth_tables next =
            rs_flip_rows(*f, rs_flat_rows(&kind->flats[at], span), rs_lowest(rest));
        unsigned flat = kind == kinds ? at : RS_TOF_FLATS + at;
        if (may_cost(table, &next, left, meter))
          steps[count++] = (rs_step_code)(flat * RS_SBOX_ROWS + rs_lowest(rest));
      }
    }
  }
  return count;
}

bool rs_affine_descend(const rs_affine_table *table, const rs_truth_tables *f, int cost,
                       rs_meter *meter, rs_descent *descent) {
  if (rs_truth_tables_are_affine(f)) return true;
  if (!rs_spend(meter, RS_TOF_FLATS)) return false;
  uint32_t span[RS_FORMS];
  rs_step_code steps[RS_MOST_EVEN_CONJUGATES];
  size_t count = rs_list_descent_steps(table, f, cost, meter, span, steps);
  for (size_t at = 0; at < count && !meter->status; at++) {
    rs_descent_step step = rs_step_of(table->conjugates, span, steps[at]);
    rs_truth_tables next = rs_flip_rows(*f, step.rows, step.conjugate.direction);
    descent->conjugates[descent->length++] = step.conjugate;
    if (rs_affine_descend(table, &next, cost - rs_conjugate_cost(step.conjugate), meter, descent))
      return true;
    descent->length--;
  }
  return false;
}

void rs_append_inner_conjugates(rs_descent *descent, const rs_gate_conjugate *inner,
                                unsigned count) {
  rs_truth_tables left = rs_truth_tables_of(&descent->function);
  for (unsigned at = 0; at < descent->length; at++)
    left = rs_after_conjugate(&left, descent->conjugates[at]);
  /* What is left is A . inner[count - 1] ... inner[0], so its inverse is easy to strip to A's. */
  rs_truth_tables inverse = rs_truth_tables_inverse(&left);
  for (unsigned at = 0; at < count; at++) inverse = rs_after_conjugate(&inverse, inner[at]);
  left = rs_truth_tables_inverse(&inverse);
  rs_sbox affine = rs_sbox_of(&left);
  while (count--)
    descent->conjugates[descent->length++] = rs_conjugate_through(&affine, inner[count]);
}
