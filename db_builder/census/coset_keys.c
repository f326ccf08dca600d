#include "coset_keys.h"

#include <string.h>

#define EACH_OUTPUT UINT64_C(0x0001000100010001)

void rs_renamer_init(rs_renamer *renamer, const rs_census_group *group) {
  memset(renamer, 0, sizeof *renamer);
  renamer->group = group;
  for (unsigned x = 0; x < 16; x++) {
    for (unsigned t = 0; t < group->renaming_count; t++) {
      unsigned source = rs_apply(group->renamings[t], x);
      for (unsigned half = 0; half < 256; half++)
        renamer->halves[source / 8][half][t] |= (uint16_t)((half >> source % 8 & 1) << x);
    }
    for (unsigned gate = 0; gate < group->gate_count; gate++) {
      unsigned partner = rs_apply(group->gates[gate], x);
      if (partner <= x) continue;
      renamer->swapped[gate] |= EACH_OUTPUT << x;
      renamer->distance[gate] = (uint8_t)(partner - x);
    }
  }
}

static inline uint16_t renamed(const rs_renamer *renamer, unsigned table, unsigned renaming) {
  return renamer->halves[0][table & 255][renaming] | renamer->halves[1][table >> 8][renaming];
}

rs_outputs rs_after_renaming(const rs_renamer *renamer, rs_outputs f, unsigned renaming) {
  rs_outputs result = 0;
  for (unsigned wire = 0; wire < 4; wire++)
    result |= (rs_outputs)renamed(renamer, rs_output_at(f, wire), renaming) << 16 * wire;
  return result;
}

static rs_outputs without_constants(rs_outputs f) { return f ^ (f & EACH_OUTPUT) * 0xFFFF; }

static inline void put_in_order(uint16_t *low, uint16_t *high) {
  for (unsigned t = 0; t < RS_RENAMINGS; t++) {
    uint16_t a = low[t], b = high[t];
    low[t] = RS_MIN(a, b);
    high[t] = RS_MAX(a, b);
  }
}

/* The inner loops run over all renamings at once, as vector code. */
rs_least_key rs_least_key_of(const rs_renamer *renamer, rs_outputs f) {
  uint16_t tables[4][RS_RENAMINGS];
  f = without_constants(f);
  for (unsigned wire = 0; wire < 4; wire++)
    for (unsigned t = 0; t < RS_RENAMINGS; t++)
      tables[wire][t] = renamed(renamer, rs_output_at(f, wire), t);
#pragma GCC unroll 16
  for (unsigned pair = 0; pair < 16; pair++) {
    unsigned from = pair / 4, to = pair % 4;
    for (unsigned t = 0; t < RS_RENAMINGS && from != to; t++) {
      uint16_t table = tables[from][t], pivot = table & -table;
      tables[to][t] ^= tables[to][t] & pivot ? table : 0;
    }
  }
  put_in_order(tables[0], tables[1]);
  put_in_order(tables[2], tables[3]);
  put_in_order(tables[0], tables[2]);
  put_in_order(tables[1], tables[3]);
  put_in_order(tables[1], tables[2]);
  rs_outputs keys[RS_RENAMINGS];
  for (unsigned t = 0; t < RS_RENAMINGS; t++)
    keys[t] = tables[0][t] | (rs_outputs)tables[1][t] << 16 | (rs_outputs)tables[2][t] << 32 |
              (rs_outputs)tables[3][t] << 48;
  rs_least_key least = {keys[0], 0, 0};
  unsigned count = renamer->group->renaming_count, ties = 0;
  for (unsigned t = 1; t < count; t++) least.key = RS_MIN(least.key, keys[t]);
  for (unsigned t = 0; t < count; t++) ties |= (unsigned)(keys[t] == least.key) << t;
  least.renaming = (unsigned)__builtin_ctz(ties);
  for (; ties; ties &= ties - 1) least.ties++;
  return least;
}

rs_member rs_member_of(rs_outputs key, rs_outputs f) {
  rs_outputs rows = (f & EACH_OUTPUT) << 4;
  f = without_constants(f);
  for (unsigned summand = 0; summand < 4; summand++)
    rows |= (f >> __builtin_ctz(rs_output_at(key, summand)) & EACH_OUTPUT) << summand;
  rs_member member = 0;
  for (unsigned wire = 0; wire < 4; wire++) member |= rs_output_at(rows, wire) << 5 * wire;
  return member;
}
