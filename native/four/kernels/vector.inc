/* What the vector kernels share, in the compiler's vector notation. The including file defines
 * lanes, least, invert_lanes, shuffle_bytes, look_up, byte_sums and rename_values. */

typedef struct {
  lanes forward, backward, fixed;
} orbit;

INLINE lanes count_ones(lanes words) {
  static const uint8_t ones[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
  return byte_sums(look_up(ones, words & RS_LOW_NIBBLES) +
                   look_up(ones, words >> 4 & RS_LOW_NIBBLES));
}

/* Eight of the inverse's monomials for each output, in bytes 0, 1, 2 and 4. Output i is the sum,
 * over the rows x that have bit i, of the function that is 1 at f(x) alone. The table has its
 * monomials. */
INLINE lanes some_inverse_monomials(const uint8_t monomials_of_point[16], lanes f) {
  lanes odd = look_up(monomials_of_point, f >> 4 & RS_LOW_NIBBLES);
  lanes both = odd ^ look_up(monomials_of_point, f & RS_LOW_NIBBLES);
  both ^= both >> 8 & 0x00FF00FF00FF00FF;
  both ^= both >> 16 & 0x0000FFFF0000FFFF;
  both ^= both >> 32;
  for (unsigned distance = 32; distance >= 8; distance /= 2) odd ^= odd >> distance;
  return (both & 0xFF00FFFF00) | (odd & 0xFF);
}

/* The monomials of the inverse, in no particular order. This is cheaper than inverting. */
INLINE lanes inverse_monomials(lanes f) {
  static const uint8_t without_last_wire[16] = {255, 170, 204, 136, 240, 160, 192, 128};
  static const uint8_t with_last_wire[16] = {255, 170, 204, 136, 240, 160, 192, 128,
                                             255, 170, 204, 136, 240, 160, 192, 128};
  static const uint8_t into_gaps[16] = {128, 128, 128, 0, 128, 1, 2,  4,
                                        128, 128, 128, 8, 128, 9, 10, 12};
  const uint64_t of_identity = 0x0100000000100402;
  return some_inverse_monomials(without_last_wire, f) ^
         shuffle_bytes(some_inverse_monomials(with_last_wire, f), into_gaps) ^ of_identity;
}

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
