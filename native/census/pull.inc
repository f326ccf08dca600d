/* Brings the deepest ends of other cosets into a walk. The includer defines NAMED and TARGET, and
 * SIEVE as a function that copies the unseen among so many members, and returns how many. */

/* A loop of this fixed length becomes vector code. The builder leaves room to read past a list. */
TARGET static inline void NAMED(move_members)(const rs_member *restrict there, rs_member back,
                                              const unsigned *shifts, rs_member *restrict here) {
#pragma GCC unroll 1
  for (unsigned i = 0; i < RS_PULLED_AT_ONCE; i++) {
    rs_member member = rs_substitute(there[i], back);
    here[i] = rs_row(member, 0) << shifts[0] | rs_row(member, 1) << shifts[1] |
              rs_row(member, 2) << shifts[2] | rs_row(member, 3) << shifts[3];
  }
}

TARGET static void NAMED(pull)(rs_coset_walk *walk, const rs_link *links, unsigned count) {
  const rs_census_table *table = walk->table;
  const rs_coset_lists *ends = &table->ends[table->depth];
  rs_member unseen[UNSEEN_AT_ONCE + 2 * RS_PULLED_AT_ONCE];
  unsigned waiting = 0;
  for (unsigned i = 0; i < count; i++) __builtin_prefetch(ends->starts + links[i].coset);
  for (unsigned i = 0; i < count; i++) {
    rs_coset_list list = rs_list_of(ends, links[i].coset);
    const uint32_t *ahead = rs_list_of(ends, links[RS_MIN(i + LISTS_AHEAD, count - 1)].coset).items;
    const uint8_t *new_wire = table->group.new_wire[links[i].renaming];
    unsigned shifts[] = {5u * new_wire[0], 5u * new_wire[1], 5u * new_wire[2], 5u * new_wire[3]};
    rs_member back = links[i].back, here[RS_PULLED_AT_ONCE];
    for (uint32_t at = 0; at < list.count; at += RS_PULLED_AT_ONCE) {
      __builtin_prefetch(ahead + at);
      NAMED(move_members)(list.items + at, back, shifts, here);
      waiting += SIEVE(walk, here, RS_MIN(list.count - at, RS_PULLED_AT_ONCE), unseen + waiting);
      if (waiting < UNSEEN_AT_ONCE) continue;
      admit_all(walk, unseen, waiting);
      waiting = 0;
    }
  }
  admit_all(walk, unseen, waiting);
}

#undef NAMED
#undef TARGET
#undef SIEVE
