/* The greedy method of Bravyi, Hu, Maslov and Shaydulin (2021) frees one qubit after another,
 * always the cheapest. It has a choice of steps in every round. Here a beam search makes that
 * choice, on the matrix and on its inverse, by what it does to the price of all other qubits. */
#include <stdlib.h>

#include "clifford.h"
#include "weights.h"

#define MOST_COLUMNS 4
#define MOST_OF_A_RANK 12

typedef struct {
  const rs_scales *scales;
  unsigned qubits, most_of_a_rank, most_columns;
  bool linear, relabels;
  rs_candidates next;
  rs_candidate *history; /* of each round */
  rs_move *moves;
} beam;

size_t rs_most_beam_steps(unsigned qubits) { return (size_t)qubits * (3 * qubits + 16) / 4; }

/* Offers steps that lighten the column. Among its diagonal block, two of rank 2 and one of rank 1,
 * or as many as it has, there always is one. */
static void offer_steps(beam *job, rs_weighed from, rs_candidate base, unsigned column) {
  const rs_scales *scales = job->scales;
  const uint8_t *blocks = from.blocks[base.move.side] + column;
  uint16_t rows[2 * MOST_OF_A_RANK + 1] = {(uint16_t)column};
  unsigned n = job->qubits, room[3] = {0, job->most_of_a_rank, job->most_of_a_rank};
  unsigned count = !job->relabels;
  for (uint16_t i = 0; i < n; i++) {
    unsigned *left = &room[scales->ranks[blocks[i * n]]];
    if ((i == column && !job->relabels) || !*left) continue;
    --*left;
    rows[count++] = i;
  }
  for (unsigned first = 0; first < count; first++)
    for (unsigned second = first + 1; second < count; second++) {
      const uint16_t *of_a = scales->weight_of[first || job->relabels],
                     *of_b = scales->weight_of[1];
      unsigned pair = blocks[rows[first] * n] | (unsigned)blocks[rows[second] * n] << 4;
      for (uint8_t p = 1; p < 4; p++)
        for (uint8_t q = 1; q < 4; q++) {
          unsigned after = scales->stepped[p][q][pair];
          if (of_a[after & 15] + of_b[after >> 4] >= of_a[pair & 15] + of_b[pair >> 4] ||
              (job->linear && !rs_is_cnot(p, q)))
            continue;
          rs_candidate offered = base;
          offered.move.step = (rs_controlled_pauli){rows[first], rows[second], p, q};
          offered.score += rs_change_of_score(scales, from, offered.move, NULL, n);
          rs_offer(&job->next, offered);
        }
    }
}

/* False if every qubit is free. */
static bool expand(beam *job, rs_weighed from, uint32_t index) {
  unsigned tried = 0, n = job->qubits;
  int32_t least = INT32_MAX;
  int64_t score = 0;
  for (unsigned line = 0; line < 2 * n; line++) {
    int32_t weight = from.weights[0][line]; /* the inverse's follow the matrix's */
    score += job->scales->prices[weight];
    if (weight > RS_FREED) least = RS_MIN(least, weight);
  }
  for (unsigned line = 0; line < 2 * n && tried < job->most_columns; line++)
    if (from.weights[0][line] == least) {
      offer_steps(job, from, (rs_candidate){score, index, {.side = line >= n}}, line % n);
      tried++;
    }
  return tried;
}

static rs_status run(beam *job, uint8_t *now, uint8_t *next, rs_control *control,
                     rs_controlled_pauli *steps, size_t *count, uint16_t *output_wires) {
  unsigned n = job->qubits;
  size_t stride = job->next.room, bytes = rs_weighed_bytes(n);
  for (unsigned round = 0, alive = 1; round < rs_most_beam_steps(n); round++) {
    rs_status status = rs_check(control, 0);
    if (status == RS_CANCELLED) return status;
    if (status) {
      alive = job->next.room = job->most_columns = 1;
      job->most_of_a_rank = 2;
    }
    const rs_candidate *best = job->next.best = job->history + round * stride;
    job->next.count = 0;
    for (uint32_t i = 0; i < alive; i++)
      if (!expand(job, rs_weighed_at(now, n, i), i)) {
        rs_trace_back(job->history, stride, *count = round, i, job->moves);
        rs_circuit_of_moves(rs_weighed_at(now, n, i).blocks[0], n, job->moves, round, steps,
                            output_wires);
        return RS_OK;
      }
    alive = job->next.count;
    if (job->next.room > 1) {
      for (unsigned i = 0; i < alive; i++)
        memcpy(next + i * bytes, now + best[i].parent * bytes, bytes);
      uint8_t *spare = now;
      now = next;
      next = spare;
    }
    for (unsigned i = 0; i < alive; i++)
      rs_make_move(job->scales, rs_weighed_at(now, n, i), best[i].move);
  }
  return RS_BAD_MODEL; /* the matrix is not symplectic */
}

rs_status rs_clifford_beam(const uint8_t *blocks, unsigned qubits, bool linear, bool relabels,
                           unsigned width, rs_control *control, rs_controlled_pauli *steps,
                           size_t *count, uint16_t *output_wires) {
  if (!qubits || qubits > RS_WIDEST_BEAM_TARGET || !width) return RS_BAD_MODEL;
  rs_scales *scales = rs_new_scales(qubits, NULL, relabels);
  beam job = {scales, qubits, MOST_OF_A_RANK, MOST_COLUMNS, linear, relabels, .next.room = width};
  size_t bytes = width * rs_weighed_bytes(qubits);
  uint8_t *states = calloc(2, bytes);
  job.history = malloc(rs_most_beam_steps(qubits) * width * sizeof *job.history);
  job.moves = malloc(rs_most_beam_steps(qubits) * sizeof *job.moves);
  rs_status status = RS_NO_MEMORY;
  if (scales && states && job.history && job.moves) {
    rs_weigh(scales, rs_weighed_at(states, qubits, 0), blocks);
    status = run(&job, states, states + bytes, control, steps, count, output_wires);
  }
  free(scales);
  free(states);
  free(job.history);
  free(job.moves);
  return status;
}
