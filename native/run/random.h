/* Seeded random numbers, the same on every machine. */
#pragma once

#include <stdint.h>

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
