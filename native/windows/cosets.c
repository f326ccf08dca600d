#include "cosets.h"

#include <stdlib.h>
#include <string.h>

#define N RS_WINDOW_WIRES
#define SLOT_BITS 17
#define UNKNOWN 0xFFFF
#define IDENTITY_BLOCK 9

/* The blocks that can be inverted, the identity first. */
static const uint8_t GAUGES[6] = {IDENTITY_BLOCK, 6, 7, 11, 13, 14};

typedef struct {
  uint16_t coset, renaming;
} link;

/* A tableau is 16 blocks in a word. Block 4 i + j takes the Paulis of the searched side's qubit i
 * to those of the other side's qubit j. A one-qubit gate multiplies a row or a column of them. */
typedef struct {
  uint8_t product[16][16];
  uint8_t inverse[16]; /* 0 if there is none */
  /* Those of a set of gauges that make the least of a block, on the side of its row or column. */
  uint8_t best_for_row[16][64], best_for_column[16][64];
  uint64_t tableaux[RS_DOUBLE_COSETS];
  uint16_t slots[1 << SLOT_BITS], queue[RS_DOUBLE_COSETS];
  unsigned count;
  /* Reordering the other side's qubits commutes with every step, so most cosets' steps follow from
   * an earlier one's. Two reorderings make all 24. */
  link reordered[RS_DOUBLE_COSETS][2];
  uint16_t source[RS_DOUBLE_COSETS];
} builder;

static unsigned in_gauge(const builder *b, unsigned block, unsigned gauge, bool of_row) {
  unsigned both = b->product[b->inverse[gauge]][b->product[block][gauge]];
  if (b->inverse[block]) return of_row ? both : 0;
  /* A block of rank 1 is a kernel, which its row decides, and an image, which its column does. */
  return of_row ? (both & 3 ? 1u : 0) + (both >> 2 ? 2u : 0) : (both | both >> 2) & 3;
}

static uint8_t best_gauges(const builder *b, unsigned block, unsigned set, bool of_row) {
  unsigned least = 16, best = 0;
  for (unsigned g = 0; g < 6; g++) {
    unsigned value = in_gauge(b, block, GAUGES[g], of_row);
    if (!(set >> g & 1) || value > least) continue;
    best = (value == least ? best : 0) | 1u << g, least = value;
  }
  return (uint8_t)best;
}

static void fill_block_tables(builder *b) {
  for (unsigned left = 0; left < 16; left++)
    for (unsigned right = 0; right < 16; right++) {
      unsigned x = rs_block_image(left, right & 3), z = rs_block_image(left, right >> 2);
      b->product[left][right] = (uint8_t)(x | z << 2);
      if (b->product[left][right] == IDENTITY_BLOCK) b->inverse[left] = (uint8_t)right;
    }
  for (unsigned block = 0; block < 16; block++)
    for (unsigned set = 0; set < 64; set++) {
      b->best_for_row[block][set] = best_gauges(b, block, set, true);
      b->best_for_column[block][set] = best_gauges(b, block, set, false);
    }
}

/* The blocks of rank 2 join rows and columns in parts. Making a spanning tree of them the identity
 * leaves one gauge for each part, which its other blocks then choose. */
static uint64_t representative(const builder *b, uint64_t tableau, uint16_t *renaming) {
  uint8_t blocks[N][N], rows[N] = {0}, columns[N] = {0}, row_part[N], column_part[N] = {0}, sets[N];
  for (unsigned k = 0; k < N * N; k++) blocks[k / N][k % N] = tableau >> 4 * k & 15;
  for (uint8_t root = 0; root < N; root++) {
    sets[root] = 63;
    if (rows[root]) continue;
    rows[root] = IDENTITY_BLOCK, row_part[root] = root;
    for (unsigned open = 1u << root; open;) {
      unsigned i = (unsigned)__builtin_ctz(open);
      open &= open - 1;
      for (unsigned j = 0; j < N; j++) {
        if (columns[j] || !b->inverse[blocks[i][j]]) continue;
        columns[j] = b->inverse[b->product[blocks[i][j]][rows[i]]], column_part[j] = root;
        for (unsigned k = root + 1u; k < N; k++)
          if (!rows[k] && (rows[k] = b->inverse[b->product[columns[j]][blocks[k][j]]]))
            row_part[k] = root, open |= 1u << k;
      }
    }
  }
  for (unsigned i = 0; i < N; i++)
    for (unsigned j = 0; j < N; j++) {
      uint8_t block = blocks[i][j] = b->product[columns[j]][b->product[blocks[i][j]][rows[i]]];
      sets[row_part[i]] = b->best_for_row[block][sets[row_part[i]]];
      sets[column_part[j]] = b->best_for_column[block][sets[column_part[j]]];
    }
  for (unsigned j = 0; j < N; j++)
    columns[j] = b->inverse[GAUGES[__builtin_ctz(sets[column_part[j]])]];
  uint64_t least = 0;
  *renaming = 0;
  for (unsigned i = 0; i < N; i++) {
    uint8_t gauge = GAUGES[__builtin_ctz(sets[row_part[i]])];
    *renaming |= (uint16_t)(b->product[rows[i]][gauge] << 4 * i);
    for (unsigned j = 0; j < N; j++)
      least |= (uint64_t)b->product[columns[j]][b->product[blocks[i][j]][gauge]] << 4 * (N * i + j);
  }
  return least;
}

static uint64_t after_step(uint64_t tableau, rs_controlled_pauli step) {
  uint64_t images[2];
  for (unsigned end = 0; end < 2; end++) {
    uint64_t row = tableau >> 16 * (end ? step.b : step.a);
    unsigned pauli = end ? step.q : step.p;
    images[end] = ((pauli & RS_PAULI_X ? row : 0) ^ (pauli & RS_PAULI_Z ? row >> 2 : 0)) & 0x3333;
  }
  /* X changes unless the step's Pauli is X, and so does Z. */
  static const uint8_t CHANGED[4] = {0, 4, 1, 5};
  return tableau ^ images[1] * CHANGED[step.p] << 16 * step.a ^
         images[0] * CHANGED[step.q] << 16 * step.b;
}

static uint16_t number_of(builder *b, uint64_t tableau, uint16_t source) {
  size_t at = tableau * 0x9E3779B97F4A7C15 >> (64 - SLOT_BITS);
  while (b->slots[at] != UNKNOWN && b->tableaux[b->slots[at]] != tableau)
    at = (at + 1) % (1 << SLOT_BITS);
  if (b->slots[at] == UNKNOWN) {
    b->tableaux[b->count] = tableau, b->source[b->count] = source;
    b->slots[at] = (uint16_t)b->count++;
  }
  return b->slots[at];
}

static uint64_t reordered(uint64_t tableau, unsigned way) {
  const uint64_t COLUMN = 0x000F000F000F000F;
  if (way) return (tableau >> 4 & 0x111 * COLUMN) | (tableau & COLUMN) << 12;
  return tableau ^ ((tableau ^ tableau >> 4) & COLUMN) * 0x11;
}

/* A new coset brings in all its reorderings. */
static link link_to(builder *b, uint64_t tableau) {
  link found;
  uint16_t at = (uint16_t)b->count;
  found.coset = number_of(b, representative(b, tableau, &found.renaming), UNKNOWN);
  for (; at < b->count; at++)
    for (unsigned way = 0; way < 2; way++) {
      link *other = &b->reordered[at][way];
      other->coset =
          number_of(b, representative(b, reordered(b->tableaux[at], way), &other->renaming), at);
    }
  return found;
}

static void follow_steps(builder *b, rs_double_cosets *cosets, unsigned from) {
  for (unsigned step = 0; step < RS_WINDOW_STEPS; step++) {
    link to = link_to(b, after_step(b->tableaux[from], rs_window_step(step)));
    cosets->next[from][step] = to.coset, cosets->renaming[from][step] = to.renaming;
  }
}

static void copy_steps(const builder *b, rs_double_cosets *cosets, unsigned from) {
  unsigned source = b->source[from], way = b->reordered[source][0].coset != from;
  uint8_t undoing[N];
  for (unsigned i = 0; i < N; i++)
    undoing[i] = b->inverse[b->reordered[source][way].renaming >> 4 * i & 15];
#pragma GCC unroll 54
  for (unsigned step = 0; step < RS_WINDOW_STEPS; step++) {
    rs_controlled_pauli taken = rs_window_step(step);
    unsigned own = step / 9 * 9 + 3 * rs_block_image(undoing[taken.a], taken.p) +
                   rs_block_image(undoing[taken.b], taken.q) - 4;
    link to = b->reordered[cosets->next[source][step]][way];
    unsigned first = cosets->renaming[source][step], renaming = 0;
    for (unsigned i = 0; i < N; i++)
      renaming |=
          (unsigned)
              b->product[undoing[i]][b->product[first >> 4 * i & 15][to.renaming >> 4 * i & 15]]
          << 4 * i;
    cosets->next[from][own] = to.coset, cosets->renaming[from][own] = (uint16_t)renaming;
  }
}

static void measure(builder *b, rs_double_cosets *cosets, rs_shape shape) {
  uint8_t *distance = memset(cosets->distance[shape], 0xFF, RS_DOUBLE_COSETS);
  distance[b->queue[0] = 0] = 0;
  for (unsigned at = 0, end = 1; at < end && end < b->count; at++)
    for (unsigned pair = 0; pair < RS_PAIRS; pair++)
      for (unsigned k = 0; k < 9 && rs_shape_pairs[shape] >> pair & 1; k++) {
        uint16_t next = cosets->next[b->queue[at]][9 * pair + k];
        if (distance[next] == 0xFF) distance[b->queue[end++] = next] = distance[b->queue[at]] + 1;
      }
}

bool rs_double_cosets_init(rs_double_cosets *cosets) {
  builder *b = calloc(1, sizeof *b);
  if (!b) return false;
  fill_block_tables(b);
  memset(b->slots, 0xFF, sizeof b->slots);
  link_to(b, 0x9000090000900009);
  for (unsigned from = 0; from < b->count; from++)
    if (b->source[from] == UNKNOWN)
      follow_steps(b, cosets, from);
    else
      copy_steps(b, cosets, from);
  for (rs_shape shape = 0; shape < RS_SHAPES; shape++) measure(b, cosets, shape);
  free(b);
  return true;
}
