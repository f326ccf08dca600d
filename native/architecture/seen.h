/* The scores of a beam's earlier rounds, which it must not circle back to. A later one may push an
 * earlier out. */
#pragma once

#include "clifford/weights.h"
#include "table/filter.h"

#define RS_SEEN (1u << 16)

static inline int64_t *rs_seen_place(int64_t *seen, int64_t score) {
  return &seen[rs_place(rs_hash((uint64_t)score), RS_SEEN)];
}

static inline bool rs_is_worth_offering(const rs_candidates *list, int64_t *seen, int64_t score) {
  return (list->count < list->room || score < list->best[list->count - 1].score) &&
         *rs_seen_place(seen, score) != score;
}
