/* Reads and fills the filters, many functions at a time. */

/* Prefetches run this many functions behind the hashing, and reads this many behind them, so that
 * no stage waits for another. */
#define LAG 24
#define PREFETCH_DISTANCE 64

/* Into the second-level cache, which can wait for more lines at once than the first. */
#define PREFETCH(address) __builtin_prefetch(address, 0, 1)

/* Where each function lies in one of the filters, and what to look for there: its hash in a block,
 * or its bits in a coarse word. */
typedef struct {
  uint64_t places[RS_BATCH], wanted[RS_BATCH];
} probes;

INLINE void locate(const rs_symmetries *symmetries, rs_filter filter, bool coarse, lanes functions,
                   probes *list, size_t at) {
  lanes word = coarse ? fingerprint_lanes(functions) : keys_of(symmetries, functions);
  lanes hash = RS_FINISH_HASH(RS_BEGIN_HASH(word));
  uint64_t places = coarse ? filter.coarse_words : filter.block_count;
#ifdef HAS_HALF_MULTIPLY
  store_lanes(list->places + at, LANES, multiply_low_halves(hash >> 32, places) >> 32);
#else
  store_lanes(list->places + at, LANES, (hash >> 32) * (uint32_t)places >> 32);
#endif
  store_lanes(list->wanted + at, LANES, coarse ? RS_COARSE_BITS((lanes){0} + 1, hash) : hash);
}

INLINE void fetch(rs_filter filter, bool coarse, const probes *list, size_t at) {
  uint64_t place = list->places[at];
  PREFETCH(coarse ? (void *)(filter.coarse + place) : (void *)(filter.blocks + place));
}

INLINE bool passes(rs_filter filter, bool coarse, const probes *list, size_t at) {
  uint64_t place = list->places[at], wanted = list->wanted[at];
  return coarse ? (filter.coarse[place] & wanted) == wanted
                : block_has(filter.blocks + place, wanted);
}

/* Screens through one filter; `coarse` is a constant. */
INLINE size_t screen_once(const rs_symmetries *symmetries, rs_filter filter, bool coarse,
                          const rs_perm *in, size_t count, uint16_t *positions) {
  probes list;
  size_t passed = 0, fetched = 0, tested = 0;
  for (size_t at = 0; at < count; at += LANES) {
    locate(symmetries, filter, coarse, load_lanes(in + at, count - at), &list, at);
    if (at < LAG) continue;
#pragma GCC unroll 8
    for (size_t n = 0; n < LANES; n++) {
      fetch(filter, coarse, &list, fetched++);
      if (at < LAG + PREFETCH_DISTANCE) continue;
      positions[passed] = (uint16_t)tested;
      passed += passes(filter, coarse, &list, tested++);
    }
  }
  while (fetched < count) fetch(filter, coarse, &list, fetched++);
  while (tested < count) {
    positions[passed] = (uint16_t)tested;
    passed += passes(filter, coarse, &list, tested++);
  }
  return passed;
}

TARGET static size_t screen_keys(const rs_symmetries *symmetries, rs_filter filter,
                                 const rs_perm *in, size_t count, uint16_t *positions) {
  return screen_once(symmetries, filter, false, in, count, positions);
}

TARGET static size_t screen(const rs_symmetries *symmetries, rs_filter filter, const rs_perm *in,
                            size_t count, uint16_t *positions) {
  if (!filter.coarse) return screen_keys(symmetries, filter, in, count, positions);
  rs_perm likely[RS_BATCH];
  uint16_t origins[RS_BATCH];
  size_t left = screen_once(symmetries, filter, true, in, count, origins);
  if (!left) return 0;
  for (size_t i = 0; i < left; i++) likely[i] = in[origins[i]];
  size_t passed = screen_keys(symmetries, filter, likely, left, positions);
  for (size_t i = 0; i < passed; i++) positions[i] = origins[positions[i]];
  return passed;
}

TARGET static void add_to_filter(rs_filter filter, const rs_perm *keys, size_t count) {
  probes list;
  for (size_t at = 0; filter.coarse && at < count; at += LANES)
    locate(NULL, filter, true, load_lanes(keys + at, count - at), &list, at);
  for (size_t i = 0; i < count; i++) {
    if (filter.coarse) PREFETCH(filter.coarse + list.places[i]);
    uint64_t hash = rs_hash(keys[i]);
    block_add(rs_block_of(filter, hash), hash);
  }
  for (size_t i = 0; filter.coarse && i < count; i++)
    __atomic_fetch_or(filter.coarse + list.places[i], list.wanted[i], __ATOMIC_RELAXED);
}
