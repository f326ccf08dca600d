/* Numbers the cosets {A f : A affine}, as docs/file-format.md describes. */

INLINE lanes nibble_at(lanes word, lanes index) { return word >> 4 * index & 15; }

/* Nibble r of `free_below` counts the free rows below row r. Gives that count, and uses the row. */
INLINE lanes take_row(lanes *free_below, lanes row) {
  lanes place = nibble_at(*free_below, row);
  *free_below -= ((lanes){0} + (RS_LOW_BITS << 4)) << 4 * row;
  return place;
}

INLINE lanes take_first_row(lanes *free_below) {
  lanes any = *free_below | *free_below >> 1;
  lanes row = 15 - (((any | any >> 2) & RS_LOW_BITS) * RS_LOW_BITS >> 60);
  take_row(free_below, row);
  return row;
}

INLINE lanes coset_number(lanes f) {
  lanes inverse = invert_lanes(f), free_below = (lanes){0} + (RS_IDENTITY << 12);
  lanes span[8] = {(lanes){0}, (f ^ f >> 4) & 15, (f ^ f >> 8) & 15};
  span[3] = span[1] ^ span[2];
  lanes number = take_row(&free_below, nibble_at(inverse, (f & 15) ^ span[3]));
  lanes value = nibble_at(f, take_first_row(&free_below));
#pragma GCC unroll 3
  for (unsigned i = 1; i < 4; i++)
    number = number * (12 - i) + take_row(&free_below, nibble_at(inverse, value ^ span[i]));
#pragma GCC unroll 4
  for (unsigned i = 0; i < 4; i++) span[4 + i] = span[i] ^ value ^ (f & 15);
  value = nibble_at(f, take_first_row(&free_below));
#pragma GCC unroll 6
  for (unsigned i = 1; i < 7; i++)
    number = number * (8 - i) + take_row(&free_below, nibble_at(inverse, value ^ span[i]));
  return number;
}

TARGET static void number_cosets(const rs_perm *in, size_t count, uint64_t *numbers) {
  for (size_t at = 0; at < count; at += LANES)
    store_lanes(numbers + at, count - at, coset_number(load_lanes(in + at, count - at)));
}
