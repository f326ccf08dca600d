/* The best of the moves that lead to one total price. */
#pragma once

#include "rest.h"

/* Every score lies below it. */
#define OPEN_BAR (1 << 29)

typedef struct {
  int32_t score;
  uint32_t parent;
  move gate;
} candidate;

typedef struct {
  candidate *entries;
  size_t count;
  int32_t bar; /* only a lower score can still be among the best */
} shortlist;

/* Sorts by score, ties in order of arrival, and keeps the first `most`. `spare` is as long as the
 * list's own array, and may change places with it. */
void rs_shortlist_cut(shortlist *list, size_t most, candidate **spare);
