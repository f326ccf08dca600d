#include "locals.h"

#include <math.h>
#include <string.h>

typedef double complex matrix[4];

void rs_pauli_matrix(unsigned pauli, double complex made[4]) {
  static const matrix PAULIS[4] = {{1, 0, 0, 1}, {0, 1, 1, 0}, {1, 0, 0, -1}, {0, -I, I, 0}};
  for (unsigned i = 0; i < 4; i++)
    made[i] = PAULIS[pauli & RS_LETTER][i] * (pauli & RS_MINUS ? -1 : 1);
}

static void multiply(const matrix a, const matrix b, matrix product) {
  for (unsigned i = 0; i < 4; i++) product[i] = a[i & 2] * b[i & 1] + a[i | 1] * b[i | 2];
}

/* The k for which a = exp(i k pi / 4) b, or -1. */
static int eighths_between(const matrix a, const matrix b) {
  double complex overlap = 0;
  for (unsigned i = 0; i < 4; i++) overlap += a[i] * conj(b[i]);
  return cabs(overlap) < 1.9 ? -1 : (int)(lround(carg(overlap) / M_PI_4) & 7);
}

static int local_with(const rs_locals *locals, unsigned known, const matrix wanted) {
  for (unsigned word = 0; word < known; word++) {
    int eighths = eighths_between(wanted, locals->matrices[word]);
    if (eighths >= 0) return (int)(8 * word) + eighths;
  }
  return -1;
}

/* Diagonal gates cost a device nothing, so words with fewer other letters come first. */
static void list_words(rs_locals *locals) {
  static const matrix LETTERS[] = {{1, 0, 0, 1},  {1, 0, 0, I},
                                   {1, 0, 0, -1}, {1, 0, 0, -I},
                                   {0, 1, 1, 0},  {M_SQRT1_2, M_SQRT1_2, M_SQRT1_2, -M_SQRT1_2}};
  static const uint8_t MIDDLES[] = {0, RS_LETTER_X, RS_LETTER_H};
  unsigned known = 0;
  for (unsigned middle = 0; middle < 3; middle++)
    for (unsigned ends = 0; ends < 16; ends++) {
      uint8_t letters[3] = {ends & 3, MIDDLES[middle], (uint8_t)(ends >> 2)};
      matrix half, whole;
      multiply(LETTERS[letters[1]], LETTERS[letters[0]], half);
      multiply(LETTERS[letters[2]], half, whole);
      if (local_with(locals, known, whole) >= 0) continue;
      for (unsigned i = 0, length = 0; i < 3; i++)
        if (letters[i]) locals->words[known][length++] = letters[i];
      memcpy(locals->matrices[known++], whole, sizeof whole);
    }
  for (unsigned letter = 0; letter <= RS_LETTER_H; letter++)
    locals->of_letter[letter] = (rs_local)local_with(locals, known, LETTERS[letter]);
}

static uint8_t image_under(const matrix local, unsigned pauli) {
  matrix own, before, after;
  rs_pauli_matrix(pauli, own);
  multiply(local, own, before);
  for (uint8_t image = 0;; image++) {
    rs_pauli_matrix(image, own);
    multiply(own, local, after);
    if (eighths_between(before, after) == 0) return image;
  }
}

void rs_locals_init(rs_locals *locals) {
  memset(locals, 0, sizeof *locals);
  list_words(locals);
  for (unsigned word = RS_LOCAL_WORDS; word--;) {
    for (unsigned first = 0; first < RS_LOCAL_WORDS; first++) {
      matrix product;
      multiply(locals->matrices[word], locals->matrices[first], product);
      rs_local found = (rs_local)local_with(locals, RS_LOCAL_WORDS, product);
      locals->products[word][first] = found;
      if (found < 8) locals->inverses[word] = rs_with_eighths((rs_local)(8 * first), 8u - found);
    }
    uint8_t *images = locals->images[word];
    for (unsigned pauli = 0; pauli < 8; pauli++) {
      images[pauli] = image_under(locals->matrices[word], pauli);
      locals->taking[pauli][images[pauli]] = (rs_local)(8 * word);
    }
    locals->with_xz[images[RS_PAULI_X]][images[RS_PAULI_Z]] = (rs_local)(8 * word);
  }
}
