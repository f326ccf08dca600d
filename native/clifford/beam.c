/* The greedy method of Bravyi, Hu, Maslov and Shaydulin (2021) frees one qubit after another,
 * always the cheapest. It has a choice of steps in every round. Here a beam search makes that
 * choice, on the matrix and on its inverse, by what it does to the price of all other qubits. */
#include <stdlib.h>
#include <string.h>

#include "clifford.h"

#define FREED 3 /* the weight of a column whose qubit is free */
#define MOST_COLUMNS 4
#define MOST_OF_A_RANK 12

/* A column's weight, less FREED, is twice the steps that free its qubit. */
static const uint8_t WEIGHTS[2][3] = {{0, 2, 3}, {6, 4, 3}}; /* by [on the diagonal][rank] */

typedef struct {
  uint32_t parent;
  rs_controlled_pauli step;
  uint8_t side;
} move;

typedef struct {
  int64_t score;
  move how;
} candidate;

/* Side 0 is the matrix, and side 1 its inverse. */
typedef struct {
  uint16_t *weights[2];
  uint8_t *blocks[2];
} state;

typedef struct {
  unsigned qubits, width, most_of_a_rank, most_columns;
  bool linear;
  uint8_t ranks[16], weight_of[2][16];
  uint8_t stepped[4][4][256]; /* two blocks of a column, a's in the low half, after p and q */
  int64_t prices[3 * RS_WIDEST_BEAM_TARGET + 7]; /* about the logarithm of a weight */
  candidate *best;                               /* in rising order, and all scores differ */
  unsigned best_count;
} beam;

size_t rs_most_beam_steps(unsigned qubits) { return (size_t)qubits * (3 * qubits + 16) / 4; }

static unsigned anticommute(unsigned a, unsigned b) { return a && b && a != b; }

static void fill_tables(beam *job) {
  for (unsigned block = 0; block < 16; block++) {
    job->ranks[block] = (uint8_t)((block != 0) + anticommute(block & 3, block >> 2));
    for (unsigned diagonal = 0; diagonal < 2; diagonal++)
      job->weight_of[diagonal][block] = WEIGHTS[diagonal][job->ranks[block]];
  }
  for (unsigned p = 1; p < 4; p++)
    for (unsigned q = 1; q < 4; q++)
      for (unsigned pair = 0; pair < 256; pair++) {
        unsigned after = pair;
        for (unsigned shift = 0; shift < 4; shift += 2)
          after ^= (anticommute(pair >> shift & 3, p) * q << 4 |
                    anticommute(pair >> (4 + shift) & 3, q) * p)
                   << shift;
        job->stepped[p][q][pair] = (uint8_t)after;
      }
  for (unsigned weight = 1; weight < sizeof job->prices / sizeof *job->prices; weight++)
    job->prices[weight] = job->prices[weight - 1] + (INT64_C(1) << 40) / weight;
}

static size_t state_bytes(size_t qubits) { return 2 * qubits * (sizeof(uint16_t) + qubits); }

static state state_at(const beam *job, uint8_t *states, unsigned index) {
  size_t n = job->qubits;
  uint16_t *weights = (uint16_t *)(states + index * state_bytes(n));
  uint8_t *blocks = (uint8_t *)(weights + 2 * n);
  return (state){{weights, weights + n}, {blocks, blocks + n * n}};
}

static void set_block(const beam *job, state to, unsigned side, unsigned i, unsigned j,
                      unsigned block) {
  uint8_t *place = &to.blocks[side][i * job->qubits + j];
  int change = job->weight_of[i == j][block] - job->weight_of[i == j][*place];
  to.weights[side][j] = (uint16_t)(to.weights[side][j] + change);
  to.weights[!side][i] = (uint16_t)(to.weights[!side][i] + change);
  *place = (uint8_t)block;
  to.blocks[!side][j * job->qubits + i] = rs_block_of_inverse(block);
}

static void make_move(const beam *job, state to, move how) {
  const uint8_t *blocks = to.blocks[how.side], *stepped = job->stepped[how.step.p][how.step.q];
  unsigned n = job->qubits, a = how.step.a, b = how.step.b;
  for (unsigned j = 0; j < n; j++) {
    unsigned after = stepped[blocks[a * n + j] | blocks[b * n + j] << 4];
    set_block(job, to, how.side, a, j, after & 15);
    set_block(job, to, how.side, b, j, after >> 4);
  }
}

static int64_t change_of_score(const beam *job, state from, move how) {
  unsigned n = job->qubits, a = how.step.a, b = how.step.b;
  const uint8_t *stepped = job->stepped[how.step.p][how.step.q];
  const uint8_t *row_a = from.blocks[how.side] + a * n, *row_b = from.blocks[how.side] + b * n;
  const uint16_t *columns = from.weights[how.side], *rows = from.weights[!how.side];
  int64_t change = 0;
  int weight_a = 0, weight_b = 0;
  for (unsigned j = 0; j < n; j++) {
    const uint8_t *of_a = job->weight_of[j == a], *of_b = job->weight_of[j == b];
    unsigned after = stepped[row_a[j] | row_b[j] << 4];
    int new_a = of_a[after & 15], new_b = of_b[after >> 4];
    weight_a += new_a;
    weight_b += new_b;
    change += job->prices[columns[j] + new_a + new_b - of_a[row_a[j]] - of_b[row_b[j]]] -
              job->prices[columns[j]];
  }
  return change + job->prices[weight_a] - job->prices[rows[a]] + job->prices[weight_b] -
         job->prices[rows[b]];
}

/* States of one score are mostly the same but for one-qubit gates, so one is enough. */
static void offer(beam *job, candidate offered) {
  unsigned low = 0, high = job->best_count;
  if (high == job->width && offered.score >= job->best[high - 1].score) return;
  while (low < high) {
    unsigned middle = (low + high) / 2;
    if (job->best[middle].score == offered.score) return;
    if (job->best[middle].score < offered.score)
      low = middle + 1;
    else
      high = middle;
  }
  job->best_count = RS_MIN(job->best_count + 1, job->width);
  memmove(job->best + low + 1, job->best + low, (job->best_count - 1 - low) * sizeof offered);
  job->best[low] = offered;
}

/* Offers steps that lighten the column. Among its diagonal block, two of rank 2 and one of rank 1,
 * or as many as it has, there always is one. */
static void offer_steps(beam *job, state from, candidate base, unsigned column) {
  const uint8_t *blocks = from.blocks[base.how.side] + column;
  uint16_t rows[2 * MOST_OF_A_RANK + 1] = {(uint16_t)column};
  unsigned n = job->qubits, count = 1, room[3] = {0, job->most_of_a_rank, job->most_of_a_rank};
  for (uint16_t i = 0; i < n; i++) {
    unsigned *left = &room[job->ranks[blocks[i * n]]];
    if (i == column || !*left) continue;
    --*left;
    rows[count++] = i;
  }
  for (unsigned first = 0; first < count; first++)
    for (unsigned second = first + 1; second < count; second++) {
      const uint8_t *of_a = job->weight_of[first == 0], *of_b = job->weight_of[0];
      unsigned pair = blocks[rows[first] * n] | (unsigned)blocks[rows[second] * n] << 4;
      for (uint8_t p = 1; p < 4; p++)
        for (uint8_t q = 1; q < 4; q++) {
          unsigned after = job->stepped[p][q][pair];
          if (of_a[after & 15] + of_b[after >> 4] >= of_a[pair & 15] + of_b[pair >> 4] ||
              (job->linear && !rs_is_cnot(p, q)))
            continue;
          base.how.step = (rs_controlled_pauli){rows[first], rows[second], p, q};
          offer(job, (candidate){base.score + change_of_score(job, from, base.how), base.how});
        }
    }
}

/* False if every qubit is free. */
static bool expand(beam *job, state from, uint32_t index) {
  unsigned least = UINT16_MAX, tried = 0, n = job->qubits;
  int64_t score = 0;
  for (unsigned line = 0; line < 2 * n; line++) {
    unsigned weight = from.weights[0][line]; /* the inverse's follow the matrix's */
    score += job->prices[weight];
    if (weight > FREED) least = RS_MIN(least, weight);
  }
  for (unsigned line = 0; line < 2 * n && tried < job->most_columns; line++)
    if (from.weights[0][line] == least) {
      offer_steps(job, from, (candidate){score, {.parent = index, .side = line >= n}}, line % n);
      tried++;
    }
  return tried;
}

/* The moves on the inverse come first. Those on the matrix follow backwards, as they look once the
 * one-qubit gates that are left between the two have been moved to the end. */
static void trace_back(const beam *job, state end, const move *history, size_t stride,
                       size_t rounds, uint32_t index, rs_controlled_pauli *steps) {
  size_t on_inverse = 0;
  for (size_t round = rounds, at = index; round--; at = history[round * stride + at].parent)
    on_inverse += history[round * stride + at].side;
  size_t before = on_inverse, after = on_inverse, diagonal = job->qubits + 1;
  for (size_t round = rounds, at = index; round--; at = history[round * stride + at].parent) {
    move how = history[round * stride + at];
    if (!how.side) {
      how.step.p = rs_block_image(end.blocks[1][how.step.a * diagonal], how.step.p);
      how.step.q = rs_block_image(end.blocks[1][how.step.b * diagonal], how.step.q);
    }
    steps[how.side ? --before : after++] = how.step;
  }
}

static rs_status run(beam *job, uint8_t *now, uint8_t *next, move *history, rs_control *control,
                     rs_controlled_pauli *steps, size_t *count) {
  size_t stride = job->width, bytes = state_bytes(job->qubits);
  for (unsigned round = 0, alive = 1; round < rs_most_beam_steps(job->qubits); round++) {
    rs_status status = rs_check(control, 0);
    if (status == RS_CANCELLED) return status;
    if (status) {
      alive = job->width = job->most_columns = 1;
      job->most_of_a_rank = 2;
    }
    job->best_count = 0;
    for (uint32_t i = 0; i < alive; i++)
      if (!expand(job, state_at(job, now, i), i)) {
        trace_back(job, state_at(job, now, i), history, stride, *count = round, i, steps);
        return RS_OK;
      }
    if (job->width > 1) {
      for (unsigned i = 0; i < job->best_count; i++)
        memcpy(next + i * bytes, now + job->best[i].how.parent * bytes, bytes);
      uint8_t *spare = now;
      now = next;
      next = spare;
    }
    alive = job->best_count;
    for (unsigned i = 0; i < alive; i++)
      make_move(job, state_at(job, now, i), history[round * stride + i] = job->best[i].how);
  }
  return RS_BAD_MODEL; /* the matrix is not symplectic */
}

rs_status rs_clifford_beam(const uint8_t *blocks, unsigned qubits, bool linear, unsigned width,
                           rs_control *control, rs_controlled_pauli *steps, size_t *count) {
  if (!qubits || qubits > RS_WIDEST_BEAM_TARGET || !width) return RS_BAD_MODEL;
  beam job = {qubits, width, MOST_OF_A_RANK, MOST_COLUMNS, .linear = linear};
  size_t bytes = width * state_bytes(qubits);
  uint8_t *states = calloc(2, bytes);
  move *history = malloc(rs_most_beam_steps(qubits) * width * sizeof *history);
  job.best = malloc(width * sizeof *job.best);
  rs_status status = RS_NO_MEMORY;
  if (states && history && job.best) {
    fill_tables(&job);
    state start = state_at(&job, states, 0);
    for (unsigned line = 0; line < 2 * qubits; line++) start.weights[0][line] = WEIGHTS[1][0];
    for (unsigned i = 0; i < qubits; i++)
      for (unsigned j = 0; j < qubits; j++) set_block(&job, start, 0, i, j, *blocks++ & 15);
    status = run(&job, states, states + bytes, history, control, steps, count);
  }
  free(states);
  free(history);
  free(job.best);
  return status;
}
