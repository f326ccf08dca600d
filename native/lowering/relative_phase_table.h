/* The costs of the cheapest functions, by their keys. */
#pragma once

#include "spectra.h"

#define RS_TARGET_MASKS (1u << RS_SBOX_WIRES)

struct rs_relative_phase_table {
  rs_spectra spectra;
  rs_relative_phase_gate *gates;
  uint16_t groups[RS_TARGET_MASKS + 1]; /* where the gates of each mask of targets start */
  unsigned dearest;
  uint64_t *slots; /* a key, with the cost in its lowest byte; 0 if empty */
  size_t slot_mask;
  unsigned radius;                     /* the last cost that there was room for in full */
  uint32_t roughest[RS_MAX_PATH_COST]; /* few that it holds at up to each cost are rougher */
};

/* The slot that holds the key, or else the empty one where it belongs. */
static inline uint64_t *rs_slot_for(uint64_t *slots, size_t mask, uint64_t key) {
  size_t at = (key >> 36) & mask;
  while (slots[at] && (slots[at] ^ key) > 255) at = (at + 1) & mask;
  return &slots[at];
}

/* -1 if the table does not hold it. */
static inline int rs_held_cost(const rs_relative_phase_table *table, uint64_t key) {
  uint64_t slot = *rs_slot_for(table->slots, table->slot_mask, key);
  return slot ? (int)(slot & 255) : -1;
}

static inline void rs_prefetch_key(const rs_relative_phase_table *table, uint64_t key) {
  __builtin_prefetch(&table->slots[(key >> 36) & table->slot_mask]);
}

/* Adds moves of at most `cost` in all that leave only NOT gates. False if a key has misled it. */
bool rs_relative_phase_descend(const rs_relative_phase_table *table,
                               const rs_truth_tables *truth_tables, int cost, bool at_input,
                               rs_relative_phase_path *path);
