/* Draws rewrites at random, and keeps those that add no rotation and half of the others. */
#include "rotation_rewrites.h"

#define TRIES_PER_CHECK 256
#define TRIES_PER_BRAID 4
#define MOST_RISE 2 /* above the fewest rotations so far */

typedef struct {
  rs_rotations circuit;
  uint64_t every;
  uint64_t opposed[RS_MAX_ROTATIONS]; /* the rotations that each does not commute with */
  uint64_t earlier[RS_MAX_ROTATIONS]; /* those that must stay before it */
  uint64_t prints[RS_MAX_ROTATIONS];  /* a linear hash of its axis */
  uint64_t bit_marks[2 * RS_PAULI_WIRES], place_marks[RS_MAX_ROTATIONS];
  uint64_t chance;
} walk;

static uint64_t drawn(walk *work) {
  uint64_t bits = work->chance += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

static unsigned drawn_below(walk *work, unsigned end) {
  return (unsigned)((drawn(work) >> 32) * end >> 32);
}

static unsigned drawn_from(walk *work, uint64_t rotations) {
  for (unsigned skip = drawn_below(work, (unsigned)__builtin_popcountll(rotations)); skip; skip--)
    rotations &= rotations - 1;
  return (unsigned)__builtin_ctzll(rotations);
}

static uint64_t marks_of(const uint64_t *marks, uint64_t set) {
  uint64_t sum = 0;
  RS_EACH_ROTATION(at, set) sum ^= marks[at];
  return sum;
}

static void move_to(walk *work, const rs_rotations *circuit) {
  work->circuit = *circuit;
  work->every = 0;
  for (unsigned at = 0; at < circuit->count; at++) {
    work->every |= rs_only(at);
    work->opposed[at] = work->earlier[at] = 0;
    work->prints[at] = marks_of(work->bit_marks, rs_axis(circuit->rotations[at]));
    for (unsigned other = 0; other < at; other++) {
      if (!rs_anticommute(circuit->rotations[at], circuit->rotations[other])) continue;
      work->opposed[at] |= rs_only(other);
      work->opposed[other] |= rs_only(at);
      work->earlier[at] |= rs_only(other) | work->earlier[other];
    }
  }
}

static uint64_t with_earlier(const walk *work, uint64_t rotations) {
  uint64_t all = rotations;
  RS_EACH_ROTATION(at, rotations) all |= work->earlier[at];
  return all;
}

static uint64_t with_later(const walk *work, uint64_t rotations) {
  uint64_t all = rotations;
  for (unsigned at = 0; at < work->circuit.count; at++)
    all |= (uint64_t)((work->earlier[at] & rotations) != 0) << at;
  return all;
}

/* A set can be shifted if its axes, modulo the shift, have tensor squares that add up to 0, and if
 * those before each rotation that do not commute with it add up to 0. This hashes one rotation's
 * share. */
static uint64_t share_of(const walk *work, unsigned at, uint32_t by, uint64_t by_print,
                         uint64_t among) {
  uint32_t axis = rs_axis(work->circuit.rotations[at]);
  uint64_t print = work->prints[at], share = 0;
  if ((axis ^ by) < axis) {
    axis ^= by;
    print ^= by_print;
  }
  print ^= marks_of(work->place_marks, work->opposed[at] & among & -rs_only(at));
  RS_EACH_ROTATION(bit, axis) share ^= print << bit | print >> (-bit & 63);
  return share;
}

/* A set of the `free` rotations whose shares add up to the seed's, with the seed; or 0. */
static uint64_t balancing(walk *work, unsigned seed, uint32_t by, uint64_t among, uint64_t free) {
  struct {
    uint64_t share, lowest, rotations;
  } rows[RS_MAX_ROTATIONS];
  uint64_t by_print = marks_of(work->bit_marks, by);
  uint64_t owed = share_of(work, seed, by, by_print, among), chosen = rs_only(seed);
  for (unsigned rank = 0; owed && free;) {
    unsigned at = drawn_from(work, free);
    uint64_t share = share_of(work, at, by, by_print, among), rotations = rs_only(at);
    free ^= rotations;
    for (unsigned row = 0; row < rank; row++) {
      uint64_t meets = -(uint64_t)((share & rows[row].lowest) != 0);
      share ^= rows[row].share & meets;
      rotations ^= rows[row].rotations & meets;
    }
    if (!share) continue;
    rows[rank].share = share;
    rows[rank].rotations = rotations;
    rows[rank].lowest = share & -share;
    if (owed & rows[rank++].lowest) {
      owed ^= share;
      chosen ^= rotations;
    }
  }
  return owed ? 0 : chosen;
}

/* By a rotation, or the product of two. If one of the two is the seed, it then meets the other;
 * where all rotations commute, that is the step of the algorithm TODD. */
static bool try_shift(walk *work, rs_rotations *next) {
  const rs_pauli *rotations = work->circuit.rotations;
  unsigned seed = drawn_below(work, work->circuit.count);
  uint64_t friends = work->every & ~work->opposed[seed];
  unsigned first = drawn_from(work, friends), second = seed;
  if (drawn_below(work, 3)) second = drawn_from(work, friends & ~work->opposed[first]);
  rs_pauli by = first == second ? rotations[first] : rs_times(rotations[first], rotations[second]);
  uint64_t barriers = work->opposed[first] ^ (first == second ? 0 : work->opposed[second]);

  /* The rotations that do not commute with the shift must go, and some may go either way. */
  unsigned cut = drawn(work) & 1 ? seed : drawn_below(work, work->circuit.count);
  uint64_t either = ~with_later(work, rs_only(seed)) & (rs_only(cut) - 1);
  uint64_t early = with_earlier(work, barriers & (work->earlier[seed] | either));
  uint64_t late = with_later(work, barriers & ~early), among = work->every & ~early & ~late;
  uint32_t axis = rs_axis(rotations[seed]), shift = rs_axis(by);
  if (!shift || axis == shift) return false;
  /* A rotation that is the seed's own modulo the shift would only change places with it. */
  uint64_t free = among & friends & ~rs_only(seed);
  RS_EACH_ROTATION(at, free) if (rs_axis(rotations[at]) == (axis ^ shift)) free ^= rs_only(at);
  uint64_t shifted = balancing(work, seed, shift, among, free);
  if (!shifted) return false;
  *next = work->circuit;
  return rs_shift_rotations(next, shifted, by, early, late);
}

static bool try_braid(walk *work, rs_rotations *next) {
  const rs_pauli *rotations = work->circuit.rotations;
  unsigned last = drawn_below(work, work->circuit.count);
  uint64_t before = work->opposed[last] & (rs_only(last) - 1);
  if (!before) return false;
  unsigned first = drawn_from(work, before);
  uint32_t gap = rs_axis(rotations[first]) ^ rs_axis(rotations[last]);
  RS_EACH_ROTATION(second, before & ~work->opposed[first] & ~rs_only(first)) {
    uint64_t between = (rs_only(last) - 1) & -rs_only(first) & -rs_only(second);
    RS_EACH_ROTATION(third, between & work->opposed[first] & work->opposed[second]) {
      if ((rs_axis(rotations[second]) ^ rs_axis(rotations[third])) != gap) continue;
      uint64_t four = rs_only(first) | rs_only(second) | rs_only(third) | rs_only(last);
      uint64_t early = with_earlier(work, four) & ~four;
      if (early & with_later(work, four)) continue;
      *next = work->circuit;
      rs_braid_rotations(next, four, early);
      return true;
    }
  }
  return false;
}

rs_status rs_reduce_rotations(rs_rotations *circuit, unsigned patience, uint64_t seed,
                              rs_control *control) {
  walk work = {.chance = seed};
  for (unsigned at = 0; at < 2 * RS_PAULI_WIRES; at++) work.bit_marks[at] = drawn(&work);
  for (unsigned at = 0; at < RS_MAX_ROTATIONS; at++) work.place_marks[at] = drawn(&work);
  rs_join_rotations(circuit);
  move_to(&work, circuit);
  for (unsigned tries = 0; tries < patience && circuit->count; tries++) {
    rs_status status = tries % TRIES_PER_CHECK ? RS_OK : rs_check(control, 0);
    if (status) return status;
    rs_rotations next;
    if (!(tries % TRIES_PER_BRAID ? try_shift : try_braid)(&work, &next)) continue;
    rs_join_rotations(&next);
    bool rises = next.count > work.circuit.count;
    if (rises && (next.count > circuit->count + MOST_RISE || drawn(&work) & 1)) continue;
    move_to(&work, &next);
    if (next.count < circuit->count) {
      *circuit = next;
      tries = 0;
    }
  }
  return RS_OK;
}
