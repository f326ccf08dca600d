#include "table.h"

static void prefetch(const rs_table *table, int level, rs_perm key) {
  rs_set_prefetch(rs_set_of(table, level), &table->header.levels[level], key);
}

static bool set_has(const rs_table *table, int level, rs_perm key) {
  return rs_set_has(rs_set_of(table, level), &table->header.levels[level], key);
}

int rs_step_back(const rs_table *table, rs_perm f, int rank) {
  const rs_gates *gates = &table->gates;
  unsigned count = gates->model.generator_count;
  bool is_odd = rs_discount(gates, f);
  rs_perm keys[RS_MAX_GENERATORS];
  int levels[RS_MAX_GENERATORS];
  table->kernel->compose(f, gates->model.generators, RS_IDENTITY, count, keys);
  table->kernel->canonicalize(&gates->symmetries, keys, count, keys);
  for (unsigned i = 0; i < count; i++) {
    levels[i] = rank - rs_rank_step(gates, i, is_odd != gates->is_odd[i]);
    if (levels[i] >= 0) prefetch(table, levels[i], keys[i]);
  }
  for (unsigned i = 0; i < count; i++)
    if (levels[i] >= 0 && set_has(table, levels[i], keys[i])) return (int)i;
  return -1;
}

int rs_rank(const rs_table *table, rs_perm f) {
  rs_perm key;
  table->kernel->canonicalize(&table->gates.symmetries, &f, 1, &key);
  uint64_t hash = rs_hash(key);
  if (!rs_block_has(rs_block_of(table->filter, hash), hash)) return -1;
  int exact_depth = (int)table->header.exact_depth, depth = (int)table->header.depth;
  for (int level = exact_depth; level >= 0; level--) prefetch(table, level, key);
  for (int level = 0; level <= exact_depth; level++)
    if (set_has(table, level, key)) return level;
  /* The filter may be wrong; a neighbour one step nearer the identity cannot be. */
  return depth > exact_depth && rs_step_back(table, f, depth) >= 0 ? depth : -1;
}

bool rs_take_apart(const rs_table *table, rs_perm f, rs_path *path) {
  const rs_gates *gates = &table->gates;
  int rank = rs_rank(table, f);
  if (rank < 0 || path->length + (unsigned)rank >= RS_MAX_PATH - 1) return false;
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
