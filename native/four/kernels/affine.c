/* The kernel for models in which affine maps are free. Their classes ignore inversion. */
#include "kernel.h"
#include "scalar.inc"

#define KERNEL rs_kernel_affine
#define KERNEL_NAME "affine"

INLINE orbit scan_orbit(const rs_symmetries *symmetries, lanes f) {
  rs_perm key = rs_normalize_affine(f);
  return (orbit){key, key, 2 * symmetries->count};
}

#include "loops.inc"
