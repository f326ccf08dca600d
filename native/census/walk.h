/* Finds one coset's members, size by size. */
#pragma once

#include "census.h"

#define RS_NOT_POLLING 1 /* as this worker, rs_check only reads the control */

struct rs_coset_walk {
  const rs_census_table *table;
  rs_control *control;
  uint32_t coset, sizes_done;
  /* How many members came before the latest size, before its ends, and how many there are. */
  uint32_t size_start, ends_start, count;
  _Alignas(64) uint32_t seen[RS_MEMBER_CODES / 32];
  uint32_t before[RS_MEMBER_CODES / 32], spare[RS_MEMBER_CODES / 32];
  /* In order of size. Once there are many, only the ends are entered. */
  rs_member members[RS_MEMBER_CODES + 1];
  rs_link links[]; /* for the heads that are parents */
};

/* Free it with `free`. */
rs_coset_walk *rs_walk_new(const rs_census_table *table, rs_control *control);
void rs_walk_begin(rs_coset_walk *walk, uint32_t coset);
/* Adds the members of the next size, from 0. It may leave some out once the control says stop. */
void rs_walk_advance(rs_coset_walk *walk);

rs_pulling *rs_pulling_for(rs_isa isa);
rs_spreading *rs_spreading_for(rs_isa isa);

static inline bool rs_has_seen(const rs_coset_walk *walk, rs_member member) {
  return walk->seen[member / 32] >> member % 32 & 1;
}

/* Returns the new count, which its callers keep in a register. */
static inline uint32_t rs_admit(rs_coset_walk *walk, uint32_t count, rs_member member) {
  uint32_t word = walk->seen[member / 32];
  walk->seen[member / 32] = word | 1u << member % 32;
  walk->members[count] = member;
  return count + (~word >> member % 32 & 1);
}

typedef struct {
  const uint32_t *items;
  uint32_t count;
} rs_coset_list;

/* Within the section, whatever has become of the file. */
static inline rs_coset_list rs_list_of(const rs_coset_lists *lists, uint32_t coset) {
  uint32_t first = lists->starts[coset], end = lists->starts[coset + 1];
  end = RS_MIN(end, lists->item_count);
  first = RS_MIN(first, end);
  return (rs_coset_list){lists->items + first, end - first};
}
