#include "sparse.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FEW_ACTIVE 3 /* so many cost less than a search for their stabilizers */
#define GATES_PER_COMPRESSION 16

static const rs_amplitude IDENTITY[4] = {{1, 0}, {0, 0}, {0, 0}, {1, 0}};

bool rs_sparse_open(rs_sparse *state, unsigned wires) {
  *state = (rs_sparse){.phase = {1, 0}, .compress_at = FEW_ACTIVE};
  state->held = malloc(wires * sizeof *state->held);
  state->undecided = malloc(wires * sizeof *state->undecided);
  if (!rs_frame_open(&state->frame, wires) || !state->held || !state->undecided) return false;
  for (unsigned wire = 0; wire < wires; wire++)
    memcpy(state->held[wire], IDENTITY, sizeof IDENTITY);
  return true;
}

void rs_sparse_close(rs_sparse *state) {
  rs_frame_close(&state->frame);
  free(state->held);
  free(state->undecided);
}

static unsigned value_in(rs_active_pauli z, uint32_t basis_state) {
  return odd_bits(basis_state & z.z) ^ z.power >> 1;
}

/* Beneath the held matrices. */
static bool apply_to_frame(rs_frame *frame, const rs_amplitude matrix[4], unsigned target,
                           const uint32_t *controls, unsigned count) {
  bool is_diagonal = amp_is_diagonal(matrix);
  for (unsigned at = 0; at < count; at++)
    if (!rs_frame_wake(frame, controls[at] | 1)) return false;
  if (!rs_frame_wake(frame, 2 * target + 1) || !(is_diagonal || rs_frame_wake(frame, 2 * target)))
    return false;
  /* The gate fires on an affine subspace, which so many independent parities pin down. */
  uint32_t parities[RS_MAX_ACTIVE];
  unsigned wanted[RS_MAX_ACTIVE], rank = 0;
  for (unsigned at = 0; at < count; at++) {
    rs_active_pauli z = rs_frame_on_active(frame, controls[at] | 1);
    unsigned value = (controls[at] & 1) ^ z.power >> 1;
    for (unsigned known = 0; known < rank; known++)
      if (z.z & parities[known] & -parities[known]) z.z ^= parities[known], value ^= wanted[known];
    if (!z.z && value) return true;
    if (z.z) parities[rank] = z.z, wanted[rank++] = value;
  }
  rs_active_pauli x = rs_frame_on_active(frame, 2 * target);
  rs_active_pauli z = rs_frame_on_active(frame, 2 * target + 1);
  for (uint32_t at = 0; at < 1u << frame->active; at++) {
    unsigned met = 0, value = value_in(z, at);
    while (met < rank && odd_bits(at & parities[met]) == wanted[met]) met++;
    if (met < rank) continue;
    rs_amplitude *here = frame->amplitudes + at;
    if (is_diagonal) {
      *here = amp_times(*here, matrix[3 * value]);
    } else if (!value) {
      unsigned power = x.power + 2 * odd_bits(at & x.z);
      rs_amplitude high = amp_times_i_to(frame->amplitudes[at ^ x.x], -power);
      amp_apply(matrix, here, &high);
      frame->amplitudes[at ^ x.x] = amp_times_i_to(high, power);
    }
  }
  frame->work += 2u << frame->active;
  return true;
}

/* 0 if the held matrix keeps the wire's value, 1 if it flips it, and -1 if it mixes the two. */
static int held_flip(rs_sparse *state, unsigned wire) {
  rs_amplitude *held = state->held[wire];
  for (unsigned flip = 0; flip < 2; flip++) {
    double stray = amp_squared(held[!flip]) + amp_squared(held[2 + flip]);
    if (stray > RS_NEGLIGIBLE * RS_NEGLIGIBLE) continue;
    if (stray > 0) state->frame.error += sqrt(stray);
    held[!flip] = held[2 + flip] = (rs_amplitude){0, 0};
    return (int)flip;
  }
  return -1;
}

static bool release(rs_sparse *state, unsigned wire) {
  rs_amplitude *held = state->held[wire];
  if (held_flip(state, wire) == 0 && amp_squared_distance(held[0], held[3]) == 0)
    state->phase = amp_times(state->phase, held[0]);
  else if (!apply_to_frame(&state->frame, held, wire, NULL, 0))
    return false;
  memcpy(held, IDENTITY, sizeof IDENTITY);
  return true;
}

static double expectation(rs_frame *frame, unsigned row) {
  if (rs_frame_wakes(frame, row)) return 0;
  rs_active_pauli pauli = rs_frame_on_active(frame, row);
  rs_amplitude sum = {0, 0};
  for (uint32_t at = 0; at < 1u << frame->active; at++) {
    rs_amplitude term =
        amp_times(amp_conjugate(frame->amplitudes[at ^ pauli.x]), frame->amplitudes[at]);
    sum = amp_sum(sum, amp_scaled(term, odd_bits(at & pauli.z) ? -1 : 1));
  }
  frame->work += 1u << frame->active;
  return amp_times_i_to(sum, pauli.power).re;
}

/* A wire in a state of its own that is no stabilizer state moves that into its held matrix. */
static bool set_apart(rs_sparse *state, unsigned wire) {
  rs_frame *frame = &state->frame;
  unsigned rows[3] = {2 * wire, rs_frame_y_row(frame, wire), 2 * wire + 1}, sleeping = 0;
  for (unsigned at = 0; at < 3; at++) sleeping += rs_frame_wakes(frame, rows[at]);
  if (sleeping) return false;
  double x = expectation(frame, rows[0]), y = expectation(frame, rows[1]);
  double z = expectation(frame, rows[2]);
  if (x * x + y * y + z * z < 1 - RS_NEGLIGIBLE) return false;
  /* Of the two spellings of that state, the one that does not vanish. */
  rs_amplitude low = z > 0 ? (rs_amplitude){1 + z, 0} : (rs_amplitude){x, -y};
  rs_amplitude high = z > 0 ? (rs_amplitude){x, y} : (rs_amplitude){1 - z, 0};
  double factor = 1 / sqrt(amp_squared(low) + amp_squared(high));
  low = amp_scaled(low, factor), high = amp_scaled(high, factor);
  rs_amplitude making[4] = {low, amp_scaled(amp_conjugate(high), -1), high, amp_conjugate(low)};
  rs_amplitude undoing[4];
  amp_adjoint(making, undoing);
  apply_to_frame(frame, undoing, wire, NULL, 0);
  amp_apply(state->held[wire], &making[0], &making[2]);
  amp_apply(state->held[wire], &making[1], &making[3]);
  memcpy(state->held[wire], making, sizeof making);
  return true;
}

static void keep_small(rs_sparse *state) {
  rs_frame *frame = &state->frame;
  bool is_due = frame->active && ++state->gates_since > GATES_PER_COMPRESSION;
  if (frame->active < state->compress_at && !is_due) return;
  rs_frame_compress(frame);
  for (unsigned wire = 0; wire < frame->wires && frame->active; wire++)
    if (set_apart(state, wire)) rs_frame_compress(frame);
  state->compress_at = frame->active + (frame->active < FEW_ACTIVE ? FEW_ACTIVE : 1);
  state->gates_since = 0;
}

bool rs_sparse_apply(rs_sparse *state, const rs_amplitude matrix[4], unsigned target,
                     const uint32_t *controls, unsigned count) {
  rs_frame *frame = &state->frame;
  frame->work += 8 + count * frame->words;
  unsigned undecided = 0;
  for (unsigned at = 0; at < count; at++) {
    unsigned wire = controls[at] >> 1;
    int flip = held_flip(state, wire), value = flip < 0 ? -1 : rs_frame_value(frame, wire);
    if (value < 0)
      state->undecided[undecided++] = controls[at];
    else if ((unsigned)(value ^ flip) != (controls[at] & 1))
      return true;
  }
  if (!undecided) {
    amp_apply(matrix, &state->held[target][0], &state->held[target][2]);
    amp_apply(matrix, &state->held[target][1], &state->held[target][3]);
    return true;
  }
  for (unsigned at = 0; at < undecided; at++) {
    unsigned wire = state->undecided[at] >> 1;
    int flip = held_flip(state, wire);
    if (flip < 0 && !release(state, wire)) return false;
    state->undecided[at] ^= flip > 0;
  }
  if (!release(state, target)) return false;
  if (undecided == 1 && amp_is_not(matrix)) {
    rs_frame_cx(frame, state->undecided[0] >> 1, target);
    if (!(state->undecided[0] & 1)) memcpy(state->held[target], matrix, sizeof IDENTITY);
  } else if (!apply_to_frame(frame, matrix, target, state->undecided, undecided)) {
    return false;
  }
  keep_small(state);
  return true;
}

bool rs_sparse_read(rs_sparse *state, unsigned wire, double *norm) {
  rs_frame *frame = &state->frame;
  if (!release(state, wire) || !rs_frame_wake(frame, 2 * wire + 1)) return false;
  rs_active_pauli z = rs_frame_on_active(frame, 2 * wire + 1);
  double weight = 0;
  for (uint32_t at = 0; at < 1u << frame->active; at++)
    if (value_in(z, at)) weight += amp_squared(frame->amplitudes[at]);
  *norm = sqrt(weight);
  rs_frame_compress(frame);
  return true;
}

rs_amplitude rs_sparse_at_zero(const rs_sparse *state) {
  return amp_times(state->phase, state->frame.amplitudes[0]);
}
