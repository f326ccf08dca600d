/* The state of one search, and its inner loop. */
#pragma once

#include "ladder.h"
#include "search.h"

#define RS_MAX_PREFIX 256

/* The first gates of a circuit, for stages beyond the table's own lists. */
typedef struct {
  unsigned length;
  int cost;
  rs_perm inverse;
  uint16_t generators[RS_MAX_PREFIX];
} rs_prefix;

/* A target, split as rest . bridge . listed . prefix */
typedef struct {
  int cost;
  size_t target;
  rs_prefix prefix;
  rs_perm listed, bridge, rest;
  int listed_rank, rest_rank;
  rs_perm landing; /* of the rest; see rs_rank_and_landing */
} rs_split;

typedef struct {
  rs_table *table;
  rs_control *control;
  unsigned worker;  /* the number under which this thread checks the control */
  unsigned threads; /* the most to use, if that many cores are idle */
  uint64_t probes, lower_probes;
  int bound;     /* every circuit that costs less has been seen */
  rs_split best; /* `rest` is 0 until there is one; `cost` is then the cost to beat */
} rs_search_state;

/* Some of a search's targets, by their positions among all; no positions means the first ones. */
typedef struct {
  const rs_perm *all;
  const uint32_t *positions;
  size_t count;
} rs_targets;

/* Generators to try between the listed function and the rest; RS_NO_BRIDGE tries without one. */
#define RS_NO_BRIDGE UINT16_MAX
typedef struct {
  unsigned count;
  uint16_t generators[RS_MAX_GENERATORS];
} rs_bridges;

/* A scout tries only what has at most so many ANF monomials, before the bridge and after it. */
typedef struct {
  unsigned before_bridge, after_bridge;
} rs_scout;

/* scout.c. Limits that leave a small share of this level's candidates. */
rs_scout rs_plan_scout(const rs_table *table, rs_targets targets, int level, bool with_bridges);

/* Lists the positions of up to RS_BATCH functions, by their and their inverses' monomials. */
void rs_order_by_monomials(const rs_table *table, const rs_perm *in, size_t count, uint16_t *order);

/* Tries every listed function of one rank with each target and bridge, and keeps the best split.
 * Stops early at a split that meets the bound. A scout rules nothing out. */
rs_status rs_scan(rs_search_state *search, rs_targets targets, const rs_prefix *prefix, int level,
                  const rs_bridges *bridges, const rs_scout *scout);

/* Lists the positions that pass the table's first filter, and returns how many there are. */
static inline size_t rs_screen(const rs_table *table, const rs_perm *in, size_t count,
                               uint16_t *positions) {
  if (rs_has_ladder(table->header))
    return rs_screen_rung(table, table->header->depth, in, count, positions);
  return table->kernel->screen(&table->gates.symmetries, table->filter, in, count, positions);
}

/* Does the work of a whole stage, in a table that has floors. */
rs_status rs_descend(rs_search_state *search, rs_targets targets);

/* False if a search reaches this prefix's function by another route, or has no need of it. */
bool rs_is_chosen_route(const rs_table *table, const rs_prefix *prefix);

/* limits.c. Adds a finished search to the totals of its control and its table. */
void rs_count_work(const rs_search_state *search);

/* RS_OK while the search is within its limits and the table is sound. */
rs_status rs_check_search(rs_search_state *search, unsigned worker);

/* rs_search without the circuit, on a state that names the table, control and threads. */
rs_status rs_find_split(rs_search_state *search, const rs_perm *targets, size_t count, int at_most);
