/* Counts the ANF monomials of functions, a cheap hint of how many gates they need. */

/* The Moebius transform turns the bits that a function changes into its monomials. */
INLINE lanes monomials_of(lanes f) {
  lanes monomials = f ^ RS_IDENTITY;
  monomials ^= (monomials & RS_LOW_NIBBLES) << 4;
  monomials ^= (monomials & 0x00FF00FF00FF00FF) << 8;
  monomials ^= (monomials & 0x0000FFFF0000FFFF) << 16;
  return monomials ^ monomials << 32;
}

INLINE lanes count_monomials(lanes f) { return count_ones(monomials_of(f)); }

INLINE lanes count_monomials_both_ways(lanes f) {
  return count_monomials(f) + count_ones(inverse_monomials(f));
}

TARGET static void count_both_ways(const rs_perm *in, size_t count, uint64_t *monomials) {
  for (size_t at = 0; at < count; at += LANES)
    store_lanes(monomials + at, count - at,
                count_monomials_both_ways(load_lanes(in + at, count - at)));
}

/* Composes up to 64 functions, and gives a bit for each that is simple enough. */
INLINE uint64_t mark_simple(const composer *plan, const rs_perm *in, size_t count,
                            unsigned most_monomials, rs_perm *composed) {
  uint64_t simple = 0;
#pragma GCC unroll 2
  for (size_t at = 0; at < count; at += LANES) {
    lanes f = compose_lanes(plan, load_lanes(in + at, count - at));
    store_lanes(composed + at, LANES, f);
    simple |= sign_bits(count_monomials(f) - (most_monomials + 1)) << at;
  }
  return simple;
}

TARGET static size_t compose_simple(rs_perm outer, const rs_perm *in, rs_perm inner, size_t count,
                                    unsigned most_monomials, size_t room, rs_perm *out) {
  composer plan = make_composer(outer, inner);
  size_t kept = 0;
  for (size_t first = 0; first < count; first += RS_BATCH) {
    rs_perm composed[RS_BATCH];
    uint64_t simple[RS_BATCH / 64];
    size_t length = RS_MIN(count - first, RS_BATCH), at = 0;
    for (; at + 64 <= length; at += 64)
      simple[at / 64] = mark_simple(&plan, in + first + at, 64, most_monomials, composed + at);
    if (at < length)
      simple[at / 64] =
          mark_simple(&plan, in + first + at, length - at, most_monomials, composed + at) &
          ((UINT64_C(1) << (length - at)) - 1);
    /* Apart from the loop above, where each mispredicted branch would wait for a whole count. */
    for (at = 0; at < length; at += 64)
      for (uint64_t bits = simple[at / 64]; bits && kept < room; bits &= bits - 1)
        out[kept++] = composed[at + (size_t)__builtin_ctzll(bits)];
  }
  return kept;
}

TARGET static size_t find_simplest(const rs_perm *in, rs_perm inner, size_t count) {
  static const rs_perm lane_numbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};
  composer plan = make_composer(RS_IDENTITY, inner);
  lanes best = (lanes){0} + INT64_MAX;
  for (size_t at = 0; at < count; at += LANES) {
    lanes monomials = count_monomials(compose_lanes(&plan, load_lanes(in + at, count - at)));
    lanes position = load_lanes(lane_numbers, LANES) + at,
          is_padding = (count - 1 - position) >> 63;
    best = least(best, is_padding << 62 | monomials << 32 | position);
  }
  uint64_t each[LANES], found = UINT64_MAX;
  store_lanes(each, LANES, best);
  for (size_t i = 0; i < LANES; i++) found = RS_MIN(found, each[i]);
  return (uint32_t)found;
}
