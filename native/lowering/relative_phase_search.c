/* Puts relative-phase gates on both ends of a function until the table holds what is left. Of the
 * functions that one cost reaches, it keeps those whose Walsh spectra are nearest to the
 * identity's. */
#include <stdlib.h>

#include "relative_phase_table.h"

#define KEPT_PER_PLACE 3 /* since many candidates prove to be the same function */
#define BATCH 64         /* gates whose slots are fetched together */
#define NO_PARENT UINT32_MAX

typedef struct {
  uint32_t score, parent;
  rs_relative_phase_move move;
} candidate;

typedef struct {
  rs_truth_tables sides[2]; /* the function and its inverse, by `at_input` */
  uint32_t parent;
  rs_relative_phase_move move;
} node; /* the starts come first */

typedef struct {
  candidate *waiting;
  size_t count;
  uint32_t worst; /* no candidate with a higher score can be kept */
} level;

typedef struct {
  const rs_relative_phase_table *table;
  size_t kept;
  unsigned below, level_count;
  level *levels; /* by cost, in a ring */
  node *nodes;
  uint32_t node_count;
  uint64_t *seen;
  size_t seen_mask;
  rs_relative_phase_path *path;
} search;

static rs_truth_tables inverse_of(unsigned wires, const rs_truth_tables *truth_tables) {
  rs_truth_tables inverse = {{0}};
  for (unsigned row = 0; row < 1u << wires; row++) {
    unsigned value = 0;
    for (unsigned wire = 0; wire < wires; wire++)
      value |= (truth_tables->wire[wire] >> row & 1) << wire;
    for (unsigned wire = 0; wire < wires; wire++) inverse.wire[wire] |= (row >> wire & 1) << value;
  }
  return inverse;
}

static int by_score(const void *left, const void *right) {
  const candidate *a = left, *b = right;
  if (a->score != b->score) return a->score < b->score ? -1 : 1;
  if (a->parent != b->parent) return a->parent < b->parent ? -1 : 1;
  return (a->move.gate - b->move.gate) * 2 + a->move.at_input - b->move.at_input;
}

static void prune(level *place, size_t kept) {
  qsort(place->waiting, place->count, sizeof *place->waiting, by_score);
  if (place->count >= kept) {
    place->count = kept;
    place->worst = place->waiting[kept - 1].score;
  }
}

static void offer(search *work, unsigned cost, candidate offered) {
  level *place = &work->levels[cost % work->level_count];
  if (offered.score >= place->worst) return;
  place->waiting[place->count++] = offered;
  if (place->count == 2 * work->kept) prune(place, work->kept);
}

/* `truth_tables` is what `last`, if any, makes of the node. The table holds it at cost `left`. */
static void finish(search *work, uint32_t from, const rs_relative_phase_move *last,
                   const rs_truth_tables *truth_tables, unsigned cost, int left) {
  if (left < 0 || cost + (unsigned)left >= work->below) return;
  rs_relative_phase_path path = {.cost = (int)cost + left, .start = from};
  for (; work->nodes[path.start].parent != NO_PARENT; path.start = work->nodes[path.start].parent)
    path.length++;
  for (uint32_t at = from, place = path.length; place; at = work->nodes[at].parent)
    path.moves[--place] = work->nodes[at].move;
  if (last) path.moves[path.length++] = *last;
  if (rs_relative_phase_descend(work->table, truth_tables, left, last && last->at_input, &path)) {
    *work->path = path;
    work->below = (unsigned)path.cost;
  }
}

static void try_gates(search *work, const rs_frame *frame, uint32_t from, unsigned cost,
                      bool at_input) {
  const rs_relative_phase_table *table = work->table;
  uint16_t gate = table->groups[frame->targets], end = table->groups[frame->targets + 1];
  while (gate < end && cost + table->gates[gate].cost < work->below) {
    struct {
      uint64_t key;
      rs_truth_tables next;
      rs_relative_phase_move move;
    } probes[BATCH];
    size_t count = 0;
    for (; count < BATCH && gate < end; gate++) {
      unsigned reached = cost + table->gates[gate].cost;
      if (reached >= work->below) break;
      rs_truth_tables next = rs_after_gate(frame, &table->gates[gate]);
      candidate made = {rs_frame_roughness(frame, &next), from, {at_input, gate}};
      if (reached + table->radius + 1 < work->below) offer(work, reached, made);
      if (made.score > table->roughest[work->below - 1 - reached]) continue;
      probes[count].key = rs_frame_key(frame, &next);
      probes[count].next = next;
      probes[count].move = made.move;
      rs_prefetch_key(table, probes[count++].key);
    }
    for (size_t at = 0; at < count; at++) {
      int left = rs_held_cost(table, probes[at].key);
      unsigned reached = cost + table->gates[probes[at].move.gate].cost;
      finish(work, from, &probes[at].move, &probes[at].next, reached, left);
    }
  }
}

/* Makes a node of the candidate, unless its function has had one. */
static bool admit(search *work, candidate chosen) {
  const rs_spectra *spectra = &work->table->spectra;
  node *made = &work->nodes[work->node_count];
  rs_truth_tables *side = &made->sides[chosen.move.at_input];
  rs_frame frame;
  const rs_relative_phase_gate *gate = &work->table->gates[chosen.move.gate];
  rs_frame_init(&frame, spectra, &work->nodes[chosen.parent].sides[chosen.move.at_input]);
  rs_frame_aim(&frame, gate->targets);
  *side = rs_after_gate(&frame, gate);
  made->sides[!chosen.move.at_input] = inverse_of(spectra->wires, side);
  made->parent = chosen.parent;
  made->move = chosen.move;

  uint64_t key = rs_key(spectra, &made->sides[0]);
  uint64_t *slot = rs_slot_for(work->seen, work->seen_mask, key);
  if (*slot) return false;
  *slot = key;
  work->node_count++;
  return true;
}

static void expand(search *work, uint32_t from, unsigned cost) {
  const rs_relative_phase_table *table = work->table;
  for (uint8_t at_input = 0; at_input < 2; at_input++) {
    rs_frame frame;
    rs_frame_init(&frame, &table->spectra, &work->nodes[from].sides[at_input]);
    for (unsigned targets = 1; targets < 1u << table->spectra.wires; targets++) {
      if (table->groups[targets] == table->groups[targets + 1]) continue;
      rs_frame_aim(&frame, targets);
      try_gates(work, &frame, from, cost, at_input);
    }
  }
}

static void add_start(search *work, const rs_relative_phase_start *start) {
  const rs_spectra *spectra = &work->table->spectra;
  uint32_t at = work->node_count++;
  rs_truth_tables *sides = work->nodes[at].sides;
  for (unsigned row = 0; row < 1u << spectra->wires; row++)
    for (unsigned wire = 0; wire < spectra->wires; wire++)
      sides[0].wire[wire] |= (uint32_t)(start->values[row] >> wire & 1) << row;
  sides[1] = inverse_of(spectra->wires, &sides[0]);
  work->nodes[at].parent = NO_PARENT;
  int held = rs_held_cost(work->table, rs_key(spectra, &sides[0]));
  finish(work, at, NULL, &sides[0], start->cost, held);
  expand(work, at, start->cost);
}

static rs_status run(search *work, unsigned width, rs_control *control) {
  const rs_relative_phase_table *table = work->table;
  for (unsigned cost = 1; cost + table->radius + 1 < work->below; cost++) {
    level *place = &work->levels[cost % work->level_count];
    prune(place, work->kept);
    for (size_t at = 0, taken = 0; at < place->count && taken < width; at++) {
      if (!admit(work, place->waiting[at])) continue;
      rs_status status = taken++ % 64 ? RS_OK : rs_check(control, 0);
      if (status) return status;
      expand(work, work->node_count - 1, cost);
    }
    place->count = 0;
    place->worst = UINT32_MAX;
  }
  return RS_OK;
}

rs_status rs_relative_phase_search(const rs_relative_phase_table *table,
                                   const rs_relative_phase_start *starts, unsigned count,
                                   unsigned width, unsigned below, rs_control *control,
                                   rs_relative_phase_path *path) {
  below = below < RS_MAX_PATH_COST ? below : RS_MAX_PATH_COST;
  size_t most_nodes = (size_t)width * below + count + 1, slots = 16;
  while (slots < 2 * most_nodes) slots *= 2;
  unsigned dearest_start = 0;
  for (unsigned at = 0; at < count; at++)
    dearest_start = starts[at].cost > dearest_start ? starts[at].cost : dearest_start;
  unsigned level_count = dearest_start + table->dearest + 1;
  search work = {
      .table = table,
      .kept = (size_t)KEPT_PER_PLACE * width,
      .below = below,
      .level_count = level_count,
      .levels = malloc(level_count * sizeof(level)),
      .nodes = calloc(most_nodes, sizeof(node)),
      .seen = calloc(slots, sizeof(uint64_t)),
      .seen_mask = slots - 1,
      .path = path,
  };
  candidate *room = malloc(level_count * 2 * work.kept * sizeof *room);
  rs_status status = RS_NO_MEMORY;
  path->cost = -1;
  if (work.levels && work.nodes && work.seen && room) {
    for (unsigned at = 0; at < level_count; at++)
      work.levels[at] = (level){room + at * 2 * work.kept, 0, UINT32_MAX};
    for (unsigned at = 0; at < count; at++) add_start(&work, &starts[at]);
    status = run(&work, width, control);
  }
  free(room);
  free(work.levels);
  free(work.nodes);
  free(work.seen);
  return status;
}
