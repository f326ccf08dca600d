/* Patterns as the searches need them: as the functions that fit, or as truth tables. */
#pragma once

#include "five.h"

/* Fills `functions`, which has room for the request's `most_listed`, with all that fit and that
 * the library can make. False if they are too many, or too slow to list. */
bool rs5_list_completions(const rs5_table *table, const rs5_request *request, rs5_perm *functions,
                          size_t *count);

bool rs5_fits_any(const rs5_request *request, const rs5_perm *f);

/* A goal is the rows in which one output must be 1, and those in which it must be 0. */
typedef struct {
  uint32_t ones[RS5_WIRES], zeros[RS5_WIRES];
} rs5_goals;

/* The patterns that have the same goals, on whichever wires. */
typedef struct {
  unsigned count;
  rs5_goals goals;
  uint8_t wires[RS5_WIRES]; /* for each goal, a mask of those on which some pattern has it */
} rs5_group;

/* `groups` has room for one for each pattern. Returns how many there are. */
size_t rs5_group_patterns(const rs5_request *request, rs5_group *groups);
