/* The loops that all kernels share. The including file defines:
 *
 *   KERNEL, KERNEL_NAME, TARGET   the rs_kernel to define, its name, its function attributes
 *   lanes, LANES                  a vector of permutations and its length
 *   composer, make_composer, compose_lanes, invert_lanes, scan_orbit
 *   fingerprint_lanes, path_products, exchange_halves, multiply_low_halves, block_has, block_add
 *   count_ones, inverse_monomials, sign_bits, store_if_forward
 *
 * scan_orbit(symmetries, f) gives the least renaming of f, the least of its inverse, and how many
 * of all those equal f. */
#include <string.h>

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

INLINE lanes spread(uint64_t word) { return (lanes){0} + word; }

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
    kept += store_if_forward(keys + kept, RS_MIN(count - at, LANES), found.forward, found);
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

TARGET static bool any_match(const rs_perm *in, size_t count, uint64_t mask, uint64_t value) {
  uint64_t matches = 0;
  for (size_t i = 0; i < count; i++) matches += (in[i] & mask) == value;
  return matches;
}

#include "cosets.inc"
#include "monomials.inc"
/* Zones go by monomials. */
#include "screen.inc"

const rs_kernel KERNEL = {KERNEL_NAME,   compose,        invert,        canonicalize,
                          screen,        keep_part,      select_keys,   count_members,
                          add_to_filter, any_match,      number_cosets, screen_rung,
                          find_spots,    compose_simple, find_simplest, count_both_ways};
