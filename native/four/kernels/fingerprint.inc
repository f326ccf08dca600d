/* rs_fingerprint across lanes. Half of the functions at a time are spread to a byte a row. The
 * including file defines look_up, pick, byte_sums and the four interleavings. */

typedef uint8_t row_bytes __attribute__((vector_size(sizeof(lanes))));

INLINE row_bytes look_up_low(const uint8_t table[16], row_bytes indices) {
  return (row_bytes)look_up(table, (lanes)indices & RS_LOW_NIBBLES);
}

INLINE row_bytes look_up_high(const uint8_t table[16], row_bytes indices) {
  return (row_bytes)look_up(table, (lanes)indices >> 4 & RS_LOW_NIBBLES);
}

INLINE lanes row_numbers(void) {
  lanes first_half = (lanes){0} + 0x0706050403020100;
  return interleave_low_words(first_half, first_half + 0x0808080808080808);
}

INLINE row_bytes edges_of(lanes next) {
  return (row_bytes)look_up(RS_BY_BIT_COUNT[RS_STEP], row_numbers() ^ next) +
         (row_bytes)look_up(RS_BY_BIT_COUNT[RS_POINT], row_numbers()) +
         (row_bytes)look_up(RS_BY_BIT_COUNT[RS_POINT], next);
}

/* The four sums of each half of each function's rows. */
INLINE lanes sum_paths(lanes next) {
  lanes here = row_numbers();
  row_bytes edge = edges_of(next);
  row_bytes mixed = edge + (row_bytes)pick((lanes)edge, next) +
                    (row_bytes)look_up(RS_BY_BIT_COUNT[RS_LEAP], here ^ pick(next, next));
  row_bytes low = look_up_low(RS_SCRAMBLE[0], mixed), high = look_up_high(RS_SCRAMBLE[1], mixed);
  row_bytes first = low + high, second = (row_bytes)pick((lanes)first, next), both = first + second;
  return byte_sums((lanes)low) |
         (byte_sums((lanes)high) + byte_sums((lanes)look_up_low(RS_SCRAMBLE[3], both))) << 16 |
         byte_sums((lanes)look_up_high(RS_SCRAMBLE[2], both + first)) << 32 |
         byte_sums((lanes)look_up_high(RS_SCRAMBLE[2], both + second)) << 48;
}

INLINE lanes fingerprint_lanes(lanes f) {
  static const uint8_t last_sums_exchanged[16] = {0, 1, 2,  3,  6,  7,  4,  5,
                                                  8, 9, 10, 11, 14, 15, 12, 13};
  lanes even = f & RS_LOW_NIBBLES, odd = f >> 4 & RS_LOW_NIBBLES;
  lanes a = sum_paths(interleave_low_bytes(even, odd));
  lanes b = sum_paths(interleave_high_bytes(even, odd));
  lanes sums = interleave_low_words(a, b) + interleave_high_words(a, b);
  return least(sums, shuffle_bytes(sums, last_sums_exchanged));
}
