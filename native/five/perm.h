/* Permutations of 0..31, their gates, and the renamings of five wires. */
#pragma once

#include <string.h>

#include "table/filter.h"

#define RS5_WIRES 5
#define RS5_ROWS 32
#define RS5_RENAMINGS 120
#define RS5_MOST_GATES 80

typedef struct {
  uint8_t at[RS5_ROWS];
} rs5_perm;

/* A signature needs both, and composing them is cheaper than inverting. */
typedef struct {
  rs5_perm f, inverse;
} rs5_pair;

typedef struct {
  uint8_t controls, target; /* a mask of wires, and a wire */
} rs5_gate;

/* A truth table has a bit for each row. These are the wires' own. */
static const uint32_t RS5_WIRE_TRUTH_TABLES[RS5_WIRES] = {0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0,
                                                          0xFF00FF00, 0xFFFF0000};

#define RS5_IN_ORDER                                                                            \
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, \
      26, 27, 28, 29, 30, 31
static const rs5_perm RS5_IDENTITY = {{RS5_IN_ORDER}};
static const rs5_pair RS5_NO_GATES = {{{RS5_IN_ORDER}}, {{RS5_IN_ORDER}}};

typedef unsigned __int128 rs5_gate_set; /* a bit for each gate of a library */

/* Every gate with up to so many controls, fewest controls first. Renaming keeps this set. */
typedef struct {
  unsigned count;
  rs5_gate gates[RS5_MOST_GATES];
  rs5_pair pairs[RS5_MOST_GATES];
  rs5_gate_set commuting[RS5_MOST_GATES];
  uint32_t low_rows[RS5_MOST_GATES]; /* those in which the gate turns its target from 0 to 1 */
} rs5_library;

/* Renaming r makes r . f . inverse(r) of f. */
typedef struct {
  rs5_pair pairs[RS5_RENAMINGS];
  uint64_t puts_before[RS5_WIRES][RS5_WIRES][2]; /* a bit for each that moves i below j */
} rs5_renamings;

void rs5_library_init(rs5_library *library, unsigned most_controls);
void rs5_renamings_init(rs5_renamings *renamings);

/* First `inner`, then `outer`. */
rs5_perm rs5_compose(const rs5_perm *outer, const rs5_perm *inner);
bool rs5_is_odd(const rs5_perm *f);

static inline rs5_perm rs5_invert(const rs5_perm *f) {
  rs5_perm inverse = {{0}};
  for (uint8_t x = 0; x < RS5_ROWS; x++) inverse.at[f->at[x] % RS5_ROWS] = x;
  return inverse;
}

static inline rs5_pair rs5_pair_of(const rs5_perm *f) { return (rs5_pair){*f, rs5_invert(f)}; }
static inline rs5_pair rs5_inverse_pair(const rs5_pair *pair) {
  return (rs5_pair){pair->inverse, pair->f};
}

static inline rs5_gate_set rs5_only(unsigned gate) { return (rs5_gate_set)1 << gate; }

/* A search that picks gates in turn need not pick a barred one. That would cancel an earlier pick,
 * or could slide past one with a greater number, which gives the same function by picks that come
 * sooner in dictionary order. */
static inline rs5_gate_set rs5_barred_after(const rs5_library *library, rs5_gate_set barred,
                                            unsigned gate) {
  return library->commuting[gate] & (barred | (rs5_only(gate + 1) - 1));
}

static inline bool rs5_equal(const rs5_perm *a, const rs5_perm *b) {
  return !memcmp(a, b, sizeof *a);
}

static inline uint64_t rs5_hash(const rs5_perm *f) {
  uint64_t words[4];
  memcpy(words, f, sizeof words);
  return rs_hash(rs_hash(words[0] + (words[1] << 3)) + rs_hash(words[2]) + words[3]);
}

/* The truth table with its rows exchanged as a gate of the library exchanges them. */
static inline uint32_t rs5_exchange_rows(uint32_t truth_table, uint32_t low_rows, unsigned target) {
  uint32_t differ = (truth_table ^ truth_table >> (1u << target)) & low_rows;
  return truth_table ^ differ ^ differ << (1u << target);
}
