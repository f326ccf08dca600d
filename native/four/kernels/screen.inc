/* Reads and fills the filters, many functions at a time. */

/* Prefetches run this many functions behind the hashing, and reads this many behind them, so that
 * no stage waits for another. */
#define LAG 24
#define PREFETCH_DISTANCE 128

/* Into the second-level cache, which can wait for more lines at once than the first. */
#define PREFETCH(address) __builtin_prefetch(address, 0, 1)

/* ZONED is a rung too. Its places hold the hashes at first. */
typedef enum { KEYS, COARSE, RUNG, ZONED } filter_kind;

/* One of the filters, where each function lies in it, and what to look for there: its hash in a
 * block, or its bits in a word. `kind` is a constant wherever this is inlined. */
typedef struct {
  filter_kind kind;
  const rs_symmetries *symmetries;
  const rs_block *blocks;
  const uint64_t *words;
  uint64_t size;
  unsigned bits;
  uint64_t *places, *wanted;
  rs_zones zones;
} probes;

INLINE lanes signatures_of(lanes functions) {
  lanes sums = path_products(functions);
  return least(sums, exchange_halves(sums));
}

INLINE lanes hash_signatures(lanes signatures) {
  return multiply_low_halves(signatures, spread(RS_LOW_MULTIPLIER)) ^
         exchange_halves(multiply_low_halves(signatures >> 32, spread(RS_HIGH_MULTIPLIER)));
}

/* Moves a fraction of 2^32 to the same fraction of each function's zone. */
INLINE lanes into_zone(rs_zones zones, lanes functions, lanes fraction) {
  lanes excess = count_monomials_both_ways(functions) - (zones & 255);
  lanes shift = (least(excess & ((excess >> 63) - 1), spread(31)) & 28) << 1;
  uint64_t starts = zones >> 8 << 8, sizes = (zones >> 8) - starts;
  lanes start = spread(starts) >> shift & 255, size = spread(sizes) >> shift & 255;
  return (start << 24) + (multiply_low_halves(fraction, size) >> 8);
}

INLINE lanes place_of(lanes hash, uint64_t size, rs_zones zones, lanes functions) {
  lanes fraction = zones ? into_zone(zones, functions, hash >> 32) : hash >> 32;
  return multiply_low_halves(fraction, spread(size)) >> 32;
}

INLINE void locate(probes list, const rs_perm *in, size_t at, size_t count) {
  lanes functions = load_lanes(in + at, count - at), one = spread(1), hash, wanted;
  if (list.kind >= RUNG) {
    hash = list.kind == ZONED ? load_lanes(list.places + at, LANES)
                              : hash_signatures(signatures_of(functions));
    wanted = RS_RUNG_BITS(one, hash, list.bits);
  } else {
    lanes word =
        list.kind == COARSE ? fingerprint_lanes(functions) : keys_of(list.symmetries, functions);
    hash = RS_FINISH_HASH(RS_BEGIN_HASH(word));
    wanted = list.kind == COARSE ? RS_COARSE_BITS(one, hash) : hash;
  }
  store_lanes(list.places + at, LANES, place_of(hash, list.size, list.zones, functions));
  store_lanes(list.wanted + at, LANES, wanted);
}

INLINE void fetch(probes list, size_t at) {
  uint64_t place = list.places[at];
  PREFETCH(list.kind == KEYS ? (const void *)(list.blocks + place) : list.words + place);
}

INLINE bool passes(probes list, size_t at) {
  uint64_t place = list.places[at], wanted = list.wanted[at];
  return list.kind == KEYS ? block_has(list.blocks + place, wanted)
                           : (list.words[place] & wanted) == wanted;
}

INLINE uint64_t pack_flags(const bool flags[64]) {
  uint64_t bits = 0, eight;
  for (unsigned at = 0; at < 64; at += 8) {
    memcpy(&eight, flags + at, sizeof eight);
    bits |= eight * UINT64_C(0x0102040810204080) >> 56 << at;
  }
  return bits;
}

/* Lists the positions that pass. */
INLINE size_t screen_once(probes list, const rs_perm *in, size_t count, uint16_t *positions) {
  /* Listing the positions at once would make each store wait for a read. */
  bool flags[RS_BATCH + 64];
  size_t fetched = 0, tested = 0, listed = 0;
  for (size_t at = 0; at < count; at += LANES) {
    locate(list, in, at, count);
    if (at < LAG) continue;
#pragma GCC unroll 8
    for (size_t n = 0; n < LANES; n++) fetch(list, fetched++);
    if (at < LAG + PREFETCH_DISTANCE) continue;
#pragma GCC unroll 8
    for (size_t n = 0; n < LANES; n++, tested++) flags[tested] = passes(list, tested);
  }
  while (fetched < count) fetch(list, fetched++);
  for (; tested < count; tested++) flags[tested] = passes(list, tested);
  memset(flags + count, 0, 64);
  for (size_t at = 0; at < count; at += 64)
    for (uint64_t bits = pack_flags(flags + at); bits; bits &= bits - 1)
      positions[listed++] = (uint16_t)(at + (size_t)__builtin_ctzll(bits));
  return listed;
}

INLINE probes coarse_probes(rs_filter filter, uint64_t *places, uint64_t *wanted) {
  return (probes){COARSE, NULL, NULL, filter.coarse, filter.coarse_words, 0, places, wanted, 0};
}

TARGET static size_t screen_rung(rs_rung rung, rs_zones zones, const rs_perm *in, size_t count,
                                 uint16_t *positions, uint64_t *places) {
  uint64_t wanted[RS_BATCH];
  probes list = {RUNG, NULL, NULL, rung.words, rung.count, rung.bits, places, wanted, 0};
  if (!zones) return screen_once(list, in, count, positions);
  /* In one loop, signatures and zones would leave too few prefetches in flight. */
  for (size_t at = 0; at < count; at += LANES)
    store_lanes(places + at, LANES,
                hash_signatures(signatures_of(load_lanes(in + at, count - at))));
  list.kind = ZONED;
  list.zones = zones;
  return screen_once(list, in, count, positions);
}

TARGET static size_t find_spots(uint64_t words, rs_zones zones, const rs_perm *in, size_t count,
                                bool one_way, uint64_t *spots) {
  rs_perm functions[RS_BATCH];
  size_t kept = 0;
  for (size_t at = 0; at < count; at += LANES) {
    size_t length = RS_MIN(count - at, LANES);
    lanes some = load_lanes(in + at, length);
    lanes sums = path_products(some), other = exchange_halves(sums);
    orbit ways = {one_way ? sums : least(sums, other), other, other};
    if (zones) store_if_forward(functions + kept, length, some, ways);
    kept += store_if_forward(spots + kept, length, ways.forward, ways);
  }
  for (size_t at = 0; at < kept; at += LANES) {
    lanes hash = hash_signatures(load_lanes(spots + at, kept - at));
    lanes place =
        place_of(hash, words, zones, zones ? load_lanes(functions + at, kept - at) : hash);
    store_lanes(spots + at, kept - at, place << 32 | (hash & UINT32_MAX));
  }
  return kept;
}

TARGET static size_t screen_keys(const rs_symmetries *symmetries, rs_filter filter,
                                 const rs_perm *in, size_t count, uint16_t *positions) {
  uint64_t places[RS_BATCH], wanted[RS_BATCH];
  probes list = {KEYS, symmetries, filter.blocks, NULL, filter.block_count, 0, places, wanted, 0};
  return screen_once(list, in, count, positions);
}

TARGET static size_t screen(const rs_symmetries *symmetries, rs_filter filter, const rs_perm *in,
                            size_t count, uint16_t *positions) {
  if (!filter.coarse) return screen_keys(symmetries, filter, in, count, positions);
  rs_perm likely[RS_BATCH];
  uint16_t origins[RS_BATCH];
  uint64_t places[RS_BATCH], wanted[RS_BATCH];
  size_t left = screen_once(coarse_probes(filter, places, wanted), in, count, origins);
  if (!left) return 0;
  for (size_t i = 0; i < left; i++) likely[i] = in[origins[i]];
  size_t passed = screen_keys(symmetries, filter, likely, left, positions);
  for (size_t i = 0; i < passed; i++) positions[i] = origins[positions[i]];
  return passed;
}

TARGET static void add_to_filter(rs_filter filter, const rs_perm *keys, size_t count) {
  uint64_t places[RS_BATCH], wanted[RS_BATCH];
  probes list = coarse_probes(filter, places, wanted);
  for (size_t at = 0; filter.coarse && at < count; at += LANES) locate(list, keys, at, count);
  for (size_t i = 0; i < count; i++) {
    if (filter.coarse) PREFETCH(filter.coarse + list.places[i]);
    uint64_t hash = rs_hash(keys[i]);
    block_add(rs_block_of(filter, hash), hash);
  }
  for (size_t i = 0; filter.coarse && i < count; i++)
    __atomic_fetch_or(filter.coarse + list.places[i], list.wanted[i], __ATOMIC_RELAXED);
}
