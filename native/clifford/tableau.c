#include "tableau.h"

#include <string.h>

const rs_tableau rs_identity_tableau = {{0x1, 0x4, 0x10, 0x40, 0x100, 0x400},
                                        {0x2, 0x8, 0x20, 0x80, 0x200, 0x800}};

static void include(rs_step_set *set, unsigned member) {
  set->words[member / 64] |= UINT64_C(1) << member % 64;
}

static bool commute(rs_controlled_pauli first, rs_controlled_pauli second) {
  rs_tableau one_way = rs_identity_tableau, other_way = rs_identity_tableau;
  rs_apply_step(&one_way, first);
  rs_apply_step(&one_way, second);
  rs_apply_step(&other_way, second);
  rs_apply_step(&other_way, first);
  return rs_same_tableau(&one_way, &other_way);
}

void rs_alphabet_init(rs_alphabet *alphabet, unsigned qubits, rs_gaps gaps, bool linear) {
  memset(alphabet, 0, sizeof *alphabet);
  rs_controlled_pauli *steps = alphabet->steps;
  unsigned count = 0;
  for (uint16_t b = 0; linear && b < qubits; b++) {
    include(&alphabet->nots, count);
    steps[count++] = (rs_controlled_pauli){b, b, 0, 0};
  }
  for (uint16_t b = 0; b < qubits; b++)
    for (uint16_t a = 0; a < b; a++)
      for (uint8_t p = 1; p < 4; p++)
        for (uint8_t q = 1; q < 4; q++)
          if (rs_has_edge(gaps, a, b) && (!linear || rs_is_cnot(p, q)))
            steps[count++] = (rs_controlled_pauli){a, b, p, q};
  alphabet->count = count;
  for (unsigned i = 0; i < count; i++) {
    for (unsigned width = steps[i].b + 1u; width <= RS_QUBITS; width++)
      include(&alphabet->within[width], i);
    for (unsigned j = 0; j < count; j++)
      if (commute(steps[i], steps[j])) include(&alphabet->commuting[i], j);
  }
}

unsigned rs_list_steps(rs_step_set set, uint8_t *members) {
  unsigned count = 0;
  for (unsigned word = 0; word < 3; word++)
    for (uint64_t left = set.words[word]; left; left &= left - 1)
      members[count++] = (uint8_t)(64 * word + (unsigned)__builtin_ctzll(left));
  return count;
}

rs_tableau rs_inverse_tableau(const rs_tableau *tableau) {
  rs_tableau inverse = {{0}, {0}};
  for (unsigned i = 0; i < RS_QUBITS; i++)
    for (unsigned j = 0; j < RS_QUBITS; j++) {
      unsigned block = rs_block_of_inverse(rs_tableau_block(tableau, j, i));
      inverse.x[i] |= (int16_t)(((block & 1) | (block >> 1 & 2)) << 2 * j);
      inverse.z[i] |= (int16_t)(((block >> 1 & 1) | (block >> 2 & 2)) << 2 * j);
      if (block & 1) inverse.x[i] ^= tableau->x[j] & RS_CONSTANT;
    }
  return inverse;
}

bool rs_is_local(const rs_tableau *tableau) {
  rs_rows stray = (tableau->x | tableau->z) & ~(rs_identity_tableau.x | rs_identity_tableau.z);
  int any = 0;
  for (unsigned i = 0; i < RS_QUBITS; i++) any |= stray[i];
  return !any;
}
