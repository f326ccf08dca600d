/* Rewrites of pi/8 Pauli rotations. Each keeps the circuit, up to a global phase, or returns false
 * and leaves it spoilt. A set of rotations is a mask of their places. */
#pragma once

#include <stdbool.h>

#include "rotations.h"

#define RS_EACH_ROTATION(at, set)                                                         \
  for (uint64_t at##_left = (set), at; at##_left && (at = __builtin_ctzll(at##_left), 1); \
       at##_left &= at##_left - 1)

static inline uint64_t rs_only(unsigned at) { return (uint64_t)1 << at; }

static inline uint32_t rs_axis(rs_pauli of) { return of.x | (uint32_t)of.z << 16; }

static inline bool rs_anticommute(rs_pauli a, rs_pauli b) {
  return __builtin_parity((a.x & b.z) ^ (a.z & b.x));
}

static inline rs_pauli rs_times(rs_pauli a, rs_pauli b) {
  return (rs_pauli){a.x ^ b.x, a.z ^ b.z, (a.k + b.k + 2 * __builtin_parity(a.z & b.x)) & 3};
}

/* Joins rotations that a rewrite has put on one axis. */
void rs_join_rotations(rs_rotations *circuit);

/* Multiplies the axes of `shifted` by `by`. `early` and `late` hold the rotations that can go
 * before and after all of those, among them any between that do not commute with `by`. */
bool rs_shift_rotations(rs_rotations *circuit, uint64_t shifted, rs_pauli by, uint64_t early,
                        uint64_t late);

/* Lets the first two of four rotations pass the other two, where each two have the same product and
 * none commutes with the other two. `early` can go before the four, and the rest after them. */
void rs_braid_rotations(rs_rotations *circuit, uint64_t four, uint64_t early);
