/* Finds the cosets up to renaming, numbers them in the order of their keys, and links them. */
#include <stdlib.h>

#include "census_builder.h"

typedef struct {
  rs_census_builder *builder;
  rs_outputs *keys;
  rs_link *links;
  uint32_t first, end, found;
} linking;

static void find_neighbours(const rs_census_builder *builder, rs_outputs key, rs_least_key *next) {
  for (unsigned gate = 0; gate < builder->table.group.gate_count; gate++) {
    next[gate] = rs_least_key_of(builder->renamer, rs_after_gate(builder->renamer, key, gate));
    size_t home = rs_home_slot(next[gate].key, builder->slot_bits);
    __builtin_prefetch(builder->slots + home);
    __builtin_prefetch(builder->slot_cosets + home);
  }
}

static void add_key(linking *job, rs_outputs key) {
  rs_outputs *slots = job->builder->slots;
  for (;;) {
    rs_outputs *slot = slots + rs_slot_of(slots, job->builder->slot_bits, key), empty = 0;
    if (RS_LOAD(*slot) == key) return;
    if (__atomic_compare_exchange_n(slot, &empty, key, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED))
      break;
  }
  job->keys[RS_FETCH_ADD(job->found, 1)] = key;
}

static void explore_some(void *argument, uint64_t task, unsigned worker) {
  linking *job = argument;
  uint32_t share = rs_cosets_per_task(job->builder), first = job->first + (uint32_t)task * share;
  for (uint32_t at = first; at < RS_MIN(first + share, job->end); at++) {
    rs_least_key next[RS_CENSUS_GATES];
    find_neighbours(job->builder, job->keys[at], next);
    for (unsigned gate = 0; gate < job->builder->table.group.gate_count; gate++)
      add_key(job, next[gate].key);
  }
  if (!worker) job->builder->output.control->level_done = 0.5 * first / RS_MOST_COSETS;
}

static void link_some(void *argument, uint64_t task, unsigned worker) {
  linking *job = argument;
  const rs_census_builder *builder = job->builder;
  const rs_census_group *group = &builder->table.group;
  uint32_t share = rs_cosets_per_task(builder), first = (uint32_t)task * share;
  for (uint32_t at = first; at < RS_MIN(first + share, job->found); at++) {
    rs_least_key next[RS_CENSUS_GATES];
    find_neighbours(builder, job->keys[at], next);
    for (unsigned gate = 0; gate < group->gate_count; gate++) {
      /* From r g t = B r' follows B^-1 r = r' t^-1 g. */
      unsigned renaming = next[gate].renaming;
      rs_outputs back =
          rs_after_renaming(builder->renamer, next[gate].key, group->inverse[renaming]);
      rs_link *link = &job->links[(size_t)at * RS_CENSUS_GATES + gate];
      link->coset = rs_coset_of(builder, next[gate].key);
      link->back = rs_member_of(job->keys[at], rs_after_gate(builder->renamer, back, gate));
      link->renaming = renaming;
    }
  }
  if (!worker) builder->output.control->level_done = 0.5 + 0.5 * first / job->found;
}

static int by_value(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) -
         (*(const uint64_t *)a < *(const uint64_t *)b);
}

static rs_status explore(linking *job) {
  rs_census_builder *builder = job->builder;
  add_key(job, rs_least_key_of(builder->renamer, rs_outputs_of(RS_IDENTITY)).key);
  for (; job->first < job->found; job->first = job->end) {
    job->end = job->found;
    rs_status status = rs_run_tasks(
        builder->output.control, rs_tasks_for(builder, job->end - job->first), explore_some, job);
    if (status) return status;
  }
  qsort(job->keys, job->found, sizeof *job->keys, by_value);
  for (uint32_t at = 0; at < job->found; at++)
    builder->slot_cosets[rs_slot_of(builder->slots, builder->slot_bits, job->keys[at])] = at;
  return RS_OK;
}

rs_status rs_link_cosets(rs_census_builder *builder) {
  rs_census_table *table = &builder->table;
  bool is_large = table->group.wires == 4;
  builder->slot_bits = is_large ? 23 : 7;
  builder->slots = rs_census_hold(builder, 1u << builder->slot_bits, sizeof(rs_outputs));
  builder->slot_cosets = rs_census_hold(builder, 1u << builder->slot_bits, sizeof(uint32_t));
  linking job = {.builder = builder};
  table->keys = job.keys =
      rs_census_hold(builder, is_large ? RS_MOST_COSETS : 64, sizeof *job.keys);
  if (!builder->slots || !builder->slot_cosets || !job.keys) return RS_NO_MEMORY;
  rs_begin_phase(&builder->output, RS_COSET_LINKS, 0);
  rs_status status = explore(&job);
  if (status) return status;
  table->layout.cosets = job.found;
  table->links = job.links = rs_census_hold(builder, job.found, RS_CENSUS_GATES * sizeof(rs_link));
  if (!job.links) return RS_NO_MEMORY;
  return rs_run_tasks(builder->output.control, rs_tasks_for(builder, job.found), link_some, &job);
}
