/* Orders all the functions of a small rank so that a search meets a hit early.
 *
 * The searches that take longest are for functions with very few optimal circuits, and those
 * circuits begin with heads whose own end gates are forced. So functions with the fewest choices of
 * end gate come first. Equals are shuffled, because hits cluster among related functions. */
#include <stdlib.h>

#include "builder.h"

#define FEWEST_LISTED 400000
#define MOST_LISTED 6000000

typedef struct {
  rs_perm key;
  unsigned choices;
} ranked_class;

static unsigned count_first_gates(const rs_builder *builder, unsigned rank, rs_perm f) {
  const rs_gates *gates = &builder->gates;
  unsigned count = gates->model.generator_count, choices = 0;
  bool is_odd = rs_discount(gates, f);
  rs_perm keys[RS_MAX_GENERATORS];
  builder->kernel->compose(f, gates->model.generators, RS_IDENTITY, count, keys);
  builder->kernel->canonicalize(&gates->symmetries, keys, count, keys);
  for (unsigned i = 0; i < count; i++) {
    int below = (int)rank - rs_rank_step(gates, i, is_odd != gates->is_odd[i]);
    choices += below >= 0 && rs_set_has(rs_built_set(builder, (unsigned)below), keys[i]);
  }
  return choices;
}

static int by_choices(const void *left, const void *right) {
  const ranked_class *a = left, *b = right;
  if (a->choices != b->choices) return a->choices < b->choices ? -1 : 1;
  return (a->key > b->key) - (a->key < b->key);
}

static size_t list_members(const rs_model *model, rs_perm key, rs_perm *members) {
  rs_perm ends[2] = {key, rs_invert(key)};
  size_t count = 0;
  for (unsigned i = 0; i < 2 * model->symmetry_count; i++) {
    rs_perm member = rs_conjugate(ends[i % 2], model->symmetries[i / 2]);
    size_t earlier = 0;
    while (earlier < count && members[earlier] != member) earlier++;
    if (earlier == count) members[count++] = member;
  }
  return count;
}

static void shuffle(rs_perm *list, size_t count) {
  for (size_t i = 1; i < count; i++) {
    size_t other = rs_place(rs_hash(list[i]), i + 1);
    rs_perm moved = list[other];
    list[other] = list[i];
    list[i] = moved;
  }
}

static bool list_functions(const rs_builder *builder, unsigned rank, rs_perm *list) {
  const rs_level *level = &builder->header->levels[rank];
  const rs_perm *slots = builder->sets[rank].start;
  ranked_class *classes = malloc(level->classes * sizeof *classes);
  if (!classes) return false;
  size_t count = 0;
  for (const rs_perm *key = slots; key < slots + level->buckets * RS_BUCKET_SLOTS; key++)
    if (*key)
      classes[count++] =
          (ranked_class){*key, count_first_gates(builder, rank, *key) *
                                   count_first_gates(builder, rank, rs_invert(*key))};
  qsort(classes, count, sizeof *classes, by_choices);
  for (size_t i = 0, listed = 0, run_start = 0; i < count; i++) {
    listed += list_members(&builder->gates.model, classes[i].key, list + listed);
    if (i + 1 < count && classes[i + 1].choices == classes[i].choices) continue;
    shuffle(list + run_start, listed - run_start);
    run_start = listed;
  }
  free(classes);
  return true;
}

/* Lists take a small share of any table but the tiniest. */
rs_status rs_write_lists(rs_builder *builder) {
  const rs_plan *plan = builder->plan;
  rs_header *header = builder->header;
  uint64_t room = plan->rung_count
                      ? plan->listed_functions
                      : RS_MIN(MOST_LISTED, FEWEST_LISTED + builder->filter.block_count);
  rs_status status = RS_OK;
  for (unsigned rank = 0; rank <= header->exact_depth && !status; rank++) {
    rs_level *level = &header->levels[rank];
    if (level->functions > room) break;
    if (!level->functions) continue;
    room -= level->functions;
    size_t bytes = level->functions * sizeof(rs_perm);
    rs_perm *list = malloc(bytes);
    status = list && list_functions(builder, rank, list)
                 ? rs_append(&builder->output, list, bytes, &level->list_offset)
                 : RS_NO_MEMORY;
    if (!status && plan->rung_count) status = rs_write_routes(builder, rank, list);
    free(list);
  }
  return status;
}
