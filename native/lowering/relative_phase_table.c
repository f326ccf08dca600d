#include "relative_phase_table.h"

#include <stdlib.h>
#include <string.h>

#define MOST_DESCENT_STEPS 100
#define SAMPLE 400
#define LAG 16 /* insertions that wait for their slots to be fetched */

typedef struct {
  rs_relative_phase_table *table;
  rs_truth_tables *found; /* in rising cost */
  size_t count, size;
  struct {
    rs_truth_tables truth_tables;
    uint64_t entry;
  } waiting[LAG];
  unsigned calls;
} filling;

/* The entry is a key and a cost, or 0 to push those that wait through. */
static void insert_later(filling *work, const rs_truth_tables *truth_tables, uint64_t entry) {
  rs_relative_phase_table *table = work->table;
  unsigned at = work->calls++ % LAG;
  if (work->waiting[at].entry && work->count < work->size) {
    uint64_t *slot = rs_slot_for(table->slots, table->slot_mask, work->waiting[at].entry);
    if (!*slot) {
      *slot = work->waiting[at].entry;
      work->found[work->count++] = work->waiting[at].truth_tables;
    }
  }
  rs_prefetch_key(table, entry);
  work->waiting[at].truth_tables = *truth_tables;
  work->waiting[at].entry = entry;
}

static void add_neighbours(filling *work, size_t from, unsigned last_cost, unsigned cost) {
  const rs_relative_phase_table *table = work->table;
  rs_frame frame;
  rs_frame_init(&frame, &table->spectra, &work->found[from]);
  for (unsigned targets = 1; targets < 1u << table->spectra.wires; targets++) {
    const rs_relative_phase_gate *gate = &table->gates[table->groups[targets]];
    const rs_relative_phase_gate *end = &table->gates[table->groups[targets + 1]];
    while (gate < end && gate->cost < last_cost) gate++;
    if (gate < end && gate->cost == last_cost) rs_frame_aim(&frame, targets);
    for (; gate < end && gate->cost == last_cost; gate++) {
      rs_truth_tables next = rs_after_gate(&frame, gate);
      insert_later(work, &next, rs_frame_key(&frame, &next) | cost);
    }
  }
}

/* By a sample of the functions that were found from `first` on. */
static void note_roughness(filling *work, size_t first, unsigned cost) {
  rs_relative_phase_table *table = work->table;
  uint32_t roughest = table->roughest[cost];
  for (size_t at = first; at < work->count; at += 1 + (work->count - first) / SAMPLE) {
    uint32_t score = rs_roughness(&table->spectra, &work->found[at]);
    roughest = score > roughest ? score : roughest;
  }
  for (; cost < RS_MAX_PATH_COST; cost++) table->roughest[cost] = roughest;
}

static void fill(filling *work) {
  rs_relative_phase_table *table = work->table;
  const rs_truth_tables *identity = &table->spectra.identity;
  size_t starts[RS_MAX_PATH_COST + 1] = {0};
  insert_later(work, identity, rs_key(&table->spectra, identity));
  for (unsigned cost = 1; cost < RS_MAX_PATH_COST; cost++) {
    for (unsigned at = 0; at < LAG; at++) insert_later(work, identity, 0);
    note_roughness(work, starts[cost - 1], cost - 1);
    if (work->count == work->size) return;
    table->radius = cost - 1;
    starts[cost] = work->count;
    for (unsigned last_cost = 1; last_cost <= cost && last_cost <= table->dearest; last_cost++)
      for (size_t from = starts[cost - last_cost]; from < starts[cost - last_cost + 1]; from++)
        if (work->count < work->size) add_neighbours(work, from, last_cost, cost);
  }
}

rs_relative_phase_table *rs_relative_phase_table_new(unsigned wires,
                                                     const rs_relative_phase_gate *gates,
                                                     size_t count, size_t size) {
  rs_relative_phase_table *table = malloc(sizeof *table);
  if (!table) return NULL;
  size_t slots = 16;
  while (slots < 2 * size) slots *= 2;
  *table = (rs_relative_phase_table){
      .gates = malloc(count * sizeof *gates),
      .slots = calloc(slots, sizeof *table->slots),
      .slot_mask = slots - 1,
  };
  filling work = {.table = table, .found = malloc(size * sizeof *work.found), .size = size};
  if (rs_spectra_init(&table->spectra, wires) && table->gates && table->slots && work.found) {
    memcpy(table->gates, gates, count * sizeof *gates);
    for (size_t at = 0; at < count; at++) {
      for (unsigned later = gates[at].targets + 1u; later <= RS_TARGET_MASKS; later++)
        table->groups[later]++;
      if (gates[at].cost > table->dearest) table->dearest = gates[at].cost;
    }
    fill(&work);
  } else {
    rs_relative_phase_table_free(table);
    table = NULL;
  }
  free(work.found);
  return table;
}

void rs_relative_phase_table_free(rs_relative_phase_table *table) {
  rs_spectra_release(&table->spectra);
  free(table->gates);
  free(table->slots);
  free(table);
}

static bool is_only_nots(const rs_spectra *spectra, const rs_truth_tables *truth_tables) {
  for (unsigned wire = 0; wire < spectra->wires; wire++) {
    uint32_t wrong = truth_tables->wire[wire] ^ spectra->identity.wire[wire];
    if (wrong && wrong != spectra->every_row) return false;
  }
  return true;
}

static bool descend(const rs_relative_phase_table *table, const rs_truth_tables *truth_tables,
                    int cost, bool at_input, rs_relative_phase_path *path, int *patience) {
  if (is_only_nots(&table->spectra, truth_tables)) return true;
  rs_frame frame;
  rs_frame_init(&frame, &table->spectra, truth_tables);
  for (unsigned targets = 1; targets < 1u << table->spectra.wires; targets++) {
    uint16_t gate = table->groups[targets], end = table->groups[targets + 1];
    if (gate < end) rs_frame_aim(&frame, targets);
    for (; gate < end && table->gates[gate].cost <= cost; gate++) {
      rs_truth_tables next = rs_after_gate(&frame, &table->gates[gate]);
      int left = cost - table->gates[gate].cost;
      int held = rs_held_cost(table, rs_frame_key(&frame, &next));
      if (held < 0 || held > left) continue;
      if (--*patience < 0) return false;
      path->moves[path->length++] = (rs_relative_phase_move){at_input, gate};
      if (descend(table, &next, left, at_input, path, patience)) return true;
      path->length--;
    }
  }
  return false;
}

bool rs_relative_phase_descend(const rs_relative_phase_table *table,
                               const rs_truth_tables *truth_tables, int cost, bool at_input,
                               rs_relative_phase_path *path) {
  int patience = MOST_DESCENT_STEPS;
  return descend(table, truth_tables, cost, at_input, path, &patience);
}
