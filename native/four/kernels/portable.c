#include "kernel.h"
#include "scalar.inc"

#define KERNEL rs_kernel_portable
#define KERNEL_NAME "portable"

INLINE rs_perm swap_bits(rs_perm f, uint64_t mask, unsigned distance) {
  rs_perm differ = (f ^ f >> distance) & mask;
  return f ^ differ ^ differ << distance;
}

INLINE rs_perm swap_wires(rs_perm f, const rs_wire_swap *swap) {
  f = swap_bits(f, swap->row_mask, swap->row_shift);
  return swap_bits(f, swap->value_mask, swap->value_shift);
}

INLINE orbit scan_orbit(const rs_symmetries *symmetries, lanes f) {
  rs_perm forward = f, backward = rs_invert(f);
  orbit found = {forward, backward, 1u + (backward == f)};
  for (unsigned step = 0; step < symmetries->walk_length; step++) {
    const rs_wire_swap *swap = &symmetries->walk[step];
    forward = swap_wires(forward, swap);
    backward = swap_wires(backward, swap);
    if (!swap->is_symmetry) continue;
    found.forward = least(found.forward, forward);
    found.backward = least(found.backward, backward);
    found.fixed += (forward == f) + (backward == f);
  }
  return found;
}

#include "loops.inc"
