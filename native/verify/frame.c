#include "frame.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MASKS 5

static uint64_t *x_of(const rs_frame *frame, unsigned row) {
  return frame->rows + (size_t)2 * row * frame->words;
}
static uint64_t *z_of(const rs_frame *frame, unsigned row) {
  return x_of(frame, row) + frame->words;
}
static unsigned bit_of(const uint64_t *bits, unsigned at) { return bits[at / 64] >> at % 64 & 1; }
static void add_bit(uint64_t *bits, unsigned at, unsigned bit) {
  bits[at / 64] ^= (uint64_t)bit << at % 64;
}

bool rs_frame_open(rs_frame *frame, unsigned wires) {
  size_t words = (wires + 63) / 64, rows = 2 * (size_t)wires + 1;
  *frame = (rs_frame){.wires = wires, .words = (unsigned)words};
  frame->rows = calloc((2 * rows + MASKS) * words, sizeof *frame->rows);
  frame->powers = calloc(rows, 1);
  frame->amplitudes = malloc(sizeof *frame->amplitudes << RS_MAX_ACTIVE);
  if (!frame->rows || !frame->powers || !frame->amplitudes) return false;
  uint64_t **masks[MASKS] = {&frame->in_z, &frame->in_x, &frame->negative, &frame->flips,
                             &frame->phases};
  for (unsigned at = 0; at < MASKS; at++) *masks[at] = frame->rows + (2 * rows + at) * words;
  for (unsigned wire = 0; wire < wires; wire++) {
    add_bit(x_of(frame, 2 * wire), wire, 1);
    add_bit(z_of(frame, 2 * wire + 1), wire, 1);
    add_bit(frame->in_z, wire, 1);
  }
  frame->amplitudes[0] = (rs_amplitude){1, 0};
  return true;
}

void rs_frame_close(rs_frame *frame) {
  free(frame->rows);
  free(frame->powers);
  free(frame->amplitudes);
}

static void multiply(rs_frame *frame, unsigned product, unsigned left, unsigned right) {
  uint64_t crossings = 0;
  for (unsigned at = 0; at < frame->words; at++)
    crossings ^= z_of(frame, left)[at] & x_of(frame, right)[at];
  for (unsigned at = 0; at < 2 * frame->words; at++)
    x_of(frame, product)[at] = x_of(frame, left)[at] ^ x_of(frame, right)[at];
  frame->powers[product] = frame->powers[left] + frame->powers[right] + 2 * odd_bits(crossings);
  frame->work += frame->words;
}

void rs_frame_cx(rs_frame *frame, unsigned control, unsigned target) {
  multiply(frame, 2 * control, 2 * control, 2 * target);
  multiply(frame, 2 * target + 1, 2 * control + 1, 2 * target + 1);
}

unsigned rs_frame_y_row(rs_frame *frame, unsigned wire) {
  unsigned row = 2 * frame->wires;
  multiply(frame, row, 2 * wire, 2 * wire + 1);
  frame->powers[row]++;
  return row;
}

int rs_frame_value(const rs_frame *frame, unsigned wire) {
  const uint64_t *z = z_of(frame, 2 * wire + 1);
  uint64_t ones = 0;
  for (unsigned at = 0; at < frame->words; at++) {
    if (z[at] & ~frame->in_z[at]) return -1;
    ones ^= z[at] & frame->negative[at];
  }
  return (int)odd_bits(ones);
}

/* The words outside which `flips` and `phases` are 0. */
typedef struct {
  unsigned first, end;
} span;

static span span_of_masks(const rs_frame *frame) {
  span used = {0, frame->words};
  while (used.end && !(frame->flips[used.end - 1] | frame->phases[used.end - 1])) used.end--;
  while (used.first < used.end && !(frame->flips[used.first] | frame->phases[used.first]))
    used.first++;
  return used;
}

/* The virtual state gets CX from `pivot` onto `flips`, CZ with `phases`, and S^power on `pivot`;
 * the frame takes those back. */
static void fan_out(rs_frame *frame, unsigned pivot, unsigned power) {
  span used = span_of_masks(frame);
  if (!used.end && !power) return;
  for (unsigned row = 0; row <= 2 * frame->wires; row++) {
    uint64_t *x = x_of(frame, row), *z = z_of(frame, row), kicked = 0, crossings = 0;
    unsigned fires = bit_of(x, pivot);
    for (unsigned at = used.first; at < used.end; at++) {
      x[at] ^= frame->flips[at] & -(uint64_t)fires;
      kicked ^= z[at] & frame->flips[at];
      crossings ^= x[at] & frame->phases[at];
      z[at] ^= frame->phases[at] & -(uint64_t)fires;
    }
    add_bit(z, pivot, odd_bits(kicked ^ crossings) ^ (fires & power));
    frame->powers[row] += fires * (2 * odd_bits(crossings) + power);
  }
  frame->work += frame->wires * (1 + used.end - used.first);
}

/* The same for CX from `flips` onto `pivot`. */
static void fan_in(rs_frame *frame, unsigned pivot) {
  span used = span_of_masks(frame);
  if (!used.end) return;
  for (unsigned row = 0; row <= 2 * frame->wires; row++) {
    uint64_t *x = x_of(frame, row), *z = z_of(frame, row), ones = 0;
    uint64_t kicks = -(uint64_t)bit_of(z, pivot);
    for (unsigned at = used.first; at < used.end; at++) {
      ones ^= x[at] & frame->flips[at];
      z[at] ^= frame->flips[at] & kicks;
    }
    add_bit(x, pivot, odd_bits(ones));
  }
  frame->work += frame->wires * (1 + used.end - used.first);
}

bool rs_frame_wakes(const rs_frame *frame, unsigned row) {
  for (unsigned at = 0; at < frame->words; at++)
    if ((x_of(frame, row)[at] & frame->in_z[at]) | (z_of(frame, row)[at] & frame->in_x[at]))
      return true;
  return false;
}

/* Clears the lowest bit, and gives its place; or -1. */
static int take_lowest(const rs_frame *frame, uint64_t *bits) {
  for (unsigned at = 0; at < frame->words; at++) {
    if (!bits[at]) continue;
    int place = (int)(64 * at) + __builtin_ctzll(bits[at]);
    bits[at] &= bits[at] - 1;
    return place;
  }
  return -1;
}

bool rs_frame_wake(rs_frame *frame, unsigned row) {
  if (!rs_frame_wakes(frame, row)) return true;
  if (frame->active == RS_MAX_ACTIVE) return false;
  for (unsigned at = 0; at < frame->words; at++) {
    frame->flips[at] = x_of(frame, row)[at] & frame->in_z[at];
    frame->phases[at] = z_of(frame, row)[at] & frame->in_x[at];
  }
  /* Gates among the dormant qubits gather the row on one, and change only their signs. */
  int pivot = take_lowest(frame, frame->flips);
  bool is_in_z = pivot >= 0;
  if (is_in_z) {
    fan_out(frame, pivot, 0);
  } else {
    pivot = take_lowest(frame, frame->phases);
    memcpy(frame->flips, frame->phases, frame->words * sizeof *frame->flips);
    fan_in(frame, pivot);
  }
  unsigned negative = bit_of(frame->negative, pivot);
  for (unsigned at = 0; negative && at < frame->words; at++)
    frame->negative[at] ^= frame->flips[at] | frame->phases[at];
  add_bit(frame->negative, pivot, negative);
  add_bit(is_in_z ? frame->in_z : frame->in_x, pivot, 1);

  double low = is_in_z ? !negative : M_SQRT1_2;
  double high = is_in_z ? negative : negative ? -M_SQRT1_2 : M_SQRT1_2;
  uint32_t size = 1u << frame->active;
  for (uint32_t at = 0; at < size; at++) {
    frame->amplitudes[size + at] = amp_scaled(frame->amplitudes[at], high);
    frame->amplitudes[at] = amp_scaled(frame->amplitudes[at], low);
  }
  frame->qubit_of[frame->active++] = pivot;
  frame->work += size;
  return true;
}

rs_active_pauli rs_frame_on_active(const rs_frame *frame, unsigned row) {
  const uint64_t *x = x_of(frame, row), *z = z_of(frame, row);
  uint64_t signs = 0;
  for (unsigned at = 0; at < frame->words; at++) signs ^= (x[at] | z[at]) & frame->negative[at];
  rs_active_pauli pauli = {0, 0, (frame->powers[row] + 2 * odd_bits(signs)) & 3};
  for (unsigned at = 0; at < frame->active; at++) {
    pauli.x |= bit_of(x, frame->qubit_of[at]) << at;
    pauli.z |= bit_of(z, frame->qubit_of[at]) << at;
  }
  return pauli;
}

static void set_masks(rs_frame *frame, uint32_t flips, uint32_t phases) {
  memset(frame->flips, 0, frame->words * sizeof *frame->flips);
  memset(frame->phases, 0, frame->words * sizeof *frame->phases);
  for (unsigned at = 0; at < frame->active; at++) {
    add_bit(frame->flips, frame->qubit_of[at], flips >> at & 1);
    add_bit(frame->phases, frame->qubit_of[at], phases >> at & 1);
  }
}

/* Keeps the amplitudes where qubit `gone` is the parity of `others`, plus `value`. */
static void drop(rs_frame *frame, unsigned gone, uint32_t others, unsigned value) {
  uint32_t size = 1u << --frame->active, below = (1u << gone) - 1;
  double norm = 0;
  for (uint32_t at = 0; at < size; at++) {
    uint32_t from = (at & below) | (at & ~below) << 1;
    frame->amplitudes[at] = frame->amplitudes[from | (odd_bits(from & others) ^ value) << gone];
    norm += amp_squared(frame->amplitudes[at]);
  }
  double factor = 1 / sqrt(norm);
  for (uint32_t at = 0; at < size; at++)
    frame->amplitudes[at] = amp_scaled(frame->amplitudes[at], factor);
  for (unsigned at = gone; at < frame->active; at++) frame->qubit_of[at] = frame->qubit_of[at + 1];
  frame->work += 2 * size;
}

void rs_frame_rest_in_z(rs_frame *frame, unsigned at, uint32_t others, unsigned value) {
  unsigned qubit = frame->qubit_of[at];
  set_masks(frame, others, 0);
  fan_in(frame, qubit);
  add_bit(frame->in_z, qubit, 1);
  add_bit(frame->negative, qubit, value);
  drop(frame, at, others, value);
}

void rs_frame_rest_in_x(rs_frame *frame, unsigned at, uint32_t flips, uint32_t signs,
                        unsigned power) {
  unsigned qubit = frame->qubit_of[at];
  set_masks(frame, flips, signs);
  fan_out(frame, qubit, -power & 3);
  add_bit(frame->in_x, qubit, 1);
  drop(frame, at, 0, 0);
}
