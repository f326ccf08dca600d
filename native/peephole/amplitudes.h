/* States of a few wires, and gates on them. No state needs to have length 1. */
#pragma once

#include <complex.h>

#include "toffolis.h"

#define RS_MOST_AMPLITUDES (1 << RS_WIDEST_RECOGNISED)

typedef struct {
  double complex of[2];
} rs_qubit;

typedef struct {
  const double *matrix;
  uint8_t target, controls, firing; /* bits of wires; `firing` is what the controls must be */
} rs_small_gate;

static inline double rs_weight(double complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

rs_qubit rs_apply_matrix(const double *matrix, rs_qubit qubit);
bool rs_are_parallel(rs_qubit a, rs_qubit b);

/* Puts a further wire above those of the state. */
void rs_add_qubit(double complex *state, unsigned wires, rs_qubit qubit);
void rs_evolve(double complex *state, unsigned wires, const rs_small_gate *gates, size_t count);

/* False if the wires are entangled. */
bool rs_split_state(const double complex *state, unsigned wires, rs_qubit *qubits);
