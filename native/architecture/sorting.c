/* Sorts the pivots of a matrix on a line; see bruhat.h. A step undoes up to three inversions, where
 * those of elimination undo two. A beam search takes the steps that undo most, and that leave such
 * steps on the edges beside them. It may get stuck, as wide linear maps do near the end. */
#include <stdlib.h>

#include "blocks.h"
#include "bruhat.h"
#include "seen.h"

/* Parts of the score, as measured on random matrices. An edge's promise is how many inversions its
 * best step would undo. */
#define PER_INVERSION 64
#define PER_PROMISE (-36)
#define PER_INVERSION_ON_EDGE (-14)
#define PER_STUCK_EDGE 12
#define PER_LENGTH_OF_LINE \
  256 /* between two pivots that pass each other, so the farthest go first */

#define PATIENCE 40
#define SLACK 3 /* the distance from home at which pivots are left, if outputs may end anywhere */
#define KNOWN_EDGES (1u << 17)
/* Below the score lies a sum of hashes, which tells states apart. */
#define HASH_BITS 14
#define SCORE_UNIT (INT64_C(1) << 24)

/* Then come the pivots and the factors. */
typedef struct {
  int64_t score;
  int64_t changes[][9]; /* of the score, by each step on each edge */
} state;

typedef struct {
  rs_sorting_plan plan;
  unsigned qubits, slack, step_count;
  uint8_t ps[9], qs[9];
  uint32_t *promises; /* each below the 24 bits of its edge's key */
  int64_t *seen;
  size_t state_bytes;
} sorter;

static rs_bruhat matrix_of(const sorter *job, state *of) {
  uint16_t *pivots = (uint16_t *)(of->changes + job->qubits);
  return (rs_bruhat){job->qubits, pivots, (uint8_t *)(pivots + 2 * job->qubits)};
}

static int inversions_at(rs_edge_rows edge) {
  int count = 0;
  for (unsigned i = 0; i < 4; i++) count += edge.pivots[i / 2] / 2 > edge.pivots[2 + i % 2] / 2;
  return count;
}

static unsigned promise_of(const sorter *job, rs_edge_rows edge) {
  uint32_t key =
      (uint32_t)(edge.rows[0] | edge.rows[1] << 2 | edge.rows[2] << 4 | edge.rows[3] << 8);
  for (unsigned i = 1; i < 4; i++)
    for (unsigned j = 0; j < i; j++)
      key = key << 2 | (edge.pivots[i] > edge.pivots[j]) << 1 |
            (edge.pivots[i] / 2 == edge.pivots[j] / 2);
  uint32_t *known = &job->promises[rs_place(rs_hash(key), KNOWN_EDGES)];
  if (*known >> 8 != key) {
    uint8_t rebased[16];
    int before = inversions_at(edge), least = before;
    for (unsigned i = 0; i < job->step_count; i++)
      least = RS_MIN(least, inversions_at(rs_edge_after(edge, job->ps[i], job->qs[i], rebased)));
    *known = key << 8 | (uint32_t)(before - least);
  }
  return *known & 0xFF;
}

static int64_t hash_of(const sorter *job, unsigned place, unsigned value) {
  return (int64_t)(rs_hash((job->plan.seed << 20) + (place << 10) + value + 1) >> (64 - HASH_BITS));
}

static int64_t score_of_edge(const sorter *job, unsigned at, rs_edge_rows edge) {
  int promise = (int)promise_of(job, edge), inversions = inversions_at(edge);
  int score = PER_PROMISE * promise + PER_INVERSION_ON_EDGE * inversions +
              PER_STUCK_EDGE * (inversions && !promise);
  return SCORE_UNIT * score + hash_of(job, RS_MOST_NODES + at, (unsigned)promise);
}

/* The part of the score that a step on this edge can change. */
static int64_t score_around(const sorter *job, unsigned at, const rs_edge_rows edges[3]) {
  int64_t score = SCORE_UNIT * PER_INVERSION * inversions_at(edges[1]);
  int64_t per_place = SCORE_UNIT * PER_LENGTH_OF_LINE / job->qubits;
  for (unsigned i = 0; i < 4; i++) {
    unsigned qubit = at + i / 2, pivot = edges[1].pivots[i];
    score += hash_of(job, qubit, pivot) - per_place * qubit * (pivot / 2);
  }
  for (unsigned i = !at; i < 3 && at + i < job->qubits; i++)
    score += score_of_edge(job, at + i - 1, edges[i]);
  return score;
}

static void judge_steps(const sorter *job, state *of, unsigned at) {
  rs_bruhat matrix = matrix_of(job, of);
  unsigned n = job->qubits;
  rs_edge_rows edges[3] = {[1] = rs_edge_of(matrix, at)};
  uint8_t earlier[4] = {0},
          later[2] = {0}; /* own rows on the qubit before; the next one's on both */
  if (at) edges[0] = rs_edge_of(matrix, at - 1);
  for (unsigned i = 0; at && i < 4; i++) earlier[i] = matrix.factors[(2 * at + i) * n + at - 1];
  if (at + 2 < n) edges[2] = rs_edge_of(matrix, at + 1);
  for (unsigned i = 0; at + 2 < n && i < 2; i++)
    later[i] =
        (uint8_t)(matrix.factors[(2 * at + 4 + i) * n + at] | (edges[2].rows[2 + i] & 3) << 2);
  int64_t before = score_around(job, at, edges);
  for (unsigned step = 0; step < job->step_count; step++) {
    uint8_t rebased[16], rows[4];
    rs_edge_rows own = rs_edge_after(edges[1], job->ps[step], job->qs[step], rebased);
    rs_edge_rows after[3] = {edges[0], own, edges[2]};
    rs_step_rows(memcpy(rows, earlier, sizeof rows), job->ps[step], job->qs[step]);
    for (unsigned i = 0; i < 2; i++) {
      after[0].rows[2 + i] = (uint8_t)(rows[i] | own.rows[i] << 2);
      after[0].pivots[2 + i] = own.pivots[i];
      after[2].rows[i] = own.rows[2 + i] >> 2;
      after[2].rows[2 + i] = (edges[2].rows[2 + i] & 12) | rebased[later[i]] >> 2;
      after[2].pivots[i] = own.pivots[2 + i];
    }
    of->changes[at][step] = score_around(job, at, after) - before;
  }
}

static bool is_sorted(rs_bruhat matrix, unsigned slack) {
  for (unsigned r = 0; r < 2 * matrix.qubits; r++)
    if (matrix.pivots[r] / 2u > r / 2 + slack) return false;
  return true;
}

static void expand(const sorter *job, const state *from, uint32_t index, rs_candidates *next) {
  for (uint16_t at = 0; at + 1u < job->qubits; at++)
    for (unsigned step = 0; step < job->step_count; step++) {
      int64_t score = from->score + from->changes[at][step];
      if (rs_is_worth_offering(next, job->seen, score))
        rs_offer(next,
                 (rs_candidate){score, index, {{at, at + 1, job->ps[step], job->qs[step]}, 1}});
    }
}

static void take(const sorter *job, state *to, rs_candidate chosen) {
  rs_controlled_pauli step = chosen.move.step;
  *rs_seen_place(job->seen, chosen.score) = to->score = chosen.score;
  rs_step_on_line(matrix_of(job, to), step.a, step.p, step.q);
  for (unsigned at = RS_MAX(step.a, 2) - 2u; at <= step.a + 2u && at + 1 < job->qubits; at++)
    judge_steps(job, to, at);
}

/* Gives the round and the place in it of the best state. */
static rs_status run(const sorter *job, uint8_t *now, uint8_t *next, rs_candidate *history,
                     rs_control *control, size_t *best_round, uint32_t *best) {
  size_t bytes = job->state_bytes, most_rounds = job->plan.most_moves;
  unsigned width = job->plan.width;
  int64_t least = 0;
  for (size_t round = 0, alive = 1; round < RS_MIN(most_rounds, *best_round + PATIENCE); round++) {
    rs_status status = round % 16 ? RS_OK : rs_check(control, 0);
    if (status) return status == RS_CANCELLED ? status : RS_OK;
    rs_candidates kept = {history + round * width, 0, width};
    for (uint32_t i = 0; i < alive; i++) {
      state *from = (state *)(now + i * bytes);
      if (is_sorted(matrix_of(job, from), job->slack)) return *best_round = round, *best = i, RS_OK;
      expand(job, from, i, &kept);
    }
    if (width > 1) {
      for (unsigned i = 0; i < kept.count; i++)
        memcpy(next + i * bytes, now + kept.best[i].parent * bytes, bytes);
      uint8_t *spare = now;
      now = next;
      next = spare;
    }
    for (unsigned i = 0; i < (alive = kept.count); i++)
      take(job, (state *)(now + i * bytes), kept.best[i]);
    if (kept.best[0].score < least) least = kept.best[0].score, *best_round = round + 1;
  }
  return RS_OK;
}

rs_status rs_sort_pivots(rs_reduction *reduction, const uint8_t *path, rs_sorting_plan plan,
                         rs_control *control) {
  unsigned n = reduction->graph->nodes, width = plan.width;
  if (!width || n < 2) return RS_BAD_MODEL;
  sorter job = {.plan = plan, .qubits = n, .slack = reduction->relabels ? SLACK : 0};
  for (uint8_t p = 1; p < 4; p++)
    for (uint8_t q = 1; q < 4; q++)
      if (!reduction->linear || rs_is_cnot(p, q))
        job.ps[job.step_count] = p, job.qs[job.step_count++] = q;
  job.state_bytes =
      (sizeof(state) + n * (9 * sizeof(int64_t) + 2 * sizeof(uint16_t) + 2 * n) + 7) / 8 * 8;
  job.promises = calloc(KNOWN_EDGES, sizeof *job.promises);
  job.seen = calloc(RS_SEEN, sizeof *job.seen);
  uint8_t *states = calloc(2 * width, job.state_bytes);
  rs_candidate *history = malloc((plan.most_moves + 1) * width * sizeof *history);
  rs_status status = RS_NO_MEMORY;
  size_t count = 0;
  uint32_t best = 0;
  if (job.promises && job.seen && states && history) {
    rs_decompose_inverse(reduction->blocks, path, matrix_of(&job, (state *)states));
    for (unsigned at = 0; at + 1 < n; at++) judge_steps(&job, (state *)states, at);
    status = run(&job, states, states + width * job.state_bytes, history, control, &count, &best);
  }
  if (!status) {
    rs_move *moves = reduction->moves + reduction->count;
    rs_trace_back(history, width, count, best, moves);
    for (rs_move *move = moves; move < moves + count; move++)
      move->step.a = path[move->step.a], move->step.b = path[move->step.b];
    rs_invert_blocks(reduction->blocks, n, states);
    rs_step_blocks(states, n, moves, count);
    rs_invert_blocks(states, n, reduction->blocks);
    reduction->count += count;
  }
  free(job.promises);
  free(job.seen);
  free(states);
  free(history);
  return status;
}
