/* Both rewrites rest on one fact: a pi/8 rotation about u, and one back about cu, are a pi/4
 * rotation about u under the control c. That is a Clifford gate where c is -1, and nothing where c
 * is 1. */
#include "rotation_rewrites.h"

#include <string.h>

static const rs_pauli ONE = {0, 0, 0};

static rs_pauli negated(rs_pauli of) { return (rs_pauli){of.x, of.z, of.k ^ 2}; }

/* What an axis was before a pi/4 rotation. */
static rs_pauli before_quarter(rs_pauli axis, rs_pauli quarter) {
  if (!rs_anticommute(axis, quarter)) return axis;
  return rs_times(rs_times(axis, quarter), (rs_pauli){0, 0, 3});
}

/* Puts in a pi/4 rotation before this place, and moves it into the Clifford gate. */
static void add_quarter(rs_rotations *circuit, unsigned place, rs_pauli quarter) {
  for (unsigned at = place; at < circuit->count; at++)
    circuit->rotations[at] = before_quarter(circuit->rotations[at], quarter);
  for (unsigned at = 0; at < 2 * RS_PAULI_WIRES; at++)
    circuit->rows[at] = before_quarter(circuit->rows[at], quarter);
}

static void remove_rotation(rs_rotations *circuit, unsigned at) {
  rs_pauli *rotation = &circuit->rotations[at];
  memmove(rotation, rotation + 1, (--circuit->count - at) * sizeof *rotation);
}

static bool join_two(rs_rotations *circuit) {
  const rs_pauli *rotations = circuit->rotations;
  for (unsigned first = 0; first < circuit->count; first++)
    for (unsigned last = first + 1; last < circuit->count; last++) {
      if (rs_anticommute(rotations[first], rotations[last])) break;
      if (rs_axis(rotations[first]) != rs_axis(rotations[last])) continue;
      if (rotations[first].k == rotations[last].k) add_quarter(circuit, last, rotations[last]);
      remove_rotation(circuit, last);
      remove_rotation(circuit, first);
      return true;
    }
  return false;
}

void rs_join_rotations(rs_rotations *circuit) {
  while (join_two(circuit)) continue;
}

/* The places from the first of these rotations to the last. */
static uint64_t range_of(uint64_t rotations) {
  return UINT64_MAX >> __builtin_clzll(rotations) & UINT64_MAX << __builtin_ctzll(rotations);
}

/* Within the range, puts the `early` rotations first and the `middle` ones next. Returns where
 * those start. */
static unsigned gather(rs_rotations *circuit, uint64_t range, uint64_t early, uint64_t middle) {
  rs_pauli old[RS_MAX_ROTATIONS];
  memcpy(old, circuit->rotations, sizeof old);
  unsigned place = (unsigned)__builtin_ctzll(range);
  RS_EACH_ROTATION(at, range & early) circuit->rotations[place++] = old[at];
  unsigned start = place;
  RS_EACH_ROTATION(at, range & middle) circuit->rotations[place++] = old[at];
  RS_EACH_ROTATION(at, range & ~early & ~middle) circuit->rotations[place++] = old[at];
  return start;
}

/* Where `control` is -1, commuting pi/4 rotations may amount to `eighths` of a global phase, and a
 * Pauli operator. Each is written as a product of a basis, which may have any eigenvalues. */
static bool as_pauli(const rs_pauli *quarters, unsigned count, rs_pauli control, rs_pauli *pauli,
                     unsigned *eighths) {
  rs_pauli basis[RS_PAULI_WIRES] = {negated(control)};
  uint64_t users[RS_PAULI_WIRES] = {0}, negative = 0;
  unsigned rank = 1;
  for (unsigned at = 0; at < count; at++) {
    rs_pauli left = quarters[at];
    for (unsigned index = 0; rs_axis(left); index++) {
      if (index == rank) basis[rank++] = left;
      if ((rs_axis(left) ^ rs_axis(basis[index])) > rs_axis(left)) continue;
      left = rs_times(left, basis[index]);
      users[index] |= rs_only(at);
    }
    if (left.k) negative |= rs_only(at);
  }
  *pauli = ONE;
  *eighths = (2 * (unsigned)__builtin_popcountll(negative) - count) & 7;
  for (unsigned index = 1; index < rank; index++) {
    for (unsigned other = 1; other <= index; other++)
      if (__builtin_parityll(users[index] & users[other])) return false;
    int sum =
        __builtin_popcountll(users[index]) - 2 * __builtin_popcountll(users[index] & negative);
    if (sum & 2) *pauli = rs_times(*pauli, basis[index]);
  }
  return true;
}

/* Each shift leaves a pi/4 rotation under `by`. Those are carried along, past rotations that they
 * leave on their axes, until they amount to a controlled Pauli operator and a phase on `by`. */
bool rs_shift_rotations(rs_rotations *circuit, uint64_t shifted, rs_pauli by, uint64_t early,
                        uint64_t late) {
  rs_pauli carried[RS_MAX_ROTATIONS], pauli;
  unsigned count = 0, eighths;
  uint64_t range = range_of(shifted), middle = range & ~early & ~late;
  unsigned place = gather(circuit, range, early, middle);
  RS_EACH_ROTATION(at, middle) {
    rs_pauli *rotation = &circuit->rotations[place++], passed = *rotation;
    bool is_shifted = shifted >> at & 1;
    for (unsigned index = 0; index < count; index++) {
      if (is_shifted && rs_anticommute(*rotation, carried[index])) return false;
      passed = before_quarter(passed, carried[index]);
    }
    rs_pauli sign = rs_times(passed, *rotation);
    if (rs_axis(sign)) sign = rs_times(sign, negated(by));
    if (rs_axis(sign)) return false;
    if (is_shifted) carried[count++] = *rotation;
    if (is_shifted || sign.k) *rotation = rs_times(*rotation, by);
  }
  if (!as_pauli(carried, count, by, &pauli, &eighths)) return false;
  for (unsigned quarters = eighths / 2 + 1; quarters; quarters--) add_quarter(circuit, place, by);
  add_quarter(circuit, place, pauli);
  add_quarter(circuit, place, negated(rs_times(by, pauli)));
  if (eighths & 1) {
    if (circuit->count == RS_MAX_ROTATIONS) return false;
    rs_pauli *rotation = &circuit->rotations[place];
    memmove(rotation + 1, rotation, (circuit->count++ - place) * sizeof *rotation);
    *rotation = by;
  }
  return true;
}

void rs_braid_rotations(rs_rotations *circuit, uint64_t four, uint64_t early) {
  unsigned place = gather(circuit, range_of(four), early, four);
  rs_pauli *rotations = &circuit->rotations[place];
  rs_pauli product = rs_times(rotations[0], rotations[1]),
           passed = before_quarter(rotations[2], rotations[0]);
  if (rs_times(rotations[2], rotations[3]).k != product.k)
    add_quarter(circuit, place + 4, rotations[3]);
  rotations[2] = rotations[0];
  rotations[3] = rotations[1];
  rotations[0] = passed;
  rotations[1] = rs_times(passed, product);
}
