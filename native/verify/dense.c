/* The plain simulator, for circuits narrow enough to hold every amplitude. */
#include <string.h>

#include "arithmetic.h"

#define PAIRS_PER_LOOK (1 << 18)

static size_t apply(const rs_gate_list *circuit, const rs_matrix_gate *gate, rs_amplitude *state,
                    unsigned wires) {
  size_t bit = (size_t)1 << gate->target, fixed = bit, wanted = 0, pairs = 0;
  for (unsigned at = 0; at < gate->controls; at++) {
    uint32_t control = circuit->controls[gate->first_control + at];
    fixed |= (size_t)1 << (control >> 1);
    wanted |= (size_t)(control & 1) << (control >> 1);
  }
  rs_amplitude matrix[4];
  memcpy(matrix, gate->matrix, sizeof matrix);
  bool is_not = amp_is_not(matrix), is_phase = amp_is_diagonal(matrix) && matrix[0].re == 1;
  is_phase &= matrix[0].im == 0;
  for (size_t rest = 0; !(rest >> wires); rest = ((rest | fixed) + 1) & ~fixed, pairs++) {
    rs_amplitude *low = state + (rest | wanted), *high = low + bit, was = *high;
    if (is_not)
      *high = *low, *low = was;
    else if (is_phase)
      *high = amp_times(was, matrix[3]);
    else
      amp_apply(matrix, low, high);
  }
  return pairs;
}

rs_status rs_run_dense(const rs_gate_list *circuit, rs_amplitude *state, unsigned wires,
                       rs_control *control) {
  size_t pairs = 0;
  for (size_t at = 0; at < circuit->length; at++) {
    pairs += apply(circuit, circuit->gates + circuit->order[at], state, wires);
    if (pairs < PAIRS_PER_LOOK) continue;
    pairs = 0;
    rs_status status = rs_check(control, 0);
    if (status != RS_OK) return status;
  }
  return RS_OK;
}
