#include "cosets.h"

#include <string.h>

static void list_gates(rs_census_group *group) {
  for (int count = 0; count < 4; count++) {
    for (unsigned controls = 0; controls < 1u << group->wires; controls++)
      for (unsigned target = 0; target < group->wires; target++) {
        if (__builtin_popcount(controls) != count || controls >> target & 1) continue;
        rs_perm gate = RS_IDENTITY;
        for (unsigned x = 0; x < 16; x++)
          gate ^= (rs_perm)((x & controls) == controls) << (4 * x + target);
        group->gates[group->gate_count++] = gate;
      }
    if (count == 1) group->affine_gates = group->gate_count;
  }
}

static void list_renamings(rs_census_group *group) {
  for (unsigned code = 0; code < 256; code++) {
    uint8_t *new_wire = group->new_wire[group->renaming_count];
    rs_perm renaming = 0;
    bool keeps_unused = true;
    for (unsigned wire = 0; wire < 4; wire++) {
      new_wire[wire] = code >> 2 * (3 - wire) & 3;
      keeps_unused &= wire < group->wires || new_wire[wire] == wire;
      renaming |= (RS_IDENTITY >> wire & RS_LOW_BITS) << new_wire[wire];
    }
    if (keeps_unused && rs_is_permutation(renaming))
      group->renamings[group->renaming_count++] = renaming;
  }
}

static uint8_t index_in(const rs_perm *list, rs_perm f) {
  uint8_t at = 0;
  while (list[at] != f) at++;
  return at;
}

void rs_census_group_init(rs_census_group *group, unsigned wires) {
  memset(group, 0, sizeof *group);
  group->wires = wires;
  group->members = 1u << wires;
  for (unsigned wire = 0; wire < wires; wire++) group->members *= (1u << wires) - (1u << wire);
  list_gates(group);
  list_renamings(group);
  const rs_perm *renamings = group->renamings;
  for (unsigned t = 0; t < group->renaming_count; t++) {
    rs_perm back = rs_invert(renamings[t]);
    group->inverse[t] = index_in(renamings, back);
    for (unsigned u = 0; u < group->renaming_count; u++)
      group->product[t][u] = index_in(renamings, rs_compose(renamings[t], renamings[u]));
    for (unsigned g = 0; g < group->gate_count; g++)
      group->renamed_gate[t][g] = index_in(group->gates, rs_conjugate(group->gates[g], back));
  }
}

rs_outputs rs_outputs_of(rs_perm f) {
  rs_outputs outputs = 0;
  for (unsigned wire = 0; wire < 4; wire++) {
    uint64_t bits = f >> wire & RS_LOW_BITS;
    bits = (bits | bits >> 3) & UINT64_C(0x0303030303030303);
    bits = (bits | bits >> 6) & UINT64_C(0x000F000F000F000F);
    bits = (bits | bits >> 12) & UINT64_C(0x000000FF000000FF);
    outputs |= ((bits | bits >> 24) & 0xFFFF) << 16 * wire;
  }
  return outputs;
}

rs_perm rs_function_of(rs_outputs key, rs_member member) {
  rs_perm f = 0;
  for (unsigned wire = 0; wire < 4; wire++) {
    unsigned row = rs_row(member, wire), table = row & 16 ? 0xFFFF : 0;
    for (unsigned summand = 0; summand < 4; summand++)
      table ^= row >> summand & 1 ? rs_output_at(key, summand) : 0;
    for (unsigned x = 0; x < 16; x++) f |= (rs_perm)(table >> x & 1) << (4 * x + wire);
  }
  return f;
}
