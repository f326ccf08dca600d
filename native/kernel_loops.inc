/* The loops that all kernels share. The including file defines:
 *
 *   KERNEL, KERNEL_NAME, TARGET   the rs_kernel to define, its name, its function attributes
 *   lanes, LANES                  a vector of permutations and its length
 *   composer, make_composer, compose_lanes, invert_lanes, scan_orbit
 *   block_has, block_add, coarse_has, coarse_add
 *
 * It may define its own locate, with HAS_LOCATE, and keys_while_fetching, with HAS_FETCHING.
 * scan_orbit(symmetries, f) gives the least renaming of f, the least of its inverse, and how many
 * of all those equal f. */
#include <string.h>

/* Keys are made in bursts, and the filter is read this many keys behind its prefetches. */
#define BURST 8
#define PREFETCH_DISTANCE 24

INLINE lanes load_lanes(const rs_perm *in, size_t available) {
  lanes loaded;
  if (available >= LANES) {
    memcpy(&loaded, in, sizeof loaded);
  } else {
    rs_perm padded[LANES];
    for (size_t i = 0; i < LANES; i++) padded[i] = i < available ? in[i] : RS_IDENTITY;
    memcpy(&loaded, padded, sizeof loaded);
  }
  return loaded;
}

INLINE void store_lanes(rs_perm *out, size_t room, lanes values) {
  if (room >= LANES)
    memcpy(out, &values, sizeof values);
  else
    memcpy(out, &values, room * sizeof *out);
}

INLINE lanes keys_of(const rs_symmetries *symmetries, lanes functions) {
  orbit found = scan_orbit(symmetries, functions);
  return least(found.forward, found.backward);
}

TARGET static void compose(rs_perm outer, const rs_perm *in, rs_perm inner, size_t count,
                           rs_perm *out) {
  composer plan = make_composer(outer, inner);
  for (size_t at = 0; at < count; at += LANES)
    store_lanes(out + at, count - at, compose_lanes(&plan, load_lanes(in + at, count - at)));
}

TARGET static void invert(const rs_perm *in, size_t count, rs_perm *out) {
  for (size_t at = 0; at < count; at += LANES)
    store_lanes(out + at, count - at, invert_lanes(load_lanes(in + at, count - at)));
}

TARGET static void canonicalize(const rs_symmetries *symmetries, const rs_perm *in, size_t count,
                                rs_perm *keys) {
  for (size_t at = 0; at < count; at += LANES)
    store_lanes(keys + at, count - at, keys_of(symmetries, load_lanes(in + at, count - at)));
}

#ifndef HAS_LOCATE
/* Each key's hash, and the offset in bytes of its block. */
INLINE void locate(lanes keys, uint64_t places, size_t block_bytes, uint64_t *hashes,
                   uint64_t *offsets) {
  store_lanes(hashes, LANES, keys);
  for (size_t i = 0; i < LANES; i++) {
    hashes[i] = rs_hash(hashes[i]);
    offsets[i] = rs_place(hashes[i], places) * block_bytes;
  }
}
#endif

#ifndef HAS_FETCHING
/* The keys of some functions, while the blocks of as many earlier ones are fetched. */
INLINE lanes keys_while_fetching(const rs_symmetries *symmetries, lanes functions,
                                 const char *blocks, const uint64_t *offsets) {
  for (size_t i = 0; i < LANES; i++) RS_PREFETCH_FAR(blocks + offsets[i]);
  return keys_of(symmetries, functions);
}
#endif

/* Screens through the coarse filter or the main one; `coarse` is a constant. */
INLINE size_t screen_once(const rs_symmetries *symmetries, rs_filter filter, bool coarse,
                          const rs_perm *in, size_t count, uint64_t *hashes, uint16_t *positions) {
  uint64_t padded_offsets[BURST + RS_BATCH], *offsets = padded_offsets + BURST;
  memset(padded_offsets, 0, BURST * sizeof *offsets);
  const char *blocks = coarse ? (const char *)filter.coarse : (const char *)filter.blocks;
  size_t block_bytes = coarse ? sizeof(rs_coarse_block) : sizeof(rs_block);
  size_t passed = 0;
  /* Three bursts are in flight, so that no stage waits for another. Before the first burst of a
   * stage, its position wraps round to far beyond `count`. */
  for (size_t at = 0; at < count + BURST + PREFETCH_DISTANCE; at += BURST) {
    size_t fetched = at - BURST, tested = fetched - PREFETCH_DISTANCE;
    if (at >= count && fetched < count)
      for (size_t i = 0; i < BURST; i++) RS_PREFETCH_FAR(blocks + offsets[fetched + i]);
    for (size_t i = at; at < count && i < at + BURST; i += LANES) {
      size_t start = RS_MIN(i, count);
      lanes functions = load_lanes(in + start, count - start);
      lanes keys = keys_while_fetching(symmetries, functions, blocks, padded_offsets + i);
      locate(keys, filter.block_count, block_bytes, hashes + i, offsets + i);
    }
    if (tested < count) {
#pragma GCC unroll 8
      for (size_t n = 0; n < BURST; n++) {
        size_t i = tested + n;
        const void *block = blocks + offsets[i];
        if (coarse) {
          /* Too many pass for a branch to be predicted. */
          positions[passed] = (uint16_t)i;
          passed += coarse_has(block, hashes[i]) & (i < count);
        } else if (__builtin_expect(block_has(block, hashes[i]), false) && i < count) {
          positions[passed++] = (uint16_t)i;
        }
      }
    }
  }
  return passed;
}

TARGET static size_t screen(const rs_symmetries *symmetries, rs_filter filter, const rs_perm *in,
                            size_t count, uint16_t *positions) {
  uint64_t hashes[RS_BATCH];
  if (!filter.coarse) return screen_once(symmetries, filter, false, in, count, hashes, positions);
  size_t left = screen_once(symmetries, filter, true, in, count, hashes, positions), passed = 0;
  for (size_t i = 0; i < left; i++) RS_PREFETCH_FAR(rs_block_of(filter, hashes[positions[i]]));
  for (size_t i = 0; i < left; i++) {
    uint64_t hash = hashes[positions[i]];
    if (block_has(rs_block_of(filter, hash), hash)) positions[passed++] = positions[i];
  }
  return passed;
}

TARGET static size_t keep_part(rs_perm *functions, size_t count, unsigned part, unsigned parts) {
  size_t kept = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++) {
    rs_perm f = functions[kept] = functions[i];
    kept += ((unsigned)__builtin_popcountll(f ^ RS_IDENTITY) / 2 & (parts - 1)) == part;
  }
  return kept;
}

TARGET static size_t select_keys(const rs_symmetries *symmetries, const rs_perm *in, size_t count,
                                 uint64_t first, uint64_t span, rs_perm *keys) {
  size_t kept = 0;
  for (size_t at = 0; at < count; at += LANES) {
    orbit found = scan_orbit(symmetries, load_lanes(in + at, count - at));
    kept += store_forward_keys(keys + kept, RS_MIN(count - at, LANES), found);
  }
  if (span >> 32) return kept;
  size_t in_range = 0;
  for (size_t i = 0; i < kept; i++) {
    rs_perm key = keys[in_range] = keys[i];
    in_range += (rs_hash(key) >> 32) - first < span;
  }
  return in_range;
}

TARGET static uint64_t count_members(const rs_symmetries *symmetries, const rs_perm *keys,
                                     size_t count) {
  uint64_t members = 0, fixed_by[LANES];
  for (size_t at = 0; at < count; at += LANES) {
    store_lanes(fixed_by, LANES, scan_orbit(symmetries, load_lanes(keys + at, count - at)).fixed);
    for (size_t i = 0; i < RS_MIN(count - at, LANES); i++)
      members += fixed_by[i] == 1 ? 2 * symmetries->count : 2 * symmetries->count / fixed_by[i];
  }
  return members;
}

TARGET static void add_to_filter(rs_filter filter, const rs_perm *keys, size_t count) {
  for (size_t i = 0; i < count; i++) {
    uint64_t hash = rs_hash(keys[i]);
    block_add(rs_block_of(filter, hash), hash);
    if (filter.coarse) coarse_add(filter.coarse + rs_place(hash, filter.block_count), hash);
  }
}

TARGET static bool any_match(const rs_perm *in, size_t count, uint64_t mask, uint64_t value) {
  uint64_t matches = 0;
  for (size_t i = 0; i < count; i++) matches += (in[i] & mask) == value;
  return matches;
}

#include "kernel_cosets.inc"

const rs_kernel KERNEL = {KERNEL_NAME,   compose,   invert,       canonicalize,
                          screen,        keep_part, select_keys,  count_members,
                          add_to_filter, any_match, number_cosets};
