/* What the vector kernels share, in the compiler's vector notation. The including file defines
 * lanes, least, invert_lanes, shuffle_bytes and rename_values. */

typedef struct {
  lanes forward, backward, fixed;
} orbit;

/* Exchanges wire 0 with `wire` in the row numbers. */
INLINE lanes exchange_rows(lanes f, unsigned wire) {
  static const uint64_t moved[4] = {0, 0x00F000F000F000F0, 0x0000F0F00000F0F0, 0xF0F0F0F0};
  unsigned distance = (4u << wire) - 4;
  lanes differ = (f ^ f >> distance) & moved[wire];
  return f ^ differ ^ differ << distance;
}

INLINE void visit(orbit *found, lanes f, lanes rows, lanes inverse_rows,
                  const rs_byte_symmetry *symmetry) {
  lanes forward = shuffle_bytes(rename_values(rows, symmetry), symmetry->byte_order);
  lanes backward = shuffle_bytes(rename_values(inverse_rows, symmetry), symmetry->byte_order);
  found->forward = least(found->forward, forward);
  found->backward = least(found->backward, backward);
  found->fixed -= (lanes)(forward == f) + (lanes)(backward == f);
}

/* Where all wires are alike, each run has six symmetries and the loops unroll whole. */
INLINE orbit scan_orbit(const rs_symmetries *symmetries, lanes f) {
  lanes inverse = invert_lanes(f);
  orbit found = {f, inverse, {0}};
  unsigned next = 0;
#pragma GCC unroll 4
  for (unsigned run = 0; run < 4; run++) {
    lanes rows = exchange_rows(f, run), inverse_rows = exchange_rows(inverse, run);
    if (symmetries->count == RS_MAX_SYMMETRIES) {
#pragma GCC unroll 6
      for (unsigned i = 0; i < 6; i++)
        visit(&found, f, rows, inverse_rows, &symmetries->by_bytes[6 * run + i]);
    } else {
      for (; next < symmetries->run_end[run]; next++)
        visit(&found, f, rows, inverse_rows, &symmetries->by_bytes[next]);
    }
  }
  return found;
}
