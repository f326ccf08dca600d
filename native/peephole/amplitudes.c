#include "amplitudes.h"

#define NEARLY_ZERO 1e-18 /* as a weight; only the final comparison needs to be strict */

static double complex entry(const double *matrix, unsigned at) {
  return matrix[2 * at] + matrix[2 * at + 1] * I;
}

rs_qubit rs_apply_matrix(const double *matrix, rs_qubit qubit) {
  return (rs_qubit){{entry(matrix, 0) * qubit.of[0] + entry(matrix, 1) * qubit.of[1],
                     entry(matrix, 2) * qubit.of[0] + entry(matrix, 3) * qubit.of[1]}};
}

static double weight_of(rs_qubit qubit) { return rs_weight(qubit.of[0]) + rs_weight(qubit.of[1]); }

bool rs_are_parallel(rs_qubit a, rs_qubit b) {
  double complex area = a.of[0] * b.of[1] - a.of[1] * b.of[0];
  return rs_weight(area) < NEARLY_ZERO * weight_of(a) * weight_of(b);
}

void rs_add_qubit(double complex *state, unsigned wires, rs_qubit qubit) {
  for (unsigned row = 0; row < 1u << wires; row++) {
    state[row | 1u << wires] = state[row] * qubit.of[1];
    state[row] *= qubit.of[0];
  }
}

void rs_evolve(double complex *state, unsigned wires, const rs_small_gate *gates, size_t count) {
  for (const rs_small_gate *gate = gates; gate < gates + count; gate++) {
    unsigned others = ((1u << wires) - 1) & ~(unsigned)(gate->controls | gate->target), some = 0;
    do {
      double complex *low = &state[some | gate->firing], *high = low + gate->target;
      rs_qubit image = rs_apply_matrix(gate->matrix, (rs_qubit){{*low, *high}});
      *low = image.of[0];
      *high = image.of[1];
    } while ((some = (some - others) & others));
  }
}

bool rs_split_state(const double complex *state, unsigned wires, rs_qubit *qubits) {
  unsigned top = 0;
  for (unsigned row = 1; row < 1u << wires; row++)
    if (rs_weight(state[row]) > rs_weight(state[top])) top = row;
  double tolerance = NEARLY_ZERO * rs_weight(state[top]) * rs_weight(state[top]);
  for (unsigned away = 3; away < 1u << wires; away++) {
    unsigned one = away & -away;
    if (rs_weight(state[top ^ away] * state[top] - state[top ^ away ^ one] * state[top ^ one]) >
        tolerance)
      return false;
  }
  for (unsigned wire = 0; wire < wires; wire++)
    qubits[wire] = (rs_qubit){{state[top & ~(1u << wire)], state[top | 1u << wire]}};
  return true;
}
