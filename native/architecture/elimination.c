/* Frees one qubit after another, each a node that the graph of the others can do without, by
 * clearing the images of two of its Paulis onto it. That is RowCol for linear maps, and PermRowCol
 * with relabelling. A beam search chooses the qubit, the side of the matrix, and the ways to clear.
 */
#include <stdlib.h>

#include "blocks.h"
#include "group/perm.h"
#include "survey.h"

#define WAYS_OUT 2 /* of clearing the first image, after which the second is cleared */

/* Then come the matrix and its inverse, and the moves. */
typedef struct {
  rs_nodes usable;
  size_t count;
  rs_survey survey;
} state;

typedef struct {
  rs_elimination_plan plan;
  unsigned qubits;
  bool relabels;
  rs_clearer clearer;
  state **now, **next; /* `next` is indexed by the parents of `kept` */
  state *spare, *best;
  rs_candidates kept;
} eliminator;

size_t rs_most_elimination_moves(unsigned qubits) { return 2 * (size_t)qubits * qubits; }

static uint8_t *blocks_of(const eliminator *job, state *of, unsigned side) {
  return (uint8_t *)(of + 1) + side * job->qubits * job->qubits;
}

static rs_move *moves_of(const eliminator *job, state *of) {
  return (rs_move *)blocks_of(job, of, 2);
}

static void exchange(state **a, state **b) {
  state *first = *a;
  *a = *b;
  *b = first;
}

/* Takes the spare state among the next, or as the best that is finished. */
static void judge(eliminator *job) {
  state *child = job->spare;
  rs_use_nodes(&job->clearer, &child->usable);
  rs_make_survey(&job->clearer, blocks_of(job, child, 0), job->relabels, job->plan, &child->survey);
  if (!child->survey.choice_count) {
    exchange(&job->spare, &job->best);
    return;
  }
  rs_candidates *kept = &job->kept;
  uint32_t slot = kept->count < kept->room ? kept->count : kept->best[kept->count - 1].parent;
  int64_t score = ((int64_t)child->count * RS_STEP_SCORE << RS_TIE_BITS) + child->survey.outlook;
  if (rs_offer(kept, (rs_candidate){.score = score, .parent = slot}))
    exchange(&job->spare, &job->next[slot]);
}

/* The chosen image, its partner, and then the cheap ones of other columns. Returns their number. */
static unsigned list_images(const state *from, rs_choice choice, rs_image *images) {
  images[0] = images[1] = choice.image;
  images[1].pauli = choice.image.pauli == RS_PAULI_X ? RS_PAULI_Z : RS_PAULI_X;
  images[1].weight = RS_STEP_SCORE;
  unsigned count = 2;
  for (unsigned at = 0; at < from->survey.cheap_count[choice.side]; at++)
    if (from->survey.cheap[choice.side][at].column != choice.image.column)
      images[count++] = from->survey.cheap[choice.side][at];
  return count;
}

static void append(eliminator *job, state *to, unsigned side, const rs_move *moves,
                   unsigned count) {
  rs_step_blocks(blocks_of(job, to, side), job->qubits, moves, count);
  job->clearer.work += count * (10 + job->qubits / 4) + job->qubits * job->qubits;
  for (unsigned at = 0; at < count; at++)
    moves_of(job, to)[to->count++] = (rs_move){moves[at].step, (uint8_t)side};
}

static void try_choice(eliminator *job, state *from, rs_choice choice) {
  rs_clearer *clearer = &job->clearer;
  rs_image images[RS_MOST_WATCHED + 2], image = choice.image;
  rs_move first[WAYS_OUT * 2 * RS_MOST_NODES], second[2 * RS_MOST_NODES];
  unsigned n = job->qubits, side = choice.side, image_count = list_images(from, choice, images);
  unsigned ways = job->plan.width > 1 ? WAYS_OUT : 1, one_way = 1;
  rs_use_nodes(clearer, &from->usable);
  unsigned length =
      rs_clear(clearer, blocks_of(job, from, side), images, image_count, 0, first, &ways);
  for (unsigned way = 0; way < ways; way++) {
    state *child = job->spare;
    uint8_t *blocks = blocks_of(job, child, side);
    memcpy(blocks, blocks_of(job, from, side), n * n);
    memcpy(moves_of(job, child), moves_of(job, from), from->count * sizeof(rs_move));
    child->count = from->count;
    append(job, child, side, first + way * length, length);
    uint8_t on_root = rs_block_image(blocks[image.root * n + image.column], image.pauli);
    rs_use_nodes(clearer, &from->usable);
    append(job, child, side, second,
           rs_clear(clearer, blocks, images + 1, image_count - 1, on_root, second, &one_way));
    if (child->count >= job->best->count) continue;
    rs_invert_blocks(blocks, n, blocks_of(job, child, !side));
    child->usable = from->usable;
    rs_flip_node(&child->usable, image.root);
    judge(job);
  }
}

static rs_status run(eliminator *job, rs_control *control) {
  judge(job);
  for (unsigned alive; (alive = job->kept.count);) {
    for (unsigned i = 0; i < alive; i++)
      exchange(&job->now[i], &job->next[job->kept.best[i].parent]);
    job->kept.count = 0;
    for (unsigned i = 0; i < alive; i++) {
      rs_status status = rs_check(control, 0);
      if (status == RS_CANCELLED) return status;
      if (status) {
        job->plan.width = job->plan.choices = job->clearer.ways = 1;
        job->clearer.watched = 0;
        if (i) break;
      }
      state *from = job->now[i];
      for (unsigned at = 0; at < RS_MIN(from->survey.choice_count, job->plan.choices); at++)
        try_choice(job, from, from->survey.choices[at]);
    }
  }
  return RS_OK;
}

rs_status rs_eliminate(rs_reduction *reduction, rs_elimination_plan plan, rs_control *control) {
  if (!plan.width || !plan.ways || !plan.choices || plan.choices > RS_MOST_CHOICES ||
      !plan.watched || plan.watched > RS_MOST_WATCHED)
    return RS_BAD_MODEL;
  unsigned n = reduction->graph->nodes, count = 2 * plan.width + 2;
  size_t bytes = sizeof(state) + 2 * n * n + rs_most_elimination_moves(n) * sizeof(rs_move);
  bytes = (bytes + 7) / 8 * 8;
  eliminator job = {.plan = plan, .qubits = n, .relabels = reduction->relabels};
  rs_scales *scales = rs_new_scales(n, NULL, false); /* its prices reach past any cost */
  uint8_t *states = malloc(count * bytes);
  job.now = malloc(count * sizeof *job.now);
  job.kept = (rs_candidates){malloc(plan.width * sizeof *job.kept.best), 0, plan.width};
  rs_status status = RS_NO_MEMORY;
  if (rs_open_clearer(&job.clearer, reduction, scales, plan) && scales && states && job.now &&
      job.kept.best) {
    for (unsigned i = 0; i < count; i++) job.now[i] = (state *)(states + i * bytes);
    job.next = job.now + plan.width;
    job.spare = job.now[count - 2], job.best = job.now[count - 1];
    job.best->count = SIZE_MAX;
    *job.spare = (state){.count = 0};
    for (unsigned node = 0; node < n; node++) rs_add_node(&job.spare->usable, node);
    memcpy(blocks_of(&job, job.spare, 0), reduction->blocks, n * n);
    rs_invert_blocks(reduction->blocks, n, blocks_of(&job, job.spare, 1));
    status = run(&job, control);
  }
  if (!status) {
    memcpy(reduction->blocks, blocks_of(&job, job.best, 0), n * n);
    memcpy(reduction->moves + reduction->count, moves_of(&job, job.best),
           job.best->count * sizeof(rs_move));
    reduction->count += job.best->count;
    reduction->work += job.clearer.work;
  }
  rs_close_clearer(&job.clearer);
  free(scales);
  free(states);
  free(job.now);
  free(job.kept.best);
  return status;
}
