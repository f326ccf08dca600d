/* Dijkstra's search over the cosets {A f : A affine}, for the least cost in each.
 *
 * Cosets that a symmetry turns into each other are settled together, and only one is expanded. */
#include <string.h>

#include "builder.h"

#define SETTLED_BETWEEN_CHECKS 4096

/* The member of a coset that rs_normalize_affine gives. */
static rs_perm coset_member(uint64_t number) {
  /* For each value, the choice of free rows that it had; powers of two take the first. */
  static const uint8_t choices[16] = {1, 1, 1, 13, 1, 11, 10, 9, 1, 7, 6, 5, 4, 3, 2, 1};
  unsigned places[16];
#pragma GCC unroll 16
  for (unsigned value = 16; value--;) {
    places[value] = number % choices[value];
    number /= choices[value];
  }
  rs_perm member = 0;
  uint64_t free_rows = RS_IDENTITY;
  for (unsigned value = 0; value < 16; value++) {
    member |= (rs_perm)value << 4 * rs_apply(free_rows, places[value]);
    uint64_t earlier = (UINT64_C(1) << 4 * places[value]) - 1;
    free_rows = (free_rows & earlier) | (free_rows >> 4 & ~earlier);
  }
  return member;
}

static void settle(const rs_builder *builder, uint8_t *settled, uint64_t coset) {
  const rs_model *model = &builder->gates.model;
  uint8_t *floors = builder->floors.start;
  unsigned cost = floors[coset], images = model->symmetry_count;
  unsigned count = images + model->generator_count;
  rs_perm member = coset_member(coset), near[RS_MAX_SYMMETRIES + RS_MAX_GENERATORS];
  uint64_t numbers[RS_MAX_SYMMETRIES + RS_MAX_GENERATORS];
  /* Renaming the outputs too would stay within the coset. */
  builder->kernel->compose(member, model->symmetries, RS_IDENTITY, images, near);
  builder->kernel->compose(member, model->generators, RS_IDENTITY, count - images, near + images);
  builder->kernel->number_cosets(near, count, numbers);
  for (unsigned i = 0; i < count; i++) __builtin_prefetch(floors + numbers[i]);
  for (unsigned i = 0; i < images; i++) {
    floors[numbers[i]] = (uint8_t)cost;
    settled[numbers[i] / 8] |= (uint8_t)(1u << numbers[i] % 8);
  }
  for (unsigned i = images; i < count; i++)
    floors[numbers[i]] = (uint8_t)RS_MIN(floors[numbers[i]], cost + model->costs[i - images]);
}

rs_status rs_make_floors(rs_builder *builder) {
  rs_pages marks;
  rs_begin_phase(&builder->output, RS_FLOORS, 0);
  if (!rs_pages_allocate(&builder->output, &builder->floors, RS_COSETS) ||
      !rs_pages_allocate(&builder->output, &marks, RS_COSETS / 8))
    return RS_NO_MEMORY;
  uint8_t *floors = builder->floors.start, *settled = marks.start;
  memset(floors + 1, UINT8_MAX, RS_COSETS - 1); /* Coset 0 is the affine maps. */
  rs_status status = RS_OK;
  uint64_t expanded = 0;
  int dearest_step = 0, last_cost = 0;
  for (unsigned i = 0; i < builder->gates.model.generator_count; i++)
    dearest_step = RS_MAX(dearest_step, builder->gates.model.costs[i]);
  for (int cost = 0; cost < UINT8_MAX && cost <= last_cost + dearest_step && !status; cost++)
    for (uint8_t *at = floors; !status && (at = memchr(at, cost, floors + RS_COSETS - at)); at++) {
      uint64_t coset = at - floors;
      last_cost = cost;
      if (settled[coset / 8] >> coset % 8 & 1) continue;
      settle(builder, settled, coset);
      if (++expanded % SETTLED_BETWEEN_CHECKS) continue;
      builder->control->level_done =
          (double)expanded * builder->gates.model.symmetry_count / RS_COSETS;
      status = rs_check(builder->control, 0);
    }
  rs_pages_free(&builder->output, &marks);
  return status;
}
