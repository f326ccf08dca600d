/* Boolean functions as bit strings: bit x holds the value on input x, or the monomial x. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "run/random.h"

#define WORD_VARIABLES 6

/* The positions within a word that have each variable set. */
static const uint64_t WITH_VARIABLE[WORD_VARIABLES] = {
    0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
    0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
};

/* The monomials in a word, or in a vector of words, multiplied by one of its variables. */
#define TIMES_VARIABLE(monomials, variable) \
  (((monomials) ^ (monomials) << (1 << (variable))) & WITH_VARIABLE[variable])

static inline unsigned count_bits(uint64_t word) { return (unsigned)__builtin_popcountll(word); }

static inline unsigned lowest_bit(uint64_t word) { return (unsigned)__builtin_ctzll(word); }

static inline unsigned words_for(unsigned variables) {
  return variables > WORD_VARIABLES ? 1u << (variables - WORD_VARIABLES) : 1;
}

/* Gives the monomials of a table, all outputs at once. Where a bit is free, it is changed so
 * that the monomial of its row is absent. */
static inline void fill_without_monomials(uint16_t *values, const uint16_t *cares,
                                          uint16_t *monomials, size_t rows) {
  if (rows == 2) {
    monomials[0] = values[0] &= cares[0];
    monomials[1] = (values[1] ^ values[0]) & cares[1];
    values[1] = values[0] ^ monomials[1];
    return;
  }
  size_t half = rows / 2;
  fill_without_monomials(values, cares, monomials, half);
  for (size_t x = 0; x < half; x++) values[half + x] ^= values[x];
  fill_without_monomials(values + half, cares + half, monomials + half, half);
  for (size_t x = 0; x < half; x++) values[half + x] ^= values[x];
}
