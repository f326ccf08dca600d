/* Tells which functions lie within a rank that no set holds, by walking down a ladder of filters.
 * docs/method.md has the proof. */
#pragma once

#include "table.h"

/* Lists the positions that pass the rung of this rank, and returns how many there are. */
size_t rs_screen_rung(const rs_table *table, unsigned rank, const rs_perm *in, size_t count,
                      uint16_t *positions);

typedef struct {
  unsigned rank;          /* of the rung that the functions passed; above the exact depth */
  bool none_is_lower;     /* they are known to have at least that rank, which saves steps */
  const uint32_t *routes; /* the first gates to try, for each position listed; NULL for all */
  uint64_t probes;        /* added to */
  rs_perm landing;        /* set to the inverse of where the first one kept reached the sets */
} rs_walk;

/* Keeps the positions whose functions are truly within the rank, and returns how many there are. */
size_t rs_walk_down(const rs_table *table, rs_walk *walk, const rs_perm *in, uint16_t *positions,
                    size_t count);
