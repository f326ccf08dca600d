/* Complex numbers without C99's, whose product calls a function to look after infinities. */
#pragma once

#include "verify.h"

static inline rs_amplitude amp_sum(rs_amplitude a, rs_amplitude b) {
  return (rs_amplitude){a.re + b.re, a.im + b.im};
}
static inline rs_amplitude amp_times(rs_amplitude a, rs_amplitude b) {
  return (rs_amplitude){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
static inline rs_amplitude amp_scaled(rs_amplitude a, double factor) {
  return (rs_amplitude){a.re * factor, a.im * factor};
}
static inline rs_amplitude amp_conjugate(rs_amplitude a) { return (rs_amplitude){a.re, -a.im}; }
static inline double amp_squared(rs_amplitude a) { return a.re * a.re + a.im * a.im; }
static inline double amp_squared_distance(rs_amplitude a, rs_amplitude b) {
  return amp_squared((rs_amplitude){a.re - b.re, a.im - b.im});
}

static inline rs_amplitude amp_times_i_to(rs_amplitude a, unsigned power) {
  static const rs_amplitude powers[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  return amp_times(a, powers[power & 3]);
}

static inline void amp_apply(const rs_amplitude matrix[4], rs_amplitude *low, rs_amplitude *high) {
  rs_amplitude a = *low, b = *high;
  *low = amp_sum(amp_times(matrix[0], a), amp_times(matrix[1], b));
  *high = amp_sum(amp_times(matrix[2], a), amp_times(matrix[3], b));
}

static inline void amp_adjoint(const rs_amplitude matrix[4], rs_amplitude adjoint[4]) {
  for (unsigned at = 0; at < 4; at++) adjoint[at] = amp_conjugate(matrix[at >> 1 | (at & 1) << 1]);
}

static inline bool amp_is_diagonal(const rs_amplitude matrix[4]) {
  return amp_squared(matrix[1]) == 0 && amp_squared(matrix[2]) == 0;
}
static inline bool amp_is_not(const rs_amplitude matrix[4]) {
  return matrix[1].re == 1 && matrix[2].re == 1 && matrix[1].im == 0 && matrix[2].im == 0 &&
         amp_squared(matrix[0]) == 0;
}

static inline unsigned odd_bits(uint64_t bits) { return (unsigned)__builtin_parityll(bits); }
