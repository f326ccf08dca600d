/* spectrum.c includes this once for each instruction set, with NAMED, TARGET and VECTOR_BYTES
 * defined. A row of a matrix has an entry for each component, and takes several vectors. */

#define bytes NAMED(bytes)
#define words NAMED(words)
#define signed_words NAMED(signed_words)
#define pairs NAMED(pairs)
#define quads NAMED(quads)
typedef uint8_t bytes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t words __attribute__((vector_size(VECTOR_BYTES)));
typedef int16_t signed_words __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t pairs __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t quads __attribute__((vector_size(VECTOR_BYTES)));

TARGET INLINE bytes NAMED(signs)(unsigned value, unsigned part) {
  bytes signs;
  memcpy(&signs, SIGNS[value] + part * VECTOR_BYTES, sizeof signs);
  return signs;
}

/* By input mask. */
TARGET INLINE void NAMED(find_walsh)(const rs_truth_tables *f, rs_sbox *sbox,
                                     bytes walsh[][BYTE_PARTS]) {
  *sbox = rs_sbox_of(f);
#define SIGNS_OF_ROW(row, part) NAMED(signs)(sbox->at[row], part)
  TRANSFORM(bytes, BYTE_PARTS, SIGNS_OF_ROW, walsh);
#undef SIGNS_OF_ROW
}

/* Adds up each vector's words. */
TARGET INLINE void NAMED(add_across)(const words rows[RS_SBOX_ROWS], uint16_t sums[RS_SBOX_ROWS]) {
  for (unsigned row = 0; row < RS_SBOX_ROWS; row += 4) {
    const pairs a = (pairs)rows[row], b = (pairs)rows[row + 1];
    const pairs c = (pairs)rows[row + 2], d = (pairs)rows[row + 3];
    quads low = (quads)(((a + (a >> 16)) & 0xFFFF) | ((b + (b << 16)) & 0xFFFF0000));
    quads high = (quads)(((c + (c >> 16)) & 0xFFFF) | ((d + (d << 16)) & 0xFFFF0000));
    quads four = (quads)((words)((low & UINT32_MAX) | high << 32) +
                         (words)(low >> 32 | (high & ~(uint64_t)UINT32_MAX)));
    four_words lanes[VECTOR_BYTES / 8], sum = {0};
    memcpy(lanes, &four, sizeof lanes);
    for (unsigned lane = 0; lane < VECTOR_BYTES / 8; lane++) sum += lanes[lane];
    memcpy(sums + row, &sum, sizeof sum);
  }
}

TARGET static uint64_t NAMED(invariant)(const rs_truth_tables *f, rs_colours *colours) {
  rs_sbox sbox;
  bytes walsh[RS_SBOX_ROWS][BYTE_PARTS];
  words mixed[RS_SBOX_ROWS][WORD_PARTS], of_row[RS_SBOX_ROWS];
  words of_component[WORD_PARTS] = {{0}}, refined[WORD_PARTS] = {{0}};
  uint16_t of_mask[RS_SBOX_ROWS], of_point[RS_SBOX_ROWS];
  NAMED(find_walsh)(f, &sbox, walsh);

  /* Colour input masks and components by the sizes of their coefficients. */
  for (unsigned mask = 0; mask < RS_SBOX_ROWS; mask++) {
    words sum = {0};
    UNROLLED(part, WORD_PARTS) {
      words coefficient = WIDEN(walsh[mask][part / 2], part);
      words size = STIR(coefficient * coefficient * 0x9E37);
      mixed[mask][part] = size;
      of_component[part] += size;
      sum += size;
    }
    of_row[mask] = sum;
  }
  NAMED(add_across)(of_row, of_mask);
  for (unsigned mask = 0; mask < RS_SBOX_ROWS; mask++) of_mask[mask] *= 0x6C8F;

  /* Weigh each coefficient by its colours, and transform back, which brings in the signs. */
#define WEIGHED(mask, part)                                                  \
  (STIR((mixed[mask][part] + of_component[part] + of_mask[mask]) * 0x2C1B) * \
   WIDEN(walsh[mask][part / 2], part))
  TRANSFORM(words, WORD_PARTS, WEIGHED, mixed);
#undef WEIGHED
  for (unsigned row = 0; row < RS_SBOX_ROWS; row++) {
    words sum = {0};
    UNROLLED(part, WORD_PARTS) {
      words seen = STIR(mixed[row][part] * WIDEN(NAMED(signs)(sbox.at[row], part / 2), part));
      refined[part] += seen;
      sum += seen;
    }
    of_row[row] = sum;
  }
  NAMED(add_across)(of_row, of_point);

  uint16_t coarse[RS_SBOX_ROWS], fine[RS_SBOX_ROWS];
  memcpy(coarse, of_component, sizeof coarse);
  memcpy(fine, refined, sizeof fine);
  uint32_t of_rows = 0, of_components = 0;
  for (unsigned at = 0; at < RS_SBOX_ROWS; at++) {
    of_rows += stir_32(of_point[at]);
    of_components += stir_32((uint32_t)coarse[at] << 16 | fine[at]);
  }
  for (unsigned at = 0; colours && at < RS_SBOX_ROWS; at++) {
    unsigned part = at / VECTOR_BYTES * 2 + at % 2, lane = at % VECTOR_BYTES / 2;
    colours->rows[at] = of_point[at];
    colours->input_masks[at] = of_mask[at];
    colours->components[at] = of_component[part][lane] + refined[part][lane];
  }
  return (uint64_t)of_rows << 32 | of_components;
}

TARGET static uint32_t NAMED(linearity)(const rs_truth_tables *f) {
  rs_sbox sbox;
  bytes walsh[RS_SBOX_ROWS][BYTE_PARTS];
  NAMED(find_walsh)(f, &sbox, walsh);
  /* Coefficients are multiples of 4. Their quarters' fourth powers add up to 4,096 at most in each
   * component. */
  words sums = {0};
  for (unsigned mask = 0; mask < RS_SBOX_ROWS; mask++) {
    UNROLLED(part, WORD_PARTS) {
      words coefficient = WIDEN(walsh[mask][part / 2], part);
      words square = coefficient * coefficient >> 4;
      sums += square * square;
    }
  }
  uint32_t sum = 0;
  for (unsigned lane = 0; lane < VECTOR_BYTES / 2; lane++) sum += sums[lane];
  return sum;
}

#undef bytes
#undef words
#undef signed_words
#undef pairs
#undef quads
#undef NAMED
#undef TARGET
#undef VECTOR_BYTES
