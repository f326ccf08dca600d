/* Takes a function apart by guessing: the gate that leaves the fewest ANF monomials is usually
 * right. As many guesses as the rank that end at the identity are an optimal circuit, with no look
 * at the table. */
#include "lookup.h"

/* Inverses, so that taking a gate off the front is a few operations on bits. */
typedef struct {
  rs_perm inverses[RS_MAX_DEPTH + 1]; /* of what is left, by the rank that it should have */
  uint8_t gates[RS_MAX_DEPTH + 1];    /* by the rank from which each leads down */
} route;

static void take_off(const rs_table *table, route *way, int rank, size_t gate) {
  way->gates[rank] = (uint8_t)gate;
  way->inverses[rank - 1] = rs_append_gate(way->inverses[rank], table->gates.plain[gate]);
}

static bool guess_to_the_end(const rs_table *table, route *way, int rank) {
  const rs_model *model = &table->gates.model;
  for (; rank; rank--)
    take_off(table, way, rank,
             table->kernel->find_simplest(model->generators, way->inverses[rank],
                                          model->generator_count));
  return way->inverses[0] == RS_IDENTITY;
}

/* The rank down to which the sets confirm guesses that missed the identity. */
static int lowest_confirmed(const rs_table *table, const route *way, int rank) {
  int end = RS_MIN(rank, (int)table->header->exact_depth + 1);
  rs_perm keys[RS_MAX_DEPTH + 1];
  if (end < 2) return rank;
  table->kernel->canonicalize(&table->gates.symmetries, way->inverses + 1, (size_t)end - 1,
                              keys + 1);
  for (int at = 1; at < end; at++) rs_set_prefetch(rs_set_of(table->file, (unsigned)at), keys[at]);
  for (int at = 1; at < end; at++)
    if (rs_set_has(rs_set_of(table->file, (unsigned)at), keys[at])) return at;
  return rank;
}

bool rs_guess_apart(const rs_table *table, rs_perm f, int rank, rs_path *path) {
  if (path->length + (unsigned)rank >= RS_MAX_PATH - 1) return false;
  route way;
  way.inverses[rank] = rs_invert(f);
  for (int left = rank; !guess_to_the_end(table, &way, left); left--) {
    left = lowest_confirmed(table, &way, left);
    int step = left ? rs_step_back(table, rs_invert(way.inverses[left]), left) : -1;
    if (step < 0) return false;
    take_off(table, &way, left, (size_t)step);
  }
  for (; rank; rank--) path->steps[path->length++] = table->gates.model.generators[way.gates[rank]];
  return true;
}
