#include <math.h>
#include <string.h>

#include "block.h"

#define N RS_WINDOW_WIRES
#define STATES (1 << N)

/* Two bits for each wire's letter, times i^k. */
typedef struct {
  uint8_t letters, k;
} pauli;

static pauli on_wire(unsigned wire, unsigned signed_letter) {
  return (pauli){(uint8_t)((signed_letter & RS_LETTER) << 2 * wire),
                 signed_letter & RS_MINUS ? 2 : 0};
}

static unsigned letter_on(pauli of, unsigned wire) { return of.letters >> 2 * wire & RS_LETTER; }

static uint8_t signed_letter_on(pauli of, unsigned wire) {
  return (uint8_t)(letter_on(of, wire) | (of.k & 2 ? RS_MINUS : 0));
}

static bool lies_on(pauli of, unsigned wire) { return !(of.letters & ~(RS_LETTER << 2 * wire)); }

static bool anticommute(pauli a, pauli b) {
  return __builtin_parity((a.letters >> 1 & b.letters & 0x55) |
                          (a.letters << 1 & b.letters & 0xAA));
}

static pauli conjugated(pauli of, rs_op step) {
  uint8_t u = letter_on(of, step.a), v = letter_on(of, step.b);
  of.k += rs_conjugate_letters(&u, &v, step);
  of.letters &= ~(RS_LETTER << 2 * step.a | RS_LETTER << 2 * step.b);
  of.letters |= u << 2 * step.a | v << 2 * step.b;
  return of;
}

static void apply_matrix(double complex *state, unsigned wire, const double complex *matrix) {
  for (unsigned low = 0, bit = 1u << wire; low < STATES; low = (low + bit + 1) & ~bit) {
    double complex zero = state[low], one = state[low | bit];
    state[low] = matrix[0] * zero + matrix[1] * one,
    state[low | bit] = matrix[2] * zero + matrix[3] * one;
  }
}

/* Takes away the state's image under the Pauli. */
static void project(double complex *state, unsigned wire, unsigned signed_letter) {
  double complex matrix[4];
  rs_pauli_matrix(signed_letter ^ RS_MINUS, matrix);
  matrix[0] += 1, matrix[3] += 1;
  apply_matrix(state, wire, matrix);
}

/* A step is 1 - (1 - P)(1 - Q) / 2. */
static void run_steps(const rs_block *block, double complex *state) {
  for (const rs_op *op = block->ops; op < block->ops + block->count; op++) {
    if (op->kind != RS_STEP) continue;
    double complex both[STATES];
    memcpy(both, state, sizeof both);
    project(both, op->a, op->p), project(both, op->b, op->q);
    for (unsigned i = 0; i < STATES; i++) state[i] -= both[i] / 2;
  }
}

static bool place_rotations(const rs_block *old, const rs_path *path, rs_block *made) {
  rs_op waiting[RS_BLOCK_ROTATIONS];
  pauli axes[RS_BLOCK_ROTATIONS];
  unsigned count = 0;
  for (const rs_op *op = old->ops; op < old->ops + old->count; op++) {
    if (op->kind == RS_STEP) continue;
    pauli axis = on_wire(op->a, op->p);
    for (const rs_op *earlier = op; earlier-- > old->ops;)
      if (earlier->kind == RS_STEP) axis = conjugated(axis, *earlier);
    waiting[count] = *op, axes[count++] = axis;
  }
  made->count = 0;
  for (unsigned at = 0;; at++) {
    unsigned left = 0;
    for (unsigned i = 0; i < count; i++) {
      uint16_t wire = (uint16_t)__builtin_ctz(axes[i].letters) / 2;
      bool is_ready = lies_on(axes[i], wire);
      for (unsigned j = 0; j < left && is_ready; j++) is_ready = !anticommute(axes[i], axes[j]);
      uint8_t letter = signed_letter_on(axes[i], wire);
      if (is_ready)
        made->ops[made->count++] =
            (rs_op){waiting[i].kind, letter, letter, wire, wire, waiting[i].gate};
      else
        waiting[left] = waiting[i], axes[left++] = axes[i];
    }
    count = left;
    if (at == path->count) return !count;
    rs_controlled_pauli step = path->steps[at];
    rs_op op = made->ops[made->count++] = (rs_op){RS_STEP, step.p, step.q, step.a, step.b, 0};
    for (unsigned i = 0; i < count; i++) axes[i] = conjugated(axes[i], op);
  }
}

/* Through the new steps backwards, and then through the old ones. */
static pauli through_both(pauli of, const rs_block *old, const rs_block *made) {
  for (const rs_op *op = made->ops + made->count; op-- > made->ops;)
    if (op->kind == RS_STEP) of = conjugated(of, *op);
  for (const rs_op *op = old->ops; op < old->ops + old->count; op++)
    if (op->kind == RS_STEP) of = conjugated(of, *op);
  return of;
}

bool rs_follow_path(const rs_locals *locals, const rs_block *old, const rs_path *path,
                    rs_block *made, rs_local ending[N]) {
  if (!place_rotations(old, path, made)) return false;
  double complex wanted[STATES] = {1}, reached[STATES] = {1}, overlap = 0;
  run_steps(old, wanted), run_steps(made, reached);
  for (unsigned wire = 0; wire < N; wire++) {
    pauli x = through_both(on_wire(wire, RS_PAULI_X), old, made);
    pauli z = through_both(on_wire(wire, RS_PAULI_Z), old, made);
    if (!lies_on(x, wire) || !lies_on(z, wire)) return false;
    ending[wire] = locals->with_xz[signed_letter_on(x, wire)][signed_letter_on(z, wire)];
    apply_matrix(reached, wire, locals->matrices[ending[wire] >> 3]);
  }
  for (unsigned i = 0; i < STATES; i++) overlap += wanted[i] * conj(reached[i]);
  ending[0] = rs_with_eighths(ending[0], lround(carg(overlap) / M_PI_4) & 7);
  return cabs(overlap) > 0.99;
}
