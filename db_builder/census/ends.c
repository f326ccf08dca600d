/* Lists the ends of each size, by walking every coset one size past the table so far. */
#include <stdlib.h>
#include <string.h>

#include "census_builder.h"

static void walk_some(void *argument, uint64_t task, unsigned worker) {
  rs_listing *listing = argument;
  const rs_census_table *table = &listing->builder->table;
  rs_coset_walk *walk = ((rs_coset_walk **)listing->context)[worker];
  uint32_t share = rs_cosets_per_task(listing->builder), first = (uint32_t)task * share;
  for (uint32_t coset = first; coset < RS_MIN(first + share, table->layout.cosets); coset++) {
    rs_walk_begin(walk, coset);
    while (walk->sizes_done <= table->depth + 1) rs_walk_advance(walk);
    uint32_t count = walk->count - walk->ends_start,
             *items = rs_census_claim(listing, coset, count);
    if (items) memcpy(items, walk->members + walk->ends_start, count * sizeof *items);
  }
  rs_census_tell(listing, task, worker);
}

static void place_identity(void *argument, uint64_t task, unsigned worker) {
  const rs_census_builder *builder = ((rs_listing *)argument)->builder;
  rs_outputs identity = rs_outputs_of(RS_IDENTITY);
  rs_outputs key = rs_least_key_of(builder->renamer, identity).key;
  uint32_t *item = rs_census_claim(argument, rs_coset_of(builder, key), 1);
  if (item) *item = rs_member_of(key, identity);
  (void)task, (void)worker;
}

rs_status rs_list_ends(rs_census_builder *builder, unsigned depth) {
  rs_census_table *table = &builder->table;
  rs_control *control = builder->output.control;
  rs_status status =
      rs_census_list(&(rs_listing){builder, .tasks = 1}, place_identity, &table->ends[0]);
  uint64_t tasks = rs_tasks_for(builder, table->layout.cosets);
  rs_coset_walk *walks[RS_MAX_THREADS] = {0};
  for (unsigned worker = 0; worker < RS_MIN(control->threads, tasks); worker++)
    if (!(walks[worker] = rs_walk_new(table, control))) status = RS_NO_MEMORY;
  for (unsigned size = 1; size <= depth && !status; table->depth = size++) {
    rs_begin_phase(&builder->output, RS_LEVELS, size);
    rs_listing listing = {builder, .tasks = tasks, .context = walks};
    status = rs_census_list(&listing, walk_some, &table->ends[size]);
  }
  for (unsigned worker = 0; worker < RS_MAX_THREADS; worker++) free(walks[worker]);
  return status;
}
