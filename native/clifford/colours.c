#include "colours.h"

#include <stddef.h>

#define ROUNDS 2 /* on six qubits, false hits are then nearly all the filter's own */

#define NAMED(name) name##_portable
#define TARGET
#define LANES 8
#include "colours.inc"

#if defined(__x86_64__)
#define NAMED(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define LANES 16
#include "colours.inc"
#endif

rs_colouring *rs_colouring_for(rs_isa isa) {
  return RS_FOR_ISA(isa, colour_avx2, colour_avx2, colour_portable, colour_portable);
}

void rs_breed(rs_brood *brood, const rs_tableau *parent, const rs_alphabet *alphabet,
              const uint8_t *chosen, unsigned count) {
  /* gains[i][p] is what a step with Pauli p on qubit i adds to its other qubit. */
  uint16_t gains[RS_QUBITS][4];
  for (unsigned i = 0; i < RS_QUBITS; i++) {
    rs_rows x = (rs_rows){0} + parent->x[i], z = (rs_rows){0} + parent->z[i];
    for (unsigned child = 0; child < count; child += 8) {
      __builtin_memcpy(&brood->x[i][child], &x, sizeof x);
      __builtin_memcpy(&brood->z[i][child], &z, sizeof z);
    }
    for (unsigned p = 0; p < 4; p++) gains[i][p] = (uint16_t)rs_anticommuting(parent, i, p);
  }
  for (unsigned child = 0; child < count; child++) {
    rs_controlled_pauli step = alphabet->steps[chosen[child]];
    unsigned from_a = gains[step.a][step.p], from_b = gains[step.b][step.q];
    brood->x[step.a][child] ^= (uint16_t)(from_b * (step.p & 1u));
    brood->z[step.a][child] ^= (uint16_t)(from_b * (step.p >> 1));
    brood->x[step.b][child] ^= (uint16_t)(from_a * (step.q & 1u));
    brood->z[step.b][child] ^= (uint16_t)(from_a * (step.q >> 1));
  }
  brood->count = count;
}
