#include "conjugates.h"

#include <pthread.h>

static rs_conjugates conjugates;

/* Takes each space of controls once, by its reduced echelon basis. */
static void add_flats(rs_kind *kind, unsigned controls, rs_flat flat, unsigned chosen,
                      unsigned pivots) {
  if (chosen == controls) {
    kind->flats[kind->count++] = flat;
    return;
  }
  /* Negating a TOF's control changes it by an affine map, so one polarity stands for all. */
  unsigned forms = controls == 2 ? RS_NEGATED : RS_FORMS;
  for (unsigned form = 1; form < forms; form++) {
    unsigned linear = form % RS_NEGATED;
    if (linear <= pivots || linear & pivots) continue;
    rs_flat narrower = flat;
    narrower.values &= conjugates.ones[form];
    narrower.directions &= ~conjugates.ones[linear];
    narrower.controls[chosen] = (uint8_t)form;
    add_flats(kind, controls, narrower, chosen + 1, pivots | 1u << rs_highest(linear));
  }
}

static void list_conjugates(void) {
  rs_span(&RS_INPUT_TRUTH_TABLES, conjugates.ones);
  rs_flat whole = {UINT32_MAX, UINT32_MAX - 1, {RS_NEGATED, RS_NEGATED, RS_NEGATED, RS_NEGATED}};
  for (unsigned kind = 0; kind < RS_CONJUGATE_KINDS; kind++) {
    conjugates.kinds[kind].cost = 2 * (int)kind + 1;
    add_flats(&conjugates.kinds[kind], kind + 2, whole, 0, 0);
  }
}

const rs_conjugates *rs_all_conjugates(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, list_conjugates);
  return &conjugates;
}

uint32_t rs_moved_rows(const rs_truth_tables *f, rs_gate_conjugate conjugate) {
  rs_sbox sbox = rs_sbox_of(f);
  uint32_t rows = 0;
  for (unsigned row = 0; row < RS_SBOX_ROWS; row++)
    rows |= (conjugate.flat >> sbox.at[row] & 1) << row;
  return rows;
}

rs_truth_tables rs_after_conjugate(const rs_truth_tables *f, rs_gate_conjugate conjugate) {
  return rs_flip_rows(*f, rs_moved_rows(f, conjugate), conjugate.direction);
}

rs_gate_conjugate rs_conjugate_through(const rs_sbox *affine, rs_gate_conjugate conjugate) {
  rs_gate_conjugate image = {0, affine->at[conjugate.direction] ^ affine->at[0]};
  for (uint32_t rest = conjugate.flat; rest; rest &= rest - 1)
    image.flat |= UINT32_C(1) << affine->at[rs_lowest(rest)];
  return image;
}
