#include "ladder.h"

#include <string.h>

/* Functions on their way down. They are held inverted, so that taking a gate off the front is a few
 * operations on bits. Signatures and keys are the same either way. */
typedef struct {
  size_t count;
  rs_perm inverses[RS_BATCH];
  uint32_t next_gates[RS_BATCH];
  uint16_t origins[RS_BATCH];
} flight;

typedef struct {
  const rs_table *table;
  rs_walk *walk;
  uint32_t every_gate, first_arrived;
  bool arrived[RS_BATCH];
} walker;

size_t rs_screen_rung(const rs_table *table, unsigned rank, const rs_perm *in, size_t count,
                      uint16_t *positions) {
  const rs_level *level = &table->header->levels[rank];
  rs_rung rung = {(uint64_t *)(table->file->bytes + level->rung_offset), level->rung_words,
                  (unsigned)level->rung_bits};
  rs_zones zones = rank == table->header->depth ? table->header->top_zones : RS_NO_ZONES;
  uint64_t places[RS_BATCH];
  size_t passed = table->kernel->screen_rung(rung, zones, in, count, positions, places);
  rs_check_rung(table->file, rank, places, count);
  return passed;
}

/* Kept apart, so that its array is not on the stack once for each rung. */
__attribute__((noinline)) static void screen_flight(walker *job, unsigned rank, flight *some) {
  uint16_t passed[RS_BATCH];
  job->walk->probes += some->count;
  some->count = rs_screen_rung(job->table, rank, some->inverses, some->count, passed);
  for (size_t i = 0; i < some->count; i++) {
    some->inverses[i] = some->inverses[passed[i]];
    some->next_gates[i] = some->next_gates[passed[i]];
    some->origins[i] = some->origins[passed[i]];
  }
}

__attribute__((noinline)) static void look_in_sets(walker *job, const flight *last) {
  const rs_table *table = job->table;
  unsigned top = table->header->exact_depth, lowest = job->walk->none_is_lower ? top : 0;
  rs_perm keys[RS_BATCH];
  table->kernel->canonicalize(&table->gates.symmetries, last->inverses, last->count, keys);
  for (size_t i = 0; i < last->count; i++) rs_set_prefetch(rs_set_of(table->file, top), keys[i]);
  for (size_t i = 0; i < last->count; i++) {
    bool *arrived = &job->arrived[last->origins[i]];
    for (unsigned rank = top + 1; rank-- > lowest && !*arrived;) {
      *arrived = rs_set_has(rs_set_of(table->file, rank), keys[i]);
      if (!*arrived || last->origins[i] > job->first_arrived) continue;
      job->first_arrived = last->origins[i];
      job->walk->landing = last->inverses[i];
    }
  }
}

/* `above` has passed the rung just above this rank. */
static void step_down(walker *job, unsigned rank, const flight *above) {
  const rs_plain_gate *gates = job->table->gates.plain;
  uint32_t always = job->walk->none_is_lower ? 0 : job->every_gate;
  flight below;
  for (size_t from = 0; from < above->count;) {
    size_t count = 0;
    for (; from < above->count && count + RS_MAX_PLAIN <= RS_BATCH; from++) {
      rs_perm inverse = above->inverses[from];
      uint16_t origin = above->origins[from];
      if (job->arrived[origin]) continue;
      for (uint32_t left = above->next_gates[from]; left; left &= left - 1) {
        rs_plain_gate gate = gates[__builtin_ctz(left)];
        below.inverses[count] = rs_append_gate(inverse, gate);
        below.next_gates[count] = gate.followers | always;
        below.origins[count++] = origin;
      }
    }
    below.count = count;
    screen_flight(job, rank, &below);
    if (rank > job->table->header->exact_depth)
      step_down(job, rank - 1, &below);
    else if (below.count)
      look_in_sets(job, &below);
  }
}

size_t rs_walk_down(const rs_table *table, rs_walk *walk, const rs_perm *in, uint16_t *positions,
                    size_t count) {
  if (!count) return 0;
  walker job;
  job.table = table;
  job.walk = walk;
  job.first_arrived = RS_BATCH;
  job.every_gate = (uint32_t)((UINT64_C(1) << table->gates.model.generator_count) - 1);
  memset(job.arrived, 0, count);
  flight start;
  start.count = count;
  for (size_t i = 0; i < count; i++) {
    start.inverses[i] = in[positions[i]];
    start.next_gates[i] = job.every_gate & (walk->routes ? walk->routes[i] : UINT32_MAX);
    start.origins[i] = (uint16_t)i;
  }
  table->kernel->invert(start.inverses, count, start.inverses);
  step_down(&job, walk->rank - 1, &start);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (job.arrived[i]) positions[kept++] = positions[i];
  return kept;
}
