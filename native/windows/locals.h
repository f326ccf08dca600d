/* One qubit's Paulis with their signs, and its Clifford gates with their global phases. */
#pragma once

#include <complex.h>

#include "clifford/steps.h"

#define RS_MINUS 4 /* added to a Pauli's letter */
#define RS_LETTER 3
#define RS_LOCAL_WORDS 24
#define RS_LONGEST_LOCAL_WORD 3

/* 8 w + k is word w times exp(i k pi / 4). 0 is the identity. */
typedef uint8_t rs_local;

/* A word's letters. The first three are so many S gates. */
enum { RS_LETTER_S = 1, RS_LETTER_Z, RS_LETTER_SDG, RS_LETTER_X, RS_LETTER_H };

typedef struct {
  uint8_t words[RS_LOCAL_WORDS][RS_LONGEST_LOCAL_WORD + 1]; /* end with 0; the cheapest first */
  double complex matrices[RS_LOCAL_WORDS][4];
  uint8_t images[RS_LOCAL_WORDS][8];
  rs_local products[RS_LOCAL_WORDS][RS_LOCAL_WORDS], inverses[RS_LOCAL_WORDS];
  rs_local of_letter[RS_LETTER_H + 1];
  rs_local taking[8][8];  /* the cheapest that takes one Pauli to another */
  rs_local with_xz[8][8]; /* by its images of X and Z */
} rs_locals;

void rs_locals_init(rs_locals *locals);
void rs_pauli_matrix(unsigned pauli, double complex matrix[4]);

static inline rs_local rs_with_eighths(rs_local local, unsigned eighths) {
  return (rs_local)((local & ~7u) | ((local + eighths) & 7));
}

/* `first` acts first. */
static inline rs_local rs_local_after(const rs_locals *locals, rs_local second, rs_local first) {
  return rs_with_eighths(locals->products[second >> 3][first >> 3], second + first);
}

static inline rs_local rs_local_inverse(const rs_locals *locals, rs_local local) {
  return rs_with_eighths(locals->inverses[local >> 3], 8 - (local & 7));
}

/* L P L^-1 */
static inline uint8_t rs_image(const rs_locals *locals, rs_local local, unsigned pauli) {
  return locals->images[local >> 3][pauli];
}

/* L^-1 P L, which is what a gate's axis becomes when L moves from before the gate to after it. */
static inline uint8_t rs_preimage(const rs_locals *locals, rs_local local, unsigned pauli) {
  return rs_image(locals, locals->inverses[local >> 3], pauli);
}
