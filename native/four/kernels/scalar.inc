/* What the kernels of one permutation at a time share. */

#define TARGET
#define INLINE static inline
#define LANES 1
typedef rs_perm lanes;

typedef struct {
  lanes forward, backward, fixed;
} orbit;

typedef struct {
  rs_perm outer, inner;
} composer;

INLINE lanes least(lanes a, lanes b) { return (int64_t)a < (int64_t)b ? a : b; }

INLINE uint64_t sign_bits(lanes a) { return a >> 63; }

INLINE lanes count_ones(lanes word) { return (lanes)__builtin_popcountll(word); }

INLINE lanes invert_lanes(lanes f) { return rs_invert(f); }

INLINE lanes monomials_of(lanes f); /* monomials.inc */
INLINE lanes inverse_monomials(lanes f) { return monomials_of(rs_invert(f)); }

INLINE lanes fingerprint_lanes(lanes f) { return rs_fingerprint(f); }

INLINE lanes path_products(lanes f) { return rs_path_products(f); }

INLINE lanes exchange_halves(lanes word) { return word << 32 | word >> 32; }

INLINE lanes multiply_low_halves(lanes a, lanes b) { return (uint64_t)(uint32_t)a * (uint32_t)b; }

INLINE composer make_composer(rs_perm outer, rs_perm inner) { return (composer){outer, inner}; }

INLINE lanes compose_lanes(const composer *plan, lanes f) {
  rs_perm result = 0;
  for (unsigned x = 0; x < 16; x++)
    result |= (rs_perm)rs_apply(plan->outer, rs_apply(f, rs_apply(plan->inner, x))) << 4 * x;
  return result;
}

INLINE size_t store_if_forward(rs_perm *out, size_t count, lanes values, orbit found) {
  *out = values;
  return least(found.forward, found.backward) == found.forward ? count : 0;
}

#include "plain_filter.inc"
