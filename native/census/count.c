#include <stdlib.h>
#include <string.h>

#include "walk.h"

static uint64_t weight_seen(const rs_coset_walk *walk) {
  rs_coset_list symmetric = rs_list_of(&walk->table->symmetric, walk->coset);
  uint64_t weight = 0;
  for (uint32_t i = 0; i < symmetric.count; i++)
    if (rs_has_seen(walk, symmetric.items[i] % RS_MEMBER_CODES))
      weight += symmetric.items[i] / RS_MEMBER_CODES;
  return weight;
}

static void list_latest(const rs_coset_walk *walk, const uint32_t *earlier, rs_census_task *task) {
  rs_outputs key = walk->table->keys[walk->coset];
  for (uint32_t word = 0; word < RS_MEMBER_CODES / 32; word++)
    for (uint32_t bits = walk->seen[word] & ~earlier[word]; bits; bits &= bits - 1) {
      uint64_t at = task->listed++;
      if (at >= task->room) continue;
      task->listed_functions[at] = rs_function_of(key, 32 * word + (unsigned)__builtin_ctz(bits));
      task->listed_sizes[at] = (uint8_t)(walk->sizes_done - 1);
    }
}

static void count_representative(rs_coset_walk *walk, rs_representative representative,
                                 rs_census_task *task) {
  const rs_census_table *table = walk->table;
  uint64_t cosets = (uint64_t)representative.renamings << representative.with_inverses, weight = 0;
  task->covered += cosets * table->group.members;
  rs_walk_begin(walk, RS_MIN(representative.coset, table->layout.cosets - 1));
  for (unsigned size = 0; size <= task->greatest_size; size++) {
    if (size >= task->listed_from) memcpy(walk->spare, walk->seen, sizeof walk->seen);
    rs_walk_advance(walk);
    if (size >= task->listed_from) list_latest(walk, walk->spare, task);
    if (size >= RS_FIRST_REACH && table->group.wires == 4) {
      task->reach[size][0] += cosets * table->spread(walk->seen, walk->before);
      task->reach[size][1] += cosets * table->spread(walk->before, walk->spare);
    }
    if (walk->count == walk->size_start) continue;
    uint64_t earlier = weight;
    weight = weight_seen(walk);
    task->functions[size] += cosets * (walk->count - walk->size_start);
    task->fixed[size] += (weight - earlier) << representative.with_inverses;
  }
}

rs_status rs_census_count(const rs_census_table *table, rs_census_task *task, rs_control *control) {
  if (!task->stride || task->greatest_size >= RS_CENSUS_SIZES) return RS_BAD_MODEL;
  if (!RS_LOAD(table->file->all_checked)) return RS_BAD_MODEL;
  rs_coset_walk *walk = rs_walk_new(table, control);
  if (!walk) return RS_NO_MEMORY;
  rs_status status = RS_OK;
  for (uint64_t at = task->first; at < table->layout.representative_count && !status;
       at += task->stride) {
    count_representative(walk, table->representatives[at], task);
    status = rs_check(control, RS_NOT_POLLING);
  }
  free(walk);
  return status ? status : rs_file_status(table->file);
}
