/* Some hundreds of consecutive ops, with which must follow which. It finds the windows: the sets
 * of gates that commutation can bring together on at most four wires. */
#pragma once

#include "rewrite.h"

#define RS_STRETCH 512
#define RS_MAX_MEMBERS 32
#define RS_MAX_FRAMES 24 /* sets of wires tried for one first gate */

typedef struct {
  uint64_t words[RS_STRETCH / 64];
} rs_op_set;

typedef struct {
  rs_op_set readers, flippers, holders;
  rs_op_set after_readers, after_flippers; /* their followers */
  uint64_t stamp;                          /* The sets are empty unless it is the stretch's. */
  uint64_t bit_in_first;                   /* among the wires of the first gate in hand */
} rs_wire_uses;

typedef struct rs_stretch {
  rs_op ops[RS_STRETCH];
  unsigned count;
  rs_op_set remaining;
  rs_op_set clashes[RS_STRETCH];   /* the later ops that do not commute with this one */
  rs_op_set followers[RS_STRETCH]; /* itself, and all later ops that cannot precede it */
  rs_op_set of_size[RS_WIDEST_MEMBER + RS_SLOTS + 1]; /* those that may be in a window */
  uint64_t stamp;
  rs_wire_uses wires[];
} rs_stretch;

typedef struct {
  unsigned count;
  uint16_t places[RS_MAX_MEMBERS];
} rs_members;

static inline bool rs_in_set(const rs_op_set *set, unsigned place) {
  return set->words[place / 64] >> place % 64 & 1;
}

static inline void rs_toggle(rs_op_set *set, unsigned place) {
  set->words[place / 64] ^= UINT64_C(1) << place % 64;
}

/* Works out the order of the ops from `first` on. */
void rs_link_stretch(rs_stretch *stretch, unsigned first);

/* Lists the windows of two or more ops that begin with `first`, the earliest remaining op. */
unsigned rs_find_windows(rs_stretch *stretch, unsigned first, rs_members windows[RS_MAX_FRAMES]);

/* Removes a window, and moves the ops that must go before it to the list. */
void rs_take_window(rs_stretch *stretch, const rs_members *window, rs_op_list *list);
