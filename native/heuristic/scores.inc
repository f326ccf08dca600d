/* The body of a score_function. The including file supplies SCORE, TARGET, INLINE, words4,
 * BIT_COUNTS and ANY_NEGATIVE.
 *
 * A gate at one end moves the rows of that end's table (the function for the input end, its inverse
 * for the output end), and changes one truth table of the other table. */
#include <string.h>

typedef uint64_t truth_table[MOST_WORDS];

typedef struct {
  truth_table values[RS_BEAM_WIRES];
  truth_table monomials[RS_BEAM_WIRES]; /* of the values XOR the inputs */
} truth_tables;

static const by_target LANE_BITS = {1, 2, 4, 8, 16, 32, 64, 128};

#define LANES_IN(bits) ((LANE_BITS & (int32_t)(bits)) == LANE_BITS)
#define CHOOSE(lanes, otherwise, chosen) ((otherwise) ^ (((otherwise) ^ (chosen)) & (lanes)))

INLINE unsigned groups_of(unsigned wires) { return (wires + TARGET_LANES - 1) / TARGET_LANES; }

INLINE unsigned within_word(unsigned wires) {
  return wires < WORD_VARIABLES ? wires : WORD_VARIABLES;
}

/* Adds to each entry those whose index has all of its bits: a gate moves just those rows. */
INLINE void sum_over_supersets(by_target *sums, unsigned wires) {
  size_t rows = (size_t)1 << wires, stride = 1;
  for (; 4 * stride <= rows; stride *= 4)
    for (size_t start = 0; start < rows; start += 4 * stride)
      for (by_target *at = sums + start; at < sums + start + stride; at++) {
        by_target second = at[stride], fourth = at[3 * stride], upper = at[2 * stride] + fourth;
        at[0] += second + upper, at[stride] = second + fourth, at[2 * stride] = upper;
      }
  if (stride < rows)
    for (size_t x = 0; x < stride; x++) sums[x] += sums[x + stride];
}

INLINE int32_t score_rows(scorer *self, const uint16_t *rest, unsigned wires, bool is_partial) {
  unsigned rows = 1u << wires;
  int32_t score = 0;
  for (unsigned x = 0; x < rows; x++) {
    unsigned care = is_partial ? rest[rows + x] : rows - 1, y = x ^ ((x ^ rest[x]) & care);
    unsigned both = count_bits(x & y), only_x = count_bits(x) - both, only_y = count_bits(y) - both;
    const row_class *own = &self->classes[(both * 11 + only_x) * 11 + only_y];
    const row_class *inverse = &self->classes[(both * 11 + only_y) * 11 + only_x];
    score += own->cost;
    for (unsigned group = 0; group < groups_of(wires); group++) {
      unsigned shift = group * TARGET_LANES;
      by_target in_x = LANES_IN(x >> shift), in_y = LANES_IN(y >> shift);
      by_target change = CHOOSE(in_x, CHOOSE(in_y, own->cared[0][0], own->cared[0][1]),
                                CHOOSE(in_y, own->cared[1][0], own->cared[1][1]));
      if (is_partial)
        change = CHOOSE(LANES_IN(care >> shift), CHOOSE(in_x, own->free[0], own->free[1]), change);
      else
        self->changes[OUTPUT_END][group][y] =
            CHOOSE(in_y, CHOOSE(in_x, inverse->cared[0][0], inverse->cared[0][1]),
                   CHOOSE(in_x, inverse->cared[1][0], inverse->cared[1][1]));
      self->changes[INPUT_END][group][x] = change;
    }
  }
  for (unsigned end = 0; end < 2u - is_partial; end++)
    for (unsigned group = 0; group < groups_of(wires); group++)
      sum_over_supersets(self->changes[end][group], wires);
  return score;
}

/* From values to monomials, in place, for words or for vectors of words. */
#define TO_MONOMIALS(words, wires)                                               \
  do {                                                                           \
    for (unsigned at = 0; at < words_for(wires); at++)                           \
      for (unsigned variable = 0; variable < within_word(wires); variable++)     \
        (words)[at] ^= (words)[at] << (1 << variable) & WITH_VARIABLE[variable]; \
    for (unsigned bit = 1; bit < words_for(wires); bit *= 2)                     \
      for (unsigned at = bit; at < words_for(wires); at = (at + 1) | bit)        \
        (words)[at] ^= (words)[at ^ bit];                                        \
  } while (0)

INLINE void toggle_monomial(uint64_t *monomials, unsigned monomial) {
  monomials[monomial / 64] ^= (uint64_t)1 << monomial % 64;
}

/* Returns the number of monomials. */
INLINE unsigned slice(const uint16_t *table, unsigned wires, truth_tables *sliced) {
  unsigned rows = 1u << wires, count = 0;
  uint8_t planes[2][MOST_ROWS];
  for (size_t x = 0; x < rows; x++) planes[0][x] = (uint8_t)table[x];
  for (size_t x = 0; x < rows && wires > 8; x++) planes[1][x] = (uint8_t)(table[x] >> 8);
  for (unsigned wire = 0; wire < wires; wire++) {
    for (unsigned at = 0; at < words_for(wires); at++) {
      uint64_t word = 0, bytes;
      for (unsigned x = 0; x < 1u << within_word(wires); x += 8) {
        memcpy(&bytes, &planes[wire / 8][64 * at + x], sizeof bytes);
        word |= (bytes >> wire % 8 & 0x0101010101010101) * 0x0102040810204080 >> 56 << x;
      }
      sliced->monomials[wire][at] = sliced->values[wire][at] = word;
    }
    TO_MONOMIALS(sliced->monomials[wire], wires);
    toggle_monomial(sliced->monomials[wire], 1u << wire);
    for (unsigned at = 0; at < words_for(wires); at++)
      count += count_bits(sliced->monomials[wire][at]);
  }
  return count;
}

/* For each product of the word's variables but `target`, adds to `counts` the monomials gained when
 * `slope` times that product joins `monomials`. The first two variables choose the lane. */
INLINE void count_products(uint64_t monomials, uint64_t slope, unsigned wires, unsigned target,
                           words4 *counts) {
  unsigned variables = within_word(wires) - (target < WORD_VARIABLES);
  unsigned first = target == 0, second = 1 + (target <= 1), before = count_bits(monomials);
  uint64_t once = TIMES_VARIABLE(slope, first);
  words4 products[16] = {
      {slope, once, TIMES_VARIABLE(slope, second), TIMES_VARIABLE(once, second)}};
  counts[0] += BIT_COUNTS(products[0] ^ monomials) - before;
#pragma GCC unroll 4
  for (unsigned next = 2; next < variables; next++) {
    unsigned variable = next + (target <= next), known = 1u << (next - 2);
#pragma GCC unroll 8
    for (unsigned at = 0; at < known; at++) {
      products[known + at] = TIMES_VARIABLE(products[at], variable);
      counts[known + at] += BIT_COUNTS(products[known + at] ^ monomials) - before;
    }
  }
}

/* Moving rows replaces the target's variable with itself plus the controls' product. That adds the
 * product times each truth table's derivative by the target, its slope. Returns how many truth
 * tables the monomials without the target, and the slopes, were packed into. */
INLINE unsigned pack_slopes(const truth_tables *moved, unsigned wires, unsigned target,
                            truth_table *monomials, truth_table *slopes) {
  unsigned in_halves = wires < WORD_VARIABLES, in_gaps = target < WORD_VARIABLES;
  unsigned sharing = 1u << (in_halves + in_gaps), packed = (wires + sharing - 1) / sharing;
  for (unsigned wire = 0; wire < wires; wire++) {
    unsigned to = wire / sharing, place = wire % sharing;
    unsigned shift = in_gaps ? ((place & 1) << target) + (place & 2) * 16 : 0;
    for (unsigned at = 0; at < words_for(wires); at++) {
      uint64_t own = moved->monomials[wire][at], slope;
      if (in_gaps) {
        slope = (own & WITH_VARIABLE[target]) >> (1 << target);
        own &= ~WITH_VARIABLE[target];
      } else {
        slope = moved->monomials[wire][at | 1u << (target - WORD_VARIABLES)];
      }
      slope ^= wire == target && !at;
      monomials[to][at] = own << shift | (place ? monomials[to][at] : 0);
      slopes[to][at] = slope << shift | (place ? slopes[to][at] : 0);
    }
  }
  return packed;
}

INLINE void score_moved_rows(const scorer *self, const truth_tables *moved, unsigned wires,
                             unsigned target, by_target *changes) {
  truth_table monomials[RS_BEAM_WIRES], slopes[RS_BEAM_WIRES];
  unsigned packed = pack_slopes(moved, wires, target, monomials, slopes);
  unsigned target_word = 1u << target >> WORD_VARIABLES;
  unsigned products = 1u << (within_word(wires) - !target_word), below = (1u << target) - 1;
  for (unsigned high = 0; high < words_for(wires); high++) {
    if (high & target_word || count_bits(high) > self->most_controls) continue;
    words4 counts[16];
    for (unsigned at = 0; at < products / 4; at++) counts[at] = (words4){0};
    for (unsigned at = high; at < words_for(wires); at = (at + 1) | high)
      for (unsigned in = 0; in < packed && !(at & target_word); in++) {
        uint64_t slope = slopes[in][at];
        for (unsigned part = high; part; part = (part - 1) & high) slope ^= slopes[in][at ^ part];
        if (slope) count_products(monomials[in][at], slope, wires, target, counts);
      }
    for (unsigned low = 0; low < products; low++)
      changes[64 * high + low + (low & ~below)][target % TARGET_LANES] +=
          self->monomial_cost * (int32_t)counts[low / 4][low % 4];
  }
}

/* The target's truth table gains the product of the controls' truth tables. Wires 0 and 1 choose
 * the lane. */
INLINE void score_changed_truth_table(scorer *self, const truth_tables *changed, unsigned wires,
                                      circuit_end end) {
  words4 by_size[RS_BEAM_WIRES - 1][MOST_WORDS], product[MOST_WORDS];
  uint64_t used = wires < WORD_VARIABLES ? ((uint64_t)1 << (1 << wires)) - 1 : UINT64_MAX;
  unsigned before[RS_BEAM_WIRES] = {0};
  for (unsigned at = 0; at < words_for(wires); at++) {
    uint64_t first = changed->values[0][at], second = changed->values[1][at];
    by_size[0][at] = (words4){used, first, second, first & second};
    for (unsigned wire = 0; wire < wires; wire++)
      before[wire] += count_bits(changed->monomials[wire][at]);
  }
  for (unsigned controls = 0; controls < 1u << wires; controls += 4) {
    unsigned size = count_bits(controls);
    if (size > self->most_controls) continue;
    for (unsigned at = 0; at < words_for(wires); at++) {
      if (size)
        by_size[size][at] = by_size[size - 1][at] & changed->values[lowest_bit(controls)][at];
      product[at] = by_size[size][at];
    }
    TO_MONOMIALS(product, wires);
    for (unsigned at = 0; at < words_for(wires); at++) product[at] &= used;
    for (unsigned target = 0; target < wires; target++) {
      if (controls >> target & 1) continue;
      words4 counts = (words4){0} - before[target];
      for (unsigned at = 0; at < words_for(wires); at++)
        counts += BIT_COUNTS(product[at] ^ changed->monomials[target][at]);
      for (unsigned lane = 0; lane < 4; lane++)
        if (!(lane >> target & 1))
          self->changes[end][target / TARGET_LANES][controls + lane][target % TARGET_LANES] +=
              self->monomial_cost * (int32_t)counts[lane];
    }
  }
}

INLINE int32_t score_monomials(scorer *self, const uint16_t *rest, unsigned wires) {
  truth_tables sliced[2];
  unsigned count = slice(rest, wires, &sliced[INPUT_END]);
  if (!self->is_partial) {
    uint16_t inverse[MOST_ROWS];
    for (unsigned x = 0; x < 1u << wires; x++) inverse[rest[x]] = (uint16_t)x;
    count += slice(inverse, wires, &sliced[OUTPUT_END]);
  }
  for (unsigned end = 0; end < 2u - self->is_partial; end++) {
    for (unsigned target = 0; target < wires; target++)
      score_moved_rows(self, &sliced[end], wires, target,
                       self->changes[end][target / TARGET_LANES]);
    if (!self->is_partial) score_changed_truth_table(self, &sliced[!end], wires, end);
  }
  return self->monomial_cost * (int32_t)count;
}

INLINE void find_hopeful(scorer *self, unsigned wires, int32_t score, const int32_t *bars) {
  unsigned rows = 1u << wires;
  for (unsigned end = 0; end < 2u - self->is_partial; end++) {
    unsigned count = 0;
    for (unsigned controls = 0; controls < rows; controls++) {
      by_target margins = {0};
      for (unsigned group = 0; group < groups_of(wires); group++) {
        by_target *changes = &self->changes[end][group][controls];
        *changes = CHOOSE(LANES_IN((controls | -rows) >> group * TARGET_LANES), *changes, NO_GATE);
        margins |= *changes + (score - bars[controls]);
      }
      self->hopeful[end][count] = (uint16_t)controls;
      count += ANY_NEGATIVE(margins) != 0;
    }
    self->hopeful_count[end] = count;
  }
}

INLINE int32_t score_on(scorer *self, const uint16_t *rest, const int32_t *bars, unsigned wires) {
  int32_t score = 0;
  if (self->has_row_costs)
    score = self->is_partial ? score_rows(self, rest, wires, true)
                             : score_rows(self, rest, wires, false);
  else
    for (unsigned table = 0; table < 4; table++)
      memset(self->changes[table / 2][table % 2], 0, sizeof(by_target) << wires);
  if (self->monomial_cost) score += score_monomials(self, rest, wires);
  find_hopeful(self, wires, score, bars);
  return score;
}

TARGET int32_t SCORE(scorer *self, const uint16_t *rest, const int32_t *bars) {
  /* Where a truth table is one word, unrolled loops are several times as fast. */
  if (self->wires == 5) return score_on(self, rest, bars, 5);
  if (self->wires == 6) return score_on(self, rest, bars, 6);
  return score_on(self, rest, bars, self->wires);
}
