/* The affine conjugates of gates: one for each coset of the affine group that a gate leads to. */
#pragma once

#include "group/sbox.h"

/* An affine conjugate of a TOF, TOF4 or TOF5. It XORs `direction` onto the values in `flat`. */
typedef struct {
  uint32_t flat; /* a bit for each of its 8, 4 or 2 values */
  uint8_t direction;
} rs_gate_conjugate;

#define RS_TOF5_COST 5

static inline int rs_conjugate_controls(rs_gate_conjugate conjugate) {
  return RS_SBOX_WIRES - __builtin_ctz((unsigned)__builtin_popcount(conjugate.flat));
}

static inline int rs_conjugate_cost(rs_gate_conjugate conjugate) {
  return 2 * rs_conjugate_controls(conjugate) - 3;
}

/* The rows whose values lie in the conjugate's flat. */
uint32_t rs_moved_rows(const rs_truth_tables *f, rs_gate_conjugate conjugate);

/* First `f`, then the conjugate. */
rs_truth_tables rs_after_conjugate(const rs_truth_tables *f, rs_gate_conjugate conjugate);

/* The conjugate that does to `affine`'s values what this one does to its inputs. */
rs_gate_conjugate rs_conjugate_through(const rs_sbox *affine, rs_gate_conjugate conjugate);

/* A kind is a gate's number of controls less 2. */
enum { RS_TOF, RS_TOF4, RS_TOF5, RS_CONJUGATE_KINDS };

#define RS_TOF_FLATS 155
#define RS_MOST_FLATS 1240
#define RS_MOST_EVEN_CONJUGATES (1085 + 3720)

typedef struct {
  uint32_t values;     /* those on which all the controls are 1 */
  uint32_t directions; /* a bit for each that changes no control */
  uint8_t controls[4]; /* forms; any that are left over are the constant 1 */
} rs_flat;

typedef struct {
  unsigned count;
  int cost;
  rs_flat flats[RS_MOST_FLATS];
} rs_kind;

typedef struct {
  rs_kind kinds[RS_CONJUGATE_KINDS];
  /* Bit b of ones[form] is the form's value at b. So ones[d] also has a bit for each component
   * that a conjugate in the direction d changes. */
  uint32_t ones[RS_FORMS];
} rs_conjugates;

/* Lists them, on the first call. */
const rs_conjugates *rs_all_conjugates(void);

/* The rows that the flat's conjugates change, from the function's span. */
static inline uint32_t rs_flat_rows(const rs_flat *flat, const uint32_t span[RS_FORMS]) {
  const uint8_t *forms = flat->controls;
  return span[forms[0]] & span[forms[1]] & span[forms[2]] & span[forms[3]];
}

static inline rs_gate_conjugate rs_conjugate_on(const rs_flat *flat, unsigned direction) {
  return (rs_gate_conjugate){flat->values, (uint8_t)direction};
}
