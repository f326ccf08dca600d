#include <math.h>
#include <string.h>

#include "network.h"
#include "run/random.h"

#define ROUNDING 2e-13

/* An axis on its way through the network. Where it lies on one wire, that is `wires_xor`. */
typedef struct {
  uint8_t *letters;
  unsigned weight, power;
  uint16_t wires_xor;
} axis;

static void pass_step(axis *moving, rs_op step) {
  uint8_t *u = &moving->letters[step.a], *v = &moving->letters[step.b];
  bool had_a = *u, had_b = *v;
  moving->power += rs_conjugate_letters(u, v, step);
  moving->weight += (unsigned)(!!*u + !!*v - had_a - had_b);
  moving->wires_xor ^= (!*u == had_a ? step.a : 0) ^ (!*v == had_b ? step.b : 0);
}

static rs_op on_its_wire(const axis *moving, rs_op rotation) {
  rotation.a = rotation.b = moving->wires_xor;
  rotation.p = rotation.q = moving->letters[rotation.a] | (moving->power & 2 ? RS_MINUS : 0);
  return rotation;
}

static void add_rotation(rs_network *network, rs_op added, rs_op sum) {
  double angle = network->angles[added.gate];
  if (added.p != sum.p)
    network->global_angle = remainder(network->global_angle + angle, 2), angle = -angle;
  network->angles[sum.gate] = remainder(network->angles[sum.gate] + angle, 2);
}

static void move_rotation(rs_network *network, size_t from, size_t end, uint8_t *letters,
                          uint64_t *chance) {
  rs_op *ops = network->ops, moved = ops[from];
  axis moving = {letters, 1, moved.p & RS_MINUS ? 2 : 0, moved.a};
  letters[moved.a] = moved.p & RS_LETTER;
  size_t to = from, at = from + 1;
  for (unsigned places = 1; at < end; at++) {
    rs_op op = ops[at];
    if (!(letters[op.a] | letters[op.b]) || op.kind == RS_REMOVED) continue;
    if (op.kind == RS_STEP) {
      bool was_spread = moving.weight > 1;
      pass_step(&moving, op);
      if (was_spread && moving.weight == 1 && !random_below(chance, ++places))
        to = at, moved = on_its_wire(&moving, moved);
    } else if (op.kind == RS_FENCE || letters[op.a] != (op.p & RS_LETTER)) {
      break;
    } else if (moving.weight == 1 && op.kind == RS_ROTATION && moved.kind == RS_ROTATION) {
      add_rotation(network, on_its_wire(&moving, moved), op);
      to = from, moved.kind = RS_REMOVED;
      break;
    }
  }
  if (moving.weight == 1) letters[moving.wires_xor] = 0;
  for (; moving.weight > 1 && at-- > from;) letters[ops[at].a] = letters[ops[at].b] = 0;
  memmove(&ops[from], &ops[from + 1], (to - from) * sizeof *ops);
  ops[to] = moved;
}

static bool joins_frame(const rs_network *network, rs_op op, rs_local *frame) {
  const rs_locals *locals = network->locals;
  double halves = 2 * network->angles[op.gate];
  if (fabs(halves - round(halves)) > ROUNDING) return false;
  rs_local to_z = locals->taking[op.p][RS_PAULI_Z];
  rs_local turned = rs_local_after(locals, locals->of_letter[lround(halves) & 3], to_z);
  rs_local clifford = rs_local_after(locals, rs_local_inverse(locals, to_z), turned);
  frame[op.a] = rs_local_after(locals, frame[op.a], clifford);
  return true;
}

/* Rotations that are Clifford gates go too. */
static void close_gaps(rs_network *network, rs_local *frame) {
  size_t kept = 0;
  for (size_t at = 0; at < network->count; at++) {
    rs_op op = network->ops[at];
    if (op.kind == RS_REMOVED) continue;
    rs_pass_frame(network->locals, frame, &op);
    if (op.kind != RS_ROTATION || !joins_frame(network, op, frame)) network->ops[kept++] = op;
  }
  network->count = kept;
  rs_end_frame(network, frame);
}

void rs_move_rotations(rs_network *network, size_t horizon, uint8_t *scratch, uint64_t *chance) {
  close_gaps(network, scratch);
  for (size_t at = network->count; at--;)
    if (network->ops[at].kind == RS_ROTATION || network->ops[at].kind == RS_UNBOUND)
      move_rotation(network, at, network->count - at > horizon ? at + horizon : network->count,
                    scratch, chance);
  close_gaps(network, scratch);
}
