/* A member of size n either ends in a NOT or CNOT after a member of size n - 1, or is an end. An
 * end past the table's depth is a head followed by an end of that depth, from another coset. */
#include "walk.h"

#include <stdlib.h>
#include <string.h>

#define HEADS_AT_ONCE 256
#define LINKS_AHEAD 48
/* Up to here a list is quicker than the bitmap. A coset on three wires has fewer. */
#define FEW_MEMBERS 4096

rs_coset_walk *rs_walk_new(const rs_census_table *table, rs_control *control) {
  size_t parents = table->layout.heads_up_to[RS_LONGEST_HEAD - 1];
  rs_coset_walk *walk;
  if (posix_memalign((void **)&walk, 64, sizeof *walk + parents * sizeof(rs_link))) return NULL;
  memset(walk, 0, offsetof(rs_coset_walk, before));
  memset(walk->links, 0, parents * sizeof(rs_link));
  walk->table = table;
  walk->control = control;
  return walk;
}

void rs_walk_begin(rs_coset_walk *walk, uint32_t coset) {
  if (walk->count > FEW_MEMBERS)
    memset(walk->seen, 0, sizeof walk->seen);
  else
    for (uint32_t i = 0; i < walk->count; i++) walk->seen[walk->members[i] / 32] = 0;
  walk->coset = coset;
  walk->sizes_done = walk->size_start = walk->ends_start = walk->count = 0;
}

static bool is_full(const rs_coset_walk *walk) { return walk->count >= walk->table->group.members; }

static void add_affine_gates(rs_coset_walk *walk, uint32_t first, uint32_t end) {
  if (walk->count > FEW_MEMBERS) {
    memcpy(walk->before, walk->seen, sizeof walk->seen);
    walk->count = walk->table->spread(walk->before, walk->seen);
    return;
  }
  unsigned wires = walk->table->group.wires;
  uint32_t count = walk->count;
  for (unsigned target = 0; target < 5 * wires; target += 5)
    for (unsigned control = 0; control < 5 * wires; control += 5) {
      /* A wire as its own control stands for the NOT. */
      uint32_t constant = control == target ? 16u << target : 0, row = constant ? 0 : 31;
      for (uint32_t i = first; i < end; i++) {
        rs_member member = walk->members[i];
        count = rs_admit(walk, count, member ^ constant ^ (member >> control & row) << target);
      }
    }
  walk->count = count;
}

static const rs_link *link_of(const rs_census_table *table, rs_link from, unsigned gate) {
  return table->links + (size_t)from.coset * RS_CENSUS_GATES +
         table->group.renamed_gate[from.renaming][gate];
}

static inline rs_link follow(const rs_census_table *table, rs_link from, unsigned gate) {
  rs_link link = *link_of(table, from, gate);
  return (rs_link){RS_MIN(link.coset, table->layout.cosets - 1),
                   rs_substitute(link.back, from.back),
                   table->group.product[from.renaming][link.renaming]};
}

static void follow_heads(const rs_coset_walk *walk, uint32_t first, uint32_t end, rs_link *links) {
  const rs_census_table *table = walk->table;
  const uint32_t *up_to = table->layout.heads_up_to;
  uint32_t last_parent = up_to[RS_LONGEST_HEAD - 1] - 1, last = up_to[RS_LONGEST_HEAD] - 1;
  for (uint32_t i = first; i < end; i++) {
    rs_head ahead = table->heads[RS_MIN(i + LINKS_AHEAD, last)], head = table->heads[i];
    __builtin_prefetch(link_of(table, walk->links[RS_MIN(ahead.parent, last_parent)], ahead.gate));
    *links++ = follow(table, walk->links[RS_MIN(head.parent, last_parent)], head.gate);
  }
}

/* Longer heads than the table lists are tried as any gates and then a listed head. */
static void add_ends(rs_coset_walk *walk, rs_link from, unsigned length) {
  const rs_census_table *table = walk->table;
  if (length > RS_LONGEST_HEAD) {
    for (unsigned gate = 0; gate < table->group.gate_count; gate++)
      if (!is_full(walk) && !rs_check(walk->control, RS_NOT_POLLING))
        add_ends(walk, follow(table, from, gate), length - 1);
    return;
  }
  const uint32_t *up_to = table->layout.heads_up_to;
  walk->links[0] = from;
  follow_heads(walk, 1, up_to[length - 1], walk->links + 1);
  for (uint32_t i = up_to[length - 1]; i < up_to[length] && !is_full(walk); i += HEADS_AT_ONCE) {
    rs_link links[HEADS_AT_ONCE];
    uint32_t count = RS_MIN(up_to[length] - i, HEADS_AT_ONCE);
    follow_heads(walk, i, i + count, links);
    table->pull(walk, links, count);
  }
}

void rs_walk_advance(rs_coset_walk *walk) {
  const rs_census_table *table = walk->table;
  uint32_t size = walk->sizes_done++, previous = walk->size_start;
  walk->size_start = walk->count;
  if (previous < walk->count && !is_full(walk)) add_affine_gates(walk, previous, walk->count);
  walk->ends_start = walk->count;
  if (size <= table->depth) {
    rs_coset_list ends = rs_list_of(&table->ends[size], walk->coset);
    for (uint32_t i = 0; i < ends.count; i++)
      walk->count = rs_admit(walk, walk->count, ends.items[i] % RS_MEMBER_CODES);
  } else if (!is_full(walk)) {
    add_ends(walk, (rs_link){walk->coset, RS_KEY_MEMBER, 0}, size - table->depth);
  }
}
