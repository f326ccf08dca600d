/* A symplectic matrix and its inverse with the weight of each column, and the moves that change
 * them. The beams that undo a matrix step by step steer by the logarithms of those weights. */
#pragma once

#include <stddef.h>
#include <string.h>

#include "steps.h"

#define RS_FREED 3                       /* the weight of a column whose qubit is free */
#define RS_FARTHEST 12                   /* a block farther from the diagonal weighs no more */
#define RS_PRICE_OF_E (INT64_C(1) << 40) /* of a weight that is e times another */

/* A step after the matrix, on side 0, or after its inverse, on side 1. */
typedef struct {
  rs_controlled_pauli step;
  uint8_t side;
} rs_move;

typedef struct {
  int64_t score;
  uint32_t parent;
  rs_move move;
} rs_candidate;

typedef struct {
  rs_candidate *best; /* in rising order, and all scores differ */
  unsigned count, room;
} rs_candidates;

typedef struct {
  unsigned qubits;
  uint8_t ranks[16];
  uint8_t stepped[4][4][256]; /* two blocks of a column, a's in the low half, after p and q */
  uint16_t weight_of[RS_FARTHEST + 1][16];
  uint8_t *distances; /* of each block of the inverse from its place; symmetric if side 0 moves */
  int64_t prices[];   /* about the logarithm of a weight */
} rs_scales;

typedef struct {
  int32_t *weights[2];
  uint8_t *blocks[2];
} rs_weighed;

/* Without `distances`, a column's weight less RS_FREED is twice the steps that free its qubit when
 * any two may share one, and with `relabels` the diagonal is like any other place. With them, the
 * farthest blocks weigh most. The caller frees it. */
rs_scales *rs_new_scales(unsigned qubits, const uint8_t *distances, bool relabels);

/* `to` must hold zeros. */
void rs_weigh(const rs_scales *scales, rs_weighed to, const uint8_t *blocks);
void rs_make_move(const rs_scales *scales, rs_weighed to, rs_move move);

/* The circuit of the moves that left `end`, which holds one block in each row. Those on the inverse
 * come first. Those on the matrix follow backwards, as they look once the one-qubit gates and the
 * renaming that are left between the two have been moved to the end. */
void rs_circuit_of_moves(const uint8_t *end, unsigned qubits, const rs_move *moves, size_t count,
                         rs_controlled_pauli *steps, uint16_t *output_wires);

static inline size_t rs_weighed_bytes(size_t qubits) {
  return (2 * qubits * (sizeof(int32_t) + qubits) + 3) / 4 * 4;
}

static inline rs_weighed rs_weighed_at(uint8_t *all, size_t qubits, unsigned index) {
  int32_t *weights = (int32_t *)(all + index * rs_weighed_bytes(qubits));
  uint8_t *blocks = (uint8_t *)(weights + 2 * qubits);
  return (rs_weighed){{weights, weights + qubits}, {blocks, blocks + qubits * qubits}};
}

/* Scales with distances need `columns`, which may leave out those in which both rows hold 0, but
 * for their own. The others take NULL. */
static inline int64_t rs_change_of_score(const rs_scales *scales, rs_weighed from, rs_move move,
                                         const uint8_t *columns, unsigned count) {
  unsigned n = scales->qubits, a = move.step.a, b = move.step.b;
  const uint8_t *stepped = scales->stepped[move.step.p][move.step.q];
  const uint8_t *row_a = from.blocks[move.side] + a * n, *row_b = from.blocks[move.side] + b * n;
  const uint8_t *from_a = scales->distances + a * n, *from_b = scales->distances + b * n;
  const int32_t *weights = from.weights[move.side], *rows = from.weights[!move.side];
  const uint16_t *own = scales->weight_of[from_a[a]], *other = scales->weight_of[1];
  const int64_t *prices = scales->prices;
  int64_t change = 0;
  int weight_a = 0, weight_b = 0;
  for (size_t at = 0; at < count; at++) {
    size_t j = columns ? columns[at] : at;
    unsigned after = stepped[row_a[j] | row_b[j] << 4];
    const uint16_t *of_a = columns ? scales->weight_of[from_a[j]] : j == a ? own : other;
    const uint16_t *of_b = columns ? scales->weight_of[from_b[j]] : j == b ? own : other;
    int new_a = of_a[after & 15], new_b = of_b[after >> 4];
    weight_a += new_a;
    weight_b += new_b;
    change +=
        prices[weights[j] + new_a + new_b - of_a[row_a[j]] - of_b[row_b[j]]] - prices[weights[j]];
  }
  return change + prices[weight_a] - prices[rows[a]] + prices[weight_b] - prices[rows[b]];
}

/* States of one score are mostly the same but for one-qubit gates, so one is enough. Says whether
 * this one was taken. */
static inline bool rs_offer(rs_candidates *list, rs_candidate offered) {
  unsigned low = 0, high = list->count;
  if (high == list->room && offered.score >= list->best[high - 1].score) return false;
  while (low < high) {
    unsigned middle = (low + high) / 2;
    if (list->best[middle].score == offered.score) return false;
    if (list->best[middle].score < offered.score)
      low = middle + 1;
    else
      high = middle;
  }
  list->count += list->count < list->room;
  memmove(list->best + low + 1, list->best + low, (list->count - 1 - low) * sizeof offered);
  list->best[low] = offered;
  return true;
}

/* The moves that led to this state after so many rounds, each of which kept `stride` candidates. */
static inline void rs_trace_back(const rs_candidate *history, size_t stride, size_t rounds,
                                 uint32_t index, rs_move *moves) {
  while (rounds--) {
    moves[rounds] = history[rounds * stride + index].move;
    index = history[rounds * stride + index].parent;
  }
}
