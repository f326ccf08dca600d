/* Boolean functions as bit strings: bit x holds the value on input x, or the monomial x. */
#pragma once

#include <stddef.h>
#include <stdint.h>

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

static inline uint64_t next_random(uint64_t *state) {
  uint64_t mixed = *state += 0x9E3779B97F4A7C15;
  mixed = (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93;
  return mixed ^ mixed >> 32;
}

static inline unsigned random_below(uint64_t *state, unsigned limit) {
  return (unsigned)((next_random(state) >> 32) * limit >> 32);
}

/* Above 0, and up to 1. */
static inline double random_fraction(uint64_t *state) {
  return (double)((next_random(state) >> 11) + 1) * 0x1p-53;
}
