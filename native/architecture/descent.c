/* Greedy cost minimisation, as a beam search: any step on any edge may come next, on either side,
 * and those win that lighten the matrix most. It peels the gates off a shallow circuit, which
 * elimination would first make dense. In a scrambled matrix it soon finds nothing more. */
#include <stdlib.h>

#include "architecture.h"
#include "seen.h"

#define PATIENCE 10 /* moves that do not pay */

typedef struct {
  rs_reduction *reduction;
  const rs_scales *scales;
  rs_candidates next;
  rs_candidate *history;
  int64_t *seen;
  rs_descent_plan plan;
} descender;

static int64_t score_of(const descender *job, rs_weighed matrix) {
  int64_t score = 0;
  for (unsigned line = 0; line < 2 * job->scales->qubits; line++)
    score += job->scales->prices[matrix.weights[0][line]];
  return score;
}

/* Those that a step on the move's edge can change. Returns their number. */
static unsigned list_columns(unsigned n, rs_weighed from, rs_move move, uint8_t *columns) {
  unsigned a = move.step.a, b = move.step.b, count = 0;
  const uint8_t *blocks = from.blocks[move.side];
  for (unsigned j = 0; j < n; j++) {
    columns[count] = (uint8_t)j;
    count += (blocks[a * n + j] | blocks[b * n + j] | (j == a) | (j == b)) != 0;
  }
  return count;
}

static void offer_steps(descender *job, rs_weighed from, rs_candidate base) {
  uint8_t columns[RS_MOST_NODES];
  unsigned n = job->scales->qubits, a = base.move.step.a, b = base.move.step.b;
  unsigned count = list_columns(n, from, base.move, columns);
  job->reduction->work += n + (job->reduction->linear ? 2 : 9) * (15 + 3 * count);
  for (uint8_t p = 1; p < 4; p++)
    for (uint8_t q = 1; q < 4; q++) {
      if (job->reduction->linear && !rs_is_cnot(p, q)) continue;
      rs_candidate offered = base;
      offered.move.step.p = p, offered.move.step.q = q;
      offered.score += rs_change_of_score(job->scales, from, offered.move, columns, count);
      if (!rs_is_worth_offering(&job->next, job->seen, offered.score)) continue;
      /* A lone state goes on to make the other moves too, so it must not lose those that tie. */
      if (job->plan.width == 1) offered.score += (base.move.side * n + a) * n + b;
      rs_offer(&job->next, offered);
    }
}

static void expand(descender *job, rs_weighed from, uint32_t index) {
  const rs_graph *graph = job->reduction->graph;
  int64_t score = score_of(job, from);
  *rs_seen_place(job->seen, score) = score;
  job->reduction->work += graph->nodes * graph->nodes / 8; /* for its copy */
  for (uint8_t side = job->reduction->relabels; side < 2; side++)
    for (uint16_t a = 0; a < graph->nodes; a++) {
      RS_FOR_NEIGHBOURS(b, graph, a) {
        const int32_t *rows = from.weights[!side];
        if (a < b && (rows[a] > RS_FREED || rows[b] > RS_FREED))
          offer_steps(job, from, (rs_candidate){score, index, {{a, (uint16_t)b, 0, 0}, side}});
      }
    }
}

/* A look at every edge is dear, so one state takes all moves from it that gain half as much as the
 * best. */
static size_t take_several(descender *job, rs_weighed matrix, size_t round) {
  int64_t gain = score_of(job, matrix) - job->next.best[0].score;
  for (unsigned at = 0; at < job->next.count && round < job->plan.most_moves; at++) {
    rs_move move = job->next.best[at].move;
    uint8_t columns[RS_MOST_NODES];
    unsigned count = list_columns(job->scales->qubits, matrix, move, columns);
    int64_t own_gain = -rs_change_of_score(job->scales, matrix, move, columns, count);
    if (at && (gain <= 0 || own_gain < gain / 2)) continue;
    rs_make_move(job->scales, matrix, move);
    job->history[round++] = (rs_candidate){.move = move};
  }
  return round;
}

/* `best_round` is the one whose first state was the lightest, with the moves so far counted against
 * it. */
static rs_status run(descender *job, uint8_t *now, uint8_t *next, rs_control *control,
                     size_t *best_round) {
  unsigned n = job->scales->qubits, alive = 1;
  size_t bytes = rs_weighed_bytes(n);
  int64_t least = INT64_MAX, floor = 2 * n * job->scales->prices[RS_FREED];
  for (size_t round = 0;;) {
    int64_t score = score_of(job, rs_weighed_at(now, n, 0));
    int64_t worth = score + (int64_t)round * (int64_t)(job->plan.least_gain * RS_PRICE_OF_E);
    if (worth < least || score == floor) least = worth, *best_round = round;
    rs_status status = rs_check(control, 0);
    if (status || score == floor || round >= RS_MIN(job->plan.most_moves, *best_round + PATIENCE) ||
        job->reduction->work > job->plan.most_work)
      return status == RS_CANCELLED ? status : RS_OK;
    job->next.count = 0;
    for (uint32_t i = 0; i < alive; i++) expand(job, rs_weighed_at(now, n, i), i);
    if (!job->next.count) return RS_OK;
    if (job->plan.width == 1) {
      round = take_several(job, rs_weighed_at(now, n, 0), round);
      continue;
    }
    for (unsigned i = 0; i < (alive = job->next.count); i++) {
      rs_candidate chosen = job->history[round * job->plan.width + i] = job->next.best[i];
      memcpy(next + i * bytes, now + chosen.parent * bytes, bytes);
      rs_make_move(job->scales, rs_weighed_at(next, n, i), chosen.move);
    }
    uint8_t *spare = now;
    now = next;
    next = spare;
    round++;
  }
}

/* The input that lies in the middle of those that an output depends on. */
static unsigned centre_of(const rs_graph *graph, const uint8_t *row) {
  uint8_t sources[RS_MOST_NODES];
  unsigned count = 0, centre = 0, least = UINT32_MAX;
  for (unsigned j = 0; j < graph->nodes; j++)
    if (row[j]) sources[count++] = (uint8_t)j;
  for (unsigned at = 0; at < count; at++) {
    const uint8_t *distances = graph->distances + sources[at] * graph->nodes;
    unsigned spread = 0;
    for (unsigned i = 0; i < count; i++) spread += distances[sources[i]] * distances[sources[i]];
    if (spread < least) least = spread, centre = sources[at];
  }
  return centre;
}

/* An output that may end anywhere is drawn towards its centre. */
static rs_scales *scales_for(const rs_reduction *reduction) {
  const rs_graph *graph = reduction->graph;
  unsigned n = graph->nodes;
  if (!reduction->relabels) return rs_new_scales(n, graph->distances, false);
  uint8_t *distances = malloc(n * n);
  if (!distances) return NULL;
  for (unsigned i = 0; i < n; i++) {
    unsigned centre = centre_of(graph, reduction->blocks + i * n);
    for (unsigned j = 0; j < n; j++)
      distances[j * n + i] = (uint8_t)RS_MAX(1, rs_distance(graph, centre, j));
  }
  rs_scales *scales = rs_new_scales(n, distances, true);
  free(distances);
  return scales;
}

rs_status rs_lighten(rs_reduction *reduction, rs_descent_plan plan, rs_control *control) {
  unsigned width = plan.width;
  if (!width) return RS_BAD_MODEL;
  unsigned n = reduction->graph->nodes, room = width > 1 ? width : 1 + n / 4;
  rs_scales *scales = scales_for(reduction);
  descender job = {reduction, scales, {malloc(room * sizeof(rs_candidate)), 0, room}, .plan = plan};
  size_t bytes = width * rs_weighed_bytes(n), count = 0;
  uint8_t *states = calloc(2, bytes);
  job.history = malloc((plan.most_moves + 1) * width * sizeof *job.history);
  job.seen = calloc(RS_SEEN, sizeof *job.seen);
  rs_status status = RS_NO_MEMORY;
  if (scales && job.next.best && states && job.history && job.seen) {
    rs_weigh(scales, rs_weighed_at(states, n, 0), reduction->blocks);
    status = run(&job, states, states + bytes, control, &count);
  }
  if (!status) {
    rs_move *moves = reduction->moves + reduction->count;
    rs_trace_back(job.history, width, count, 0, moves);
    rs_weighed end = rs_weighed_at(memset(states, 0, rs_weighed_bytes(n)), n, 0);
    rs_weigh(scales, end, reduction->blocks);
    for (size_t at = 0; at < count; at++) rs_make_move(scales, end, moves[at]);
    memcpy(reduction->blocks, end.blocks[0], n * n);
    reduction->count += count;
  }
  free(scales);
  free(job.next.best);
  free(states);
  free(job.history);
  free(job.seen);
  return status;
}
