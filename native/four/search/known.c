/* Asks a table of four wires for products of its generators; see table/known.h. */
#include "table/known.h"

#include "scan.h"
#include "search.h"

#define STEPS_FOR_FLOORS 3 /* past that, a product costs as much as the usual floor */

static bool is_in_sets(const rs_table *table, rs_perm key, unsigned most_rank) {
  for (unsigned rank = most_rank + 1; rank--;)
    if (rs_set_has(rs_set_of(table->file, rank), key)) return true;
  return false;
}

/* `f` has this rank or a lower one. */
static bool is_held(const rs_table *table, unsigned walk, rs_perm f, unsigned rank) {
  const rs_header *header = table->header;
  uint16_t passed[RS_BATCH];
  rs_perm key;
  table->kernel->canonicalize(&table->gates.symmetries, &f, 1, &key);
  /* The small sets have the same keys and hash as the large ones. */
  bool has_small_set = rank <= header->exact_depth &&
                       header->levels[rank].buckets * sizeof(rs_bucket) <= RS_SMALL_SECTION;
  if (has_small_set && !is_in_sets(table, key, rank)) return false;
  if (!rs_has_ladder(header)) return rs_screen(table, &f, 1, passed);
  return rank < header->exact_depth || !rs_walk_reads_rung(walk, table->file, rank) ||
         rs_screen_rung(table, rank, &f, 1, passed);
}

static bool holds_walk(const rs_table *table, unsigned walk) {
  const rs_gates *gates = &table->gates;
  const rs_model *model = &gates->model;
  unsigned depth = table->header->depth, rank = 0;
  rs_perm f = RS_IDENTITY;
  /* A generator that would leave the table is passed over, for a cheaper one may still fit. */
  for (unsigned step = 0; model->generator_count && rank < depth && step < 4 * depth; step++) {
    unsigned chosen = rs_walk_choice(walk, step, model->generator_count);
    unsigned next = rank + (unsigned)rs_rank_step(gates, chosen, rs_is_odd(f));
    if (next > depth) continue;
    f = rs_compose(f, model->generators[chosen]);
    if (!is_held(table, walk, f, rank = next)) return false;
  }
  return true;
}

static bool floors_allow_walk(const rs_table *table, unsigned walk) {
  const rs_model *model = &table->gates.model;
  rs_perm f = RS_IDENTITY;
  for (unsigned step = 0, cost = 0; model->generator_count && step < STEPS_FOR_FLOORS; step++) {
    unsigned chosen = rs_walk_choice(walk, step, model->generator_count);
    f = rs_compose(f, model->generators[chosen]);
    cost += model->costs[chosen];
    uint64_t coset;
    table->kernel->number_cosets(&f, 1, &coset);
    if (table->floors[coset] > cost) return false;
  }
  return true;
}

rs_status rs_table_check_known(const rs_table *table) {
  bool passed = is_held(table, 0, RS_IDENTITY, 0);
  for (unsigned walk = 0; walk < RS_KNOWN_WALKS && passed; walk++)
    passed = holds_walk(table, walk) && (!table->floors || floors_allow_walk(table, walk));
  return rs_known_status(table->file, passed);
}
