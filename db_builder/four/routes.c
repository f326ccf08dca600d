/* Gives each function one gate longer to the first listed function that leads to it. A search
 * that walks down a ladder then tries it once, and not once for every way to reach it. */
#include <stdlib.h>

#include "builder.h"

#define RUNG_WORDS_PER_FUNCTION 4 /* in a smaller table, routes would take most of the build */
#define ALWAYS_ROUTED 400000
#define MOST_ROUTED 6000000

/* False if it was there already. The slots are a power of two, and never full. */
static bool add_once(rs_perm *seen, uint64_t slots, rs_perm f) {
  uint64_t at = rs_place(rs_hash(f), slots);
  while (seen[at] && seen[at] != f) at = (at + 1) & (slots - 1);
  bool is_new = !seen[at];
  seen[at] = f;
  return is_new;
}

static uint32_t routes_from(const rs_builder *builder, unsigned rank, rs_perm f, rs_perm *seen,
                            uint64_t slots) {
  const rs_model *model = &builder->gates.model;
  rs_perm longer[RS_MAX_PLAIN], keys[RS_MAX_PLAIN];
  builder->kernel->compose(f, model->generators, RS_IDENTITY, model->generator_count, longer);
  for (unsigned i = 0; i < model->generator_count; i++)
    __builtin_prefetch(seen + rs_place(rs_hash(longer[i]), slots));
  builder->kernel->canonicalize(&builder->gates.symmetries, longer, model->generator_count, keys);
  uint32_t routes = 0;
  for (unsigned i = 0; i < model->generator_count; i++)
    if (!rs_set_has(rs_built_set(builder, rank), keys[i]) &&
        !(rank && rs_set_has(rs_built_set(builder, rank - 1), keys[i])) &&
        add_once(seen, slots, longer[i]))
      routes |= UINT32_C(1) << i;
  return routes;
}

rs_status rs_write_routes(rs_builder *builder, unsigned rank, const rs_perm *list) {
  rs_level *levels = builder->header->levels;
  uint64_t longer = levels[rank + 1].functions, count = levels[rank].functions, slots = 2;
  uint64_t worth_it = levels[builder->header->depth].rung_words / RUNG_WORDS_PER_FUNCTION;
  if (rank >= builder->header->exact_depth ||
      longer > RS_MIN(ALWAYS_ROUTED + worth_it, MOST_ROUTED))
    return RS_OK;
  while (2 * slots < 3 * longer) slots *= 2;
  rs_pages seen = {0};
  uint32_t *routes = malloc(count * sizeof *routes);
  rs_status status = RS_NO_MEMORY;
  if (routes && rs_pages_allocate(&builder->output, &seen, slots * sizeof(rs_perm))) {
    for (uint64_t i = 0; i < count; i++)
      routes[i] = routes_from(builder, rank, list[i], seen.start, slots);
    status =
        rs_append(&builder->output, routes, count * sizeof *routes, &levels[rank].routes_offset);
  }
  rs_pages_free(&builder->output, &seen);
  free(routes);
  return status;
}
