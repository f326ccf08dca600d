/* Functions that are only partly specified. */
#pragma once

#include "table.h"

/* Matches the permutations f with (f & mask) == value. */
typedef struct {
  uint64_t mask, value;
} rs_pattern;

/* Numbers the permutations of 2^wires rows that match, and writes those from number `first` on,
 * up to `room` of them. Returns how many match in all, or -1 without memory. */
int64_t rs_completions(rs_pattern pattern, unsigned wires, uint64_t first, size_t room,
                       rs_perm *completions);

typedef struct {
  rs_perm *functions;
  size_t count, room;
} rs_matches;

/* Adds the functions of exactly this cost that match a pattern, until there is no room. Some may
 * repeat. The cost must be within the table's exact depth. In a free-affine model, one function
 * stands for all matches of its class. */
rs_status rs_match(rs_table *table, const rs_pattern *patterns, size_t count, unsigned cost,
                   rs_control *control, rs_matches *matches);
