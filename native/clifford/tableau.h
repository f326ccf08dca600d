/* Cliffords on up to six qubits without their signs, and affine maps in the same form. */
#pragma once

#include "steps.h"
#include "table/filter.h"

#define RS_QUBITS 6
#define RS_MOST_STEPS 135 /* nine for each pair of qubits */
#define RS_CONSTANT 0x4000
#define RS_X_COLUMNS 0x555

typedef int16_t rs_rows __attribute__((vector_size(16)));

/* Bit 2j of x[i] says that the image of X_j has X or Y on qubit i; bit 2j + 1 says so of Z_j; z[i]
 * says the same of Z or Y. Qubits past those in use hold the identity, and the last two rows 0.
 *
 * The affine map v -> Av + c is the Clifford of A's CNOTs, with c_i at RS_CONSTANT in x[i]. */
typedef struct {
  rs_rows x, z;
} rs_tableau;

typedef struct {
  uint64_t words[3];
} rs_step_set;

/* The pairs of qubits that have no edge. Bit b(b - 1)/2 + a is for a < b. */
typedef uint16_t rs_gaps;

/* What a table's circuits are made of. */
typedef struct {
  unsigned count;
  rs_controlled_pauli steps[RS_MOST_STEPS];
  rs_step_set commuting[RS_MOST_STEPS];
  rs_step_set nots;
  rs_step_set within[RS_QUBITS + 1]; /* on the first so many qubits */
} rs_alphabet;

extern const rs_tableau rs_identity_tableau;

/* With `linear`, CNOT and NOT gates; otherwise every step on an edge. */
void rs_alphabet_init(rs_alphabet *alphabet, unsigned qubits, rs_gaps gaps, bool linear);

/* Lists the members in rising order, and returns how many there are. */
unsigned rs_list_steps(rs_step_set set, uint8_t *members);

rs_tableau rs_inverse_tableau(const rs_tableau *tableau);

/* Whether it is made of one-qubit gates, and has no constant. */
bool rs_is_local(const rs_tableau *tableau);

static inline bool rs_has_edge(rs_gaps gaps, unsigned a, unsigned b) {
  unsigned high = RS_MAX(a, b);
  return !(gaps >> (high * (high - 1) / 2 + RS_MIN(a, b)) & 1);
}

static inline rs_step_set rs_steps_without(rs_step_set set, rs_step_set others) {
  for (unsigned i = 0; i < 3; i++) set.words[i] &= ~others.words[i];
  return set;
}

static inline unsigned rs_tableau_block(const rs_tableau *tableau, unsigned i, unsigned j) {
  unsigned x = (unsigned)tableau->x[i] >> 2 * j, z = (unsigned)tableau->z[i] >> 2 * j;
  return (x & 1) | (z & 1) << 1 | (x & 2) << 1 | (z & 2) << 2;
}

/* Bit i is c_i. */
static inline unsigned rs_constant_of(const rs_tableau *tableau) {
  unsigned constant = 0;
  for (unsigned i = 0; i < RS_QUBITS; i++) constant |= (tableau->x[i] & RS_CONSTANT ? 1u : 0) << i;
  return constant;
}

static inline bool rs_same_tableau(const rs_tableau *a, const rs_tableau *b) {
  return !__builtin_memcmp(a, b, sizeof *a);
}

static inline uint64_t rs_hash_tableau(const rs_tableau *tableau) {
  uint64_t words[4], hash = 0;
  __builtin_memcpy(words, tableau, sizeof words);
  for (unsigned i = 0; i < 4; i++) hash = rs_hash(hash ^ words[i]);
  return hash;
}

/* The images that anticommute with this Pauli on this qubit. */
static inline int16_t rs_anticommuting(const rs_tableau *tableau, unsigned qubit, unsigned pauli) {
  return (int16_t)((pauli & RS_PAULI_Z ? tableau->x[qubit] : 0) ^
                   (pauli & RS_PAULI_X ? tableau->z[qubit] : 0));
}

/* The step acts after the tableau. */
static inline void rs_apply_step(rs_tableau *tableau, rs_controlled_pauli step) {
  int16_t from_a = rs_anticommuting(tableau, step.a, step.p);
  int16_t from_b = rs_anticommuting(tableau, step.b, step.q);
  if (step.p & RS_PAULI_X) tableau->x[step.a] ^= from_b;
  if (step.p & RS_PAULI_Z) tableau->z[step.a] ^= from_b;
  if (step.q & RS_PAULI_X) tableau->x[step.b] ^= from_a;
  if (step.q & RS_PAULI_Z) tableau->z[step.b] ^= from_a;
  if (!step.p) tableau->x[step.a] ^= RS_CONSTANT;
}
