/* Looks for affine A and B with A(f(x)) = g(B(x)). It guesses B on one more dimension at a time,
 * and gives a guess up as soon as no one-to-one affine A agrees with it, or the rows' colours show
 * that it cannot be completed. */
#include "equivalence.h"

#include <string.h>

/* The linear part of A, on the differences of values that the guess has met. */
typedef struct {
  uint8_t images[RS_SBOX_ROWS];
  uint32_t known, taken;
} linear_map;

/* B(rows[0][i]) = rows[1][i], for each i below `count`. Both lists are flats. */
typedef struct {
  uint8_t rows[2][RS_SBOX_ROWS];
  unsigned count;
  uint32_t listed[2];
  uint32_t colours[2][RS_SBOX_ROWS];
  linear_map outer;
} guess;

static inline uint32_t stir(uint32_t value) {
  value *= 0x9E3779B1u;
  return value ^ value >> 15;
}

/* Colours each difference by the colours of the masks that see it. */
static void colour_differences(const uint16_t of_mask[RS_SBOX_ROWS],
                               uint32_t colours[RS_SBOX_ROWS]) {
  for (unsigned at = 0; at < RS_SBOX_ROWS; at++) colours[at] = stir(of_mask[at]);
  for (unsigned bit = 1; bit < RS_SBOX_ROWS; bit *= 2) {
    for (unsigned at = bit; at < RS_SBOX_ROWS; at = (at + 1) | bit) {
      uint32_t low = colours[at ^ bit], high = colours[at];
      colours[at ^ bit] = low + high;
      colours[at] = low - high;
    }
  }
  for (unsigned at = 0; at < RS_SBOX_ROWS; at++) colours[at] = stir(stir(colours[at]) + 1);
}

static inline uint32_t pair_colour(const rs_coloured *f, unsigned a, unsigned b) {
  return f->of_input[a] + 3 * f->of_output[b] + f->pairs[a][b];
}

void rs_colour(const rs_spectrum *spectrum, const rs_truth_tables *f, rs_coloured *coloured) {
  rs_colours colours;
  const rs_sbox values = rs_sbox_of(f);
  *coloured = (rs_coloured){.values = values, .invariant = spectrum->invariant(f, &colours)};
  colour_differences(colours.input_masks, coloured->of_input);
  colour_differences(colours.components, coloured->of_output);
  for (unsigned row = 0; row < RS_SBOX_ROWS; row++)
    for (unsigned other = 0; other < row; other++)
      coloured->pairs[row ^ other][values.at[row] ^ values.at[other]]++;
  uint32_t sums[RS_SBOX_ROWS] = {0};
  for (unsigned row = 0; row < RS_SBOX_ROWS; row++) {
    for (unsigned other = 0; other < row; other++) {
      uint32_t colour = pair_colour(coloured, row ^ other, values.at[row] ^ values.at[other]);
      sums[row] += stir(colour + colours.rows[other]);
      sums[other] += stir(colour + colours.rows[row]);
    }
  }
  coloured->finer_invariant = coloured->invariant;
  for (unsigned row = 0; row < RS_SBOX_ROWS; row++)
    coloured->finer_invariant += coloured->of_row[row] = stir(sums[row] + colours.rows[row]);
}

static bool learn(linear_map *map, unsigned value, unsigned image) {
  if (map->known >> value & 1) return map->images[value] == image;
  if (map->taken >> image & 1) return false;
  for (uint32_t rest = map->known; rest; rest &= rest - 1) {
    unsigned old = rs_lowest(rest), sum = map->images[old] ^ image;
    map->images[old ^ value] = (uint8_t)sum;
    map->known |= UINT32_C(1) << (old ^ value);
    map->taken |= UINT32_C(1) << sum;
  }
  return true;
}

/* Doubles both flats, so that they hold these rows. Returns whether A can follow. */
static bool extend(const rs_coloured *const sides[2], guess *maps, const unsigned shifts[2]) {
  for (unsigned at = 0; at < maps->count; at++) {
    unsigned differences[2];
    for (unsigned which = 0; which < 2; which++) {
      const uint8_t *values = sides[which]->values.at;
      unsigned row = maps->rows[which][at] ^ shifts[which];
      maps->rows[which][maps->count + at] = (uint8_t)row;
      maps->listed[which] |= UINT32_C(1) << row;
      differences[which] = values[row] ^ values[maps->rows[which][0]];
    }
    if (!learn(&maps->outer, differences[0], differences[1])) return false;
  }
  maps->count *= 2;
  return true;
}

/* What A makes of a difference on the first side, or what it is on the second, if A says. */
static inline uint32_t name_of(const linear_map *map, unsigned which, unsigned difference) {
  if (which) return map->taken >> difference & 1 ? difference : RS_SBOX_ROWS;
  return map->known >> difference & 1 ? map->images[difference] : RS_SBOX_ROWS;
}

/* Colours each row anew, by how it stands to the row `shift` away and to the first row of the flat.
 * Returns the sum, which is the same on both sides if the guess is right. */
static uint32_t recolour(const rs_coloured *own, unsigned which, unsigned shift,
                         const guess *before, guess *after) {
  const uint8_t *values = own->values.at;
  const uint32_t *colours = before->colours[which];
  unsigned origin = before->rows[which][0];
  uint32_t sum = 0;
  for (unsigned row = 0; row < RS_SBOX_ROWS; row++) {
    unsigned difference = values[row] ^ values[row ^ shift], offset = values[row] ^ values[origin];
    unsigned bend = difference ^ values[origin] ^ values[origin ^ shift];
    uint32_t colour = stir(colours[row] + pair_colour(own, shift, difference));
    colour = stir(colour + colours[row ^ shift] + own->of_output[bend] +
                  name_of(&after->outer, which, bend));
    colour += pair_colour(own, row ^ origin, offset) + 64 * name_of(&after->outer, which, offset);
    sum += after->colours[which][row] = stir(colour);
  }
  return sum;
}

static bool complete(const rs_coloured *const sides[2], const guess *maps, int64_t *guesses) {
  if (maps->count == RS_SBOX_ROWS) return true;
  unsigned row = rs_lowest(~maps->listed[0]);
  for (uint32_t rest = ~maps->listed[1]; rest; rest &= rest - 1) {
    if (maps->colours[0][row] != maps->colours[1][rs_lowest(rest)]) continue;
    if (--*guesses < 0) return false;
    guess more = *maps;
    unsigned shifts[2] = {row ^ maps->rows[0][0], rs_lowest(rest) ^ maps->rows[1][0]};
    if (extend(sides, &more, shifts) &&
        recolour(sides[0], 0, shifts[0], maps, &more) ==
            recolour(sides[1], 1, shifts[1], maps, &more) &&
        complete(sides, &more, guesses))
      return true;
  }
  return false;
}

bool rs_are_equivalent(const rs_coloured *f, const rs_coloured *g, int64_t guesses) {
  if (f->finer_invariant != g->finer_invariant) return false;
  const rs_coloured *sides[2] = {f, g};
  guess none = {.count = 1, .listed = {1}, .outer = {.known = 1, .taken = 1}};
  memcpy(none.colours[0], f->of_row, sizeof f->of_row);
  memcpy(none.colours[1], g->of_row, sizeof g->of_row);
  for (uint8_t origin = 0; origin < RS_SBOX_ROWS && guesses > 0; origin++) {
    none.rows[1][0] = origin;
    none.listed[1] = UINT32_C(1) << origin;
    guess first = none;
    if (f->of_row[0] == g->of_row[origin] &&
        recolour(f, 0, 0, &none, &first) == recolour(g, 1, 0, &none, &first) &&
        complete(sides, &first, &guesses))
      return true;
  }
  return false;
}
