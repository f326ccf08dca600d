/* What the stages of the census's builder share. */
#pragma once

#include "census/walk.h"
#include "coset_keys.h"
#include "output/output.h"

#define RS_MOST_COSETS 2800000 /* a 24th of them all, and a few more for the symmetric ones */
#define RS_MOST_SECTIONS 32

typedef struct {
  rs_output output;
  rs_census_table table; /* as far as it is built, in memory */
  rs_renamer *renamer;
  /* A hash table from keys to cosets. */
  unsigned slot_bits;
  rs_outputs *slots;
  uint32_t *slot_cosets;
  rs_pages held[RS_MOST_SECTIONS];
  unsigned held_count;
} rs_census_builder;

/* census_memory.c. Zeroed, and held until it is written or the build ends. NULL past the budget. */
void *rs_census_hold(rs_census_builder *builder, size_t count, size_t size);
rs_status rs_census_write(rs_census_builder *builder, const void *section, uint64_t *offset);

/* Makes a list for each coset in two passes of `tasks`: the first counts, and the second fills. */
typedef struct {
  rs_census_builder *builder;
  uint32_t *ends, *items; /* `items` is NULL in the first pass */
  uint64_t tasks;
  void *context;
} rs_listing;
rs_status rs_census_list(rs_listing *listing, rs_task *run, rs_coset_lists *lists);
/* Safe from many threads. Returns where they go, or NULL in the first pass. */
uint32_t *rs_census_claim(rs_listing *listing, uint32_t coset, uint32_t count);
void rs_census_tell(const rs_listing *listing, uint64_t task, unsigned worker);

/* The stages, in order. */
rs_status rs_link_cosets(rs_census_builder *builder);
rs_status rs_choose_representatives(rs_census_builder *builder);
rs_status rs_list_heads(rs_census_builder *builder);
rs_status rs_list_symmetric(rs_census_builder *builder);
rs_status rs_list_ends(rs_census_builder *builder, unsigned depth);

/* Three wires have so few cosets that threads would otherwise never share them, in any test. */
static inline uint32_t rs_cosets_per_task(const rs_census_builder *builder) {
  return builder->table.group.wires == 4 ? 1024 : 1;
}

static inline uint64_t rs_tasks_for(const rs_census_builder *builder, uint32_t cosets) {
  return (cosets + rs_cosets_per_task(builder) - 1) / rs_cosets_per_task(builder);
}

static inline size_t rs_home_slot(uint64_t key, unsigned bits) {
  return (key ^ key >> 29) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - bits);
}

/* The slot that holds the key, or else the empty one where it belongs. */
static inline size_t rs_slot_of(const uint64_t *slots, unsigned bits, uint64_t key) {
  size_t at = rs_home_slot(key, bits);
  for (uint64_t held; (held = RS_LOAD(slots[at])) && held != key;)
    at = (at + 1) & (((size_t)1 << bits) - 1);
  return at;
}

static inline uint32_t rs_coset_of(const rs_census_builder *builder, rs_outputs key) {
  return builder->slot_cosets[rs_slot_of(builder->slots, builder->slot_bits, key)];
}
