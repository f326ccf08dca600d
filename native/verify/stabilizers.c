/* Finds the Pauli operators that fix a frame's active qubits. */
#include <math.h>

#include "frame.h"

#define SQUARED_NEGLIGIBLE (RS_NEGLIGIBLE * RS_NEGLIGIBLE)

/* The affine span of the basis states with an amplitude. `points` are independent ones. */
typedef struct {
  uint32_t origin, points[RS_MAX_ACTIVE], pivots;
  unsigned rank;
  /* By pivot, in reduced row echelon form: a direction, and the points whose offsets sum to it. */
  uint32_t directions[RS_MAX_ACTIVE], sums[RS_MAX_ACTIVE];
} support;

static void extend(support *span, uint32_t point) {
  uint32_t direction = point ^ span->origin, sum = 1u << span->rank;
  for (uint32_t left = direction & span->pivots; left; left &= left - 1) {
    direction ^= span->directions[__builtin_ctz(left)];
    sum ^= span->sums[__builtin_ctz(left)];
  }
  if (!direction) return;
  unsigned pivot = __builtin_ctz(direction);
  for (uint32_t left = span->pivots; left; left &= left - 1) {
    unsigned other = __builtin_ctz(left);
    if (span->directions[other] >> pivot & 1)
      span->directions[other] ^= direction, span->sums[other] ^= sum;
  }
  span->directions[pivot] = direction, span->sums[pivot] = sum;
  span->pivots |= 1u << pivot;
  span->points[span->rank++] = point;
}

static support support_of(const rs_frame *frame) {
  const rs_amplitude *amplitudes = frame->amplitudes;
  support span = {0};
  uint32_t size = 1u << frame->active;
  for (uint32_t at = 1; at < size; at++)
    if (amp_squared(amplitudes[at]) > amp_squared(amplitudes[span.origin])) span.origin = at;
  for (uint32_t at = 0; at < size && span.rank < frame->active; at++)
    if (amp_squared(amplitudes[at]) > SQUARED_NEGLIGIBLE) extend(&span, at);
  return span;
}

/* A span that is not everything has a constant parity. */
static void rest_on_parity(rs_frame *frame, const support *span) {
  unsigned qubit = __builtin_ctz(~span->pivots);
  uint32_t others = 0;
  for (uint32_t left = span->pivots; left; left &= left - 1)
    others |= (span->directions[__builtin_ctz(left)] >> qubit & 1) << __builtin_ctz(left);
  uint32_t all = others | 1u << qubit;
  unsigned value = odd_bits(span->origin & all);
  double lost = 0;
  for (uint32_t at = 0; at < 1u << frame->active; at++)
    if (odd_bits(at & all) != value) lost += amp_squared(frame->amplitudes[at]);
  frame->error += 2 * sqrt(lost);
  rs_frame_rest_in_z(frame, qubit, others, value);
}

/* The power of i by which `to` is `from`; or -1. */
static int power_between(rs_amplitude from, rs_amplitude to) {
  if (fabs(amp_squared(from) - amp_squared(to)) > 2 * RS_NEGLIGIBLE) return -1;
  for (unsigned power = 0; power < 4; power++)
    if (amp_squared_distance(amp_times_i_to(from, power), to) < SQUARED_NEGLIGIBLE)
      return (int)power;
  return -1;
}

/* The points of a whole span leave one choice of Z part and phase for these X. */
static bool rest_on_flips(rs_frame *frame, const support *span, uint32_t flips) {
  const rs_amplitude *amplitudes = frame->amplitudes;
  int first = power_between(amplitudes[span->origin], amplitudes[span->origin ^ flips]);
  if (first < 0) return false;
  uint32_t opposed = 0, signs = 0;
  for (unsigned at = 0; at < span->rank; at++) {
    int power = power_between(amplitudes[span->points[at]], amplitudes[span->points[at] ^ flips]);
    frame->work++;
    if (power < 0 || (power ^ first) & 1) return false;
    opposed |= (uint32_t)(power != first) << at;
  }
  for (unsigned at = 0; at < frame->active; at++) signs |= odd_bits(span->sums[at] & opposed) << at;
  unsigned power = (first + 2 * odd_bits(span->origin & signs)) & 3;
  double lost = 0;
  for (uint32_t at = 0; at < 1u << frame->active; at++, frame->work++) {
    rs_amplitude meant = amp_times_i_to(amplitudes[at], power + 2 * odd_bits(at & signs));
    if ((lost += amp_squared_distance(meant, amplitudes[at ^ flips])) > SQUARED_NEGLIGIBLE)
      return false;
  }
  frame->error += 2 * sqrt(lost);
  uint32_t pivot = flips & -flips;
  rs_frame_rest_in_x(frame, __builtin_ctz(pivot), flips ^ pivot, signs & ~pivot, power);
  return true;
}

void rs_frame_compress(rs_frame *frame) {
  while (frame->active) {
    uint32_t size = 1u << frame->active, flips = 1;
    support span = support_of(frame);
    frame->work += 3 * size;
    if (span.rank < frame->active) {
      rest_on_parity(frame, &span);
      continue;
    }
    while (flips < size && !rest_on_flips(frame, &span, flips)) flips++;
    if (flips == size) return;
  }
}
