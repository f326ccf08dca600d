#include "lookup.h"

#include "ladder.h"

/* Several neighbours usually lead back, so most need no look. */
#define NEIGHBOURS_AT_ONCE 8

static void prefetch(const rs_table *table, int level, rs_perm key) {
  rs_set_prefetch(rs_set_of(table->file, (unsigned)level), key);
}

static bool set_has(const rs_table *table, int level, rs_perm key) {
  return rs_set_has(rs_set_of(table->file, (unsigned)level), key);
}

/* The first of the functions that has this rank, or -1. None has a lower one. */
static int first_on_rung(const rs_table *table, int rank, const rs_perm *functions, size_t count,
                         rs_walk *walk) {
  uint16_t passed[RS_BATCH];
  *walk = (rs_walk){.rank = (unsigned)rank, .none_is_lower = true};
  count = rs_screen_rung(table, walk->rank, functions, count, passed);
  return rs_walk_down(table, walk, functions, passed, count) ? passed[0] : -1;
}

int rs_step_back(const rs_table *table, rs_perm f, int rank) {
  const rs_gates *gates = &table->gates;
  unsigned count = gates->model.generator_count;
  bool is_odd = rs_discount(gates, f);
  rs_perm keys[RS_MAX_GENERATORS];
  int levels[RS_MAX_GENERATORS];
  table->kernel->compose(f, gates->model.generators, RS_IDENTITY, count, keys);
  if (rank - 1 > (int)table->header->exact_depth)
    return first_on_rung(table, rank - 1, keys, count, &(rs_walk){0});
  for (unsigned first = 0; first < count; first += NEIGHBOURS_AT_ONCE) {
    unsigned end = RS_MIN(first + NEIGHBOURS_AT_ONCE, count);
    table->kernel->canonicalize(&gates->symmetries, keys + first, end - first, keys + first);
    for (unsigned i = first; i < end; i++) {
      levels[i] = rank - rs_rank_step(gates, i, is_odd != gates->is_odd[i]);
      if (levels[i] >= 0) prefetch(table, levels[i], keys[i]);
    }
    for (unsigned i = first; i < end; i++)
      if (levels[i] >= 0 && set_has(table, levels[i], keys[i])) return (int)i;
  }
  return -1;
}

int rs_rank(const rs_table *table, rs_perm f) {
  return rs_rank_and_landing(table, f, &(rs_perm){0});
}

int rs_rank_and_landing(const rs_table *table, rs_perm f, rs_perm *landing) {
  rs_perm known = *landing;
  *landing = 0;
  rs_perm key;
  table->kernel->canonicalize(&table->gates.symmetries, &f, 1, &key);
  uint64_t hash = rs_hash(key);
  bool has_ladder = rs_has_ladder(table->header);
  if (!has_ladder && !rs_block_has(rs_block_of(table->filter, hash), hash)) return -1;
  int exact_depth = (int)table->header->exact_depth, depth = (int)table->header->depth;
  for (int level = exact_depth; level >= 0; level--) prefetch(table, level, key);
  for (int level = 0; level <= exact_depth; level++)
    if (set_has(table, level, key)) return level;
  if (has_ladder) {
    for (int rank = exact_depth + 1; rank <= depth; rank++) {
      if (rank == depth && (*landing = known)) return rank;
      rs_walk walk;
      if (first_on_rung(table, rank, &f, 1, &walk) < 0) continue;
      *landing = rs_invert(walk.landing);
      return rank;
    }
    return -1;
  }
  /* The filter may be wrong; a neighbour one step nearer the identity cannot be. */
  return depth > exact_depth && rs_step_back(table, f, depth) >= 0 ? depth : -1;
}

bool rs_take_apart(const rs_table *table, rs_perm f, int rank, rs_path *path) {
  const rs_gates *gates = &table->gates;
  if (path->length + (unsigned)rank >= RS_MAX_PATH - 1) return false;
  while (rank > 0) {
    int step = rs_step_back(table, f, rank);
    if (step < 0) return false;
    path->steps[path->length++] = gates->model.generators[gates->inverse_of[step]];
    f = rs_compose(f, gates->model.generators[step]);
    rank -= rs_rank_step(gates, (unsigned)step, rs_discount(gates, f));
  }
  if (f == RS_IDENTITY) return true;
  path->steps[path->length++] = f;
  return gates->model.free_affine;
}
