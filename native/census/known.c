/* Asks the census's table for the identity, for single gates, and for where products of gates lead;
 * see table/known.h. That tries how keys, members, gates and renamings are spelt and numbered. */
#include "table/known.h"

#include "walk.h"

#define LINKS_IN_A_WALK 6

static rs_perm function_in(const rs_census_table *table, uint32_t coset, rs_member member) {
  rs_check_part(table->file, table->keys + coset, sizeof *table->keys);
  return rs_function_of(table->keys[coset], member);
}

static rs_link link_from(const rs_census_table *table, uint32_t coset, unsigned gate) {
  const rs_link *stored = table->links + (size_t)coset * RS_CENSUS_GATES + gate;
  rs_check_part(table->file, stored, sizeof *stored);
  rs_link link = *stored;
  link.coset = RS_MIN(link.coset, table->layout.cosets - 1);
  return link;
}

static bool is_end(const rs_census_table *table, unsigned size, uint32_t coset, rs_perm f) {
  rs_check_part(table->file, table->ends[size].starts + coset, 2 * sizeof(uint32_t));
  rs_coset_list ends = rs_list_of(&table->ends[size], coset);
  rs_check_part(table->file, ends.items, ends.count * sizeof *ends.items);
  for (uint32_t i = 0; i < ends.count; i++)
    if (function_in(table, coset, ends.items[i] % RS_MEMBER_CODES) == f) return true;
  return false;
}

/* The only one with an end of size 0. */
static uint32_t affine_coset(const rs_census_table *table) {
  uint32_t low = 0, high = table->layout.cosets;
  while (high - low > 1) {
    uint32_t middle = low + (high - low) / 2;
    const uint32_t *start = table->ends[0].starts + middle;
    rs_check_part(table->file, start, sizeof *start);
    *(*start ? &high : &low) = middle;
  }
  return low;
}

static bool lists_the_smallest(const rs_census_table *table, uint32_t affine) {
  const rs_census_group *group = &table->group;
  for (unsigned gate = group->affine_gates; table->depth && gate < group->gate_count; gate++) {
    rs_link link = link_from(table, affine, gate);
    rs_perm renamed = group->gates[group->renamed_gate[link.renaming][gate]];
    if (!is_end(table, 1, link.coset, renamed)) return false;
  }
  return is_end(table, 0, affine, RS_IDENTITY);
}

static bool links_hold(const rs_census_table *table, uint32_t coset, unsigned walk) {
  const rs_census_group *group = &table->group;
  for (unsigned step = 0; step < LINKS_IN_A_WALK; step++) {
    unsigned gate = rs_walk_choice(walk, step, group->gate_count);
    rs_link link = link_from(table, coset, gate);
    /* As cosets.h has it: B^-1 r g t = r'. */
    rs_perm renamed = rs_compose(group->gates[gate], group->renamings[link.renaming]);
    if (rs_compose(function_in(table, coset, link.back), renamed) !=
        function_in(table, link.coset, RS_KEY_MEMBER))
      return false;
    coset = link.coset;
  }
  return true;
}

rs_status rs_census_check_known(const rs_census_table *table) {
  uint64_t link_bytes = (uint64_t)table->layout.cosets * RS_CENSUS_GATES * sizeof(rs_link);
  uint32_t affine = affine_coset(table);
  bool passed = lists_the_smallest(table, affine);
  for (unsigned walk = 0; walk < RS_KNOWN_WALKS && rs_walk_reads(walk, link_bytes) && passed;
       walk++)
    passed = links_hold(table, affine, walk);
  return rs_known_status(table->file, passed);
}
