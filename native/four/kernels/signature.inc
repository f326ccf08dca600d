/* rs_path_products across lanes, with the helpers of fingerprint.inc. The including file also
 * defines byte_products, fold_shorts and fold_pairs. A fold interleaves two vectors, by 16 or 32
 * bits, and adds the high half of each 128 bits to the low one. */

/* The four sums of each half of each function's rows. */
INLINE lanes multiply_paths(lanes next) {
  lanes here = row_numbers(), twice = pick(next, next);
  row_bytes edge = edges_of(next), middle = (row_bytes)pick((lanes)edge, next);
  row_bytes first = edge + middle + (row_bytes)look_up(RS_BY_BIT_COUNT[RS_LEAP], here ^ twice);
  row_bytes second = (row_bytes)pick((lanes)first, next);
  middle += (row_bytes)look_up(RS_LONG_LEAP, here ^ pick(next, twice));
  lanes low = (lanes)look_up_low(RS_FACTORS[0], first);
  lanes high = (lanes)look_up_high(RS_FACTORS[1], first);
  lanes forward =
      fold_shorts(byte_products(low, (lanes)second), byte_products(high, (lanes)(second + middle)));
  lanes backward = fold_shorts(byte_products(pick(low, next), (lanes)first),
                               byte_products(pick(high, next), (lanes)(first + middle)));
  return fold_pairs(forward, backward);
}

INLINE lanes path_products(lanes f) {
  typedef uint16_t shorts __attribute__((vector_size(sizeof(lanes))));
  lanes even = f & RS_LOW_NIBBLES, odd = f >> 4 & RS_LOW_NIBBLES;
  lanes a = multiply_paths(interleave_low_bytes(even, odd));
  lanes b = multiply_paths(interleave_high_bytes(even, odd));
  return (lanes)((shorts)interleave_low_words(a, b) + (shorts)interleave_high_words(a, b));
}

INLINE lanes exchange_halves(lanes words) {
  static const uint8_t order[16] = {4, 5, 6, 7, 0, 1, 2, 3, 12, 13, 14, 15, 8, 9, 10, 11};
  return shuffle_bytes(words, order);
}
