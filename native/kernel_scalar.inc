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

INLINE lanes invert_lanes(lanes f) { return rs_invert(f); }

INLINE lanes fingerprint_lanes(lanes f) { return rs_fingerprint(f); }

INLINE composer make_composer(rs_perm outer, rs_perm inner) { return (composer){outer, inner}; }

INLINE lanes compose_lanes(const composer *plan, lanes f) {
  rs_perm result = 0;
  for (unsigned x = 0; x < 16; x++)
    result |= (rs_perm)rs_apply(plan->outer, rs_apply(f, rs_apply(plan->inner, x))) << 4 * x;
  return result;
}

INLINE size_t store_forward_keys(rs_perm *keys, size_t count, orbit found) {
  *keys = found.forward;
  return least(found.forward, found.backward) == found.forward ? count : 0;
}

#include "kernel_plain_filter.inc"
