#include "stretch.h"

#include <string.h>

#include "run/random.h"

#define N RS_WINDOW_WIRES
#define OUTSIDE N
#define ALL_LETTERS 14
#define ORDERS 24

#define FEWEST_STEPS 8 /* that a window may be limited to */
#define MOST_STEPS 30
#define JOINING_PERCENT 85
#define ORDER_SLACK 3 /* in steps */

typedef struct {
  unsigned size;
  uint16_t wires[N];
  rs_shape shape;
  rs_block block;
  unsigned steps;
  size_t places[RS_BLOCK_ROTATIONS + RS_BLOCK_STEPS]; /* of the block's operations */
  unsigned finished; /* a bit for each wire on which nothing follows the block */
} window;

static unsigned place_of(const window *w, uint16_t wire) {
  unsigned at = 0;
  while (at < w->size && w->wires[at] != wire) at++;
  return at < w->size ? at : OUTSIDE;
}

static bool are_neighbours(const rs_window_plan *plan, uint16_t a, uint16_t b) {
  if (!plan->first_neighbour) return true;
  for (uint32_t at = plan->first_neighbour[a]; at < plan->first_neighbour[a + 1]; at++)
    if (plan->neighbours[at] == b) return true;
  return false;
}

/* Takes in wires that the next steps lead to, but passes over some, so that windows differ. */
static void choose_wires(rs_stretch *s, size_t first, window *w) {
  w->size = 2, w->wires[0] = s->ops[first].a, w->wires[1] = s->ops[first].b;
  for (size_t at = first + 1, met = 0; at < s->count && w->size < N && met < 2 * MOST_STEPS; at++) {
    rs_op op = s->ops[at];
    if (op.kind != RS_STEP) continue;
    bool has_a = place_of(w, op.a) != OUTSIDE, has_b = place_of(w, op.b) != OUTSIDE;
    met += has_a || has_b;
    if (has_a != has_b && random_below(&s->chance, 100) < JOINING_PERCENT)
      w->wires[w->size++] = has_a ? op.b : op.a;
  }
}

static void nth_order(unsigned n, unsigned size, uint8_t order[N]) {
  for (uint8_t at = 0; at < N; at++) order[at] = at;
  for (unsigned at = 1; at < size && at < N; n /= ++at) {
    uint8_t moved = order[at - n % (at + 1)];
    order[at - n % (at + 1)] = order[at], order[at] = moved;
  }
}

/* Numbers the wires as one of the shapes does. False if the graph does not connect them. */
static bool find_shape(const rs_window_plan *plan, window *w) {
  bool joined[N][N] = {{false}};
  for (unsigned a = 0; a < w->size; a++)
    for (unsigned b = 0; b < a; b++)
      joined[a][b] = joined[b][a] = are_neighbours(plan, w->wires[a], w->wires[b]);
  rs_shape first = w->size == 2 ? RS_EDGE : w->size == 3 ? RS_PATH : RS_LINE;
  rs_shape last = w->size == 2 ? RS_EDGE : w->size == 3 ? RS_TRIANGLE : RS_COMPLETE;
  for (unsigned n = 0; n < ORDERS; n++) {
    uint8_t order[N];
    unsigned pairs = 0;
    nth_order(n, w->size, order);
    for (unsigned pair = 0; pair < RS_PAIRS; pair++)
      pairs |= (unsigned)joined[order[rs_pair_ends[pair][0]]][order[rs_pair_ends[pair][1]]] << pair;
    for (w->shape = first; w->shape <= last; w->shape++) {
      if (rs_shape_pairs[w->shape] != pairs) continue;
      uint16_t old[N];
      memcpy(old, w->wires, sizeof old);
      for (unsigned at = 0; at < w->size; at++) w->wires[at] = old[order[at]];
      return true;
    }
  }
  return false;
}

/* The operations on its wires that commute with all that they must pass to reach `first`. */
static void collect(const rs_stretch *s, size_t first, unsigned most_steps, window *w) {
  uint8_t passed[N + 1] = {0}; /* a bit for each letter */
  unsigned open = (1u << w->size) - 1;
  rs_block *block = &w->block;
  size_t at = first;
  for (block->count = w->steps = 0; at < s->count && open; at++) {
    rs_op op = s->ops[at];
    unsigned a = place_of(w, op.a), b = place_of(w, op.b);
    if (a == OUTSIDE && b == OUTSIDE) continue;
    uint8_t p = op.kind == RS_FENCE ? ALL_LETTERS : (uint8_t)(1 << (op.p & RS_LETTER));
    uint8_t q = op.kind == RS_FENCE ? ALL_LETTERS : (uint8_t)(1 << (op.q & RS_LETTER));
    if (op.kind == RS_FENCE || a == OUTSIDE || b == OUTSIDE || passed[a] & ~p || passed[b] & ~q) {
      passed[a] |= p, passed[b] |= q;
      if (passed[a] & (passed[a] - 1)) open &= ~(1u << a);
      if (passed[b] & (passed[b] - 1)) open &= ~(1u << b);
      continue;
    }
    if (op.kind == RS_STEP ? w->steps == most_steps : block->count - w->steps == RS_BLOCK_ROTATIONS)
      break;
    op.a = (uint16_t)a, op.b = (uint16_t)b;
    w->steps += op.kind == RS_STEP;
    w->places[block->count] = at, block->ops[block->count++] = op;
  }
  w->finished = 0;
  for (unsigned wire = 0; wire < w->size && s->outputs && at == s->count; wire++)
    if (!passed[wire] && s->last_stretch[w->wires[wire]] == s->number) w->finished |= 1u << wire;
}

/* Appends swaps, after which wire i holds what wire order[i] did. */
static void append_swaps(rs_block *block, const uint8_t order[N]) {
  uint8_t held[N] = {0, 1, 2, 3};
  for (uint16_t a = 0; a < N; a++)
    for (uint16_t b = a + 1; b < N; b++) {
      if (held[b] != order[a]) continue;
      held[b] = held[a], held[a] = order[a];
      for (unsigned k = 0; k < 3; k++)
        block->ops[block->count++] =
            (rs_op){RS_STEP, RS_PAULI_Z, RS_PAULI_X, k == 1 ? b : a, k == 1 ? a : b, 0};
    }
}

/* An order of the finished wires whose Clifford is within about `slack` steps of the cheapest. */
static void choose_order(rs_stretch *s, window *w, unsigned slack, uint8_t chosen[N]) {
  unsigned least = UINT32_MAX, count = w->block.count;
  for (unsigned n = 0, orders = w->size == 2 ? 2 : w->size == 3 ? 6 : ORDERS; n < orders; n++) {
    uint8_t order[N];
    unsigned moved = 0;
    nth_order(n, w->size, order);
    for (unsigned wire = 0; wire < N; wire++) moved |= (unsigned)(order[wire] != wire) << wire;
    if (moved & ~w->finished) continue;
    append_swaps(&w->block, order);
    unsigned cost =
        4 * rs_block_distance(s->tables, &w->block, w->shape) + random_below(&s->chance, 4 * slack);
    w->block.count = count;
    if (cost < least) least = cost, memcpy(chosen, order, N);
  }
}

static void reorder_outputs(rs_stretch *s, const window *w, const uint8_t order[N]) {
  rs_terminal outputs[N] = {{0}};
  rs_local frame[N] = {0};
  for (unsigned at = 0; at < N; at++)
    if (order[at] != at)
      outputs[at] = s->outputs[w->wires[order[at]]], frame[at] = s->frame[w->wires[order[at]]];
  for (unsigned at = 0; at < N; at++)
    if (order[at] != at) s->outputs[w->wires[at]] = outputs[at], s->frame[w->wires[at]] = frame[at];
}

/* The new block starts where the old one did, and what that passed comes after it. */
static void splice(rs_stretch *s, const window *w, unsigned old_count, const rs_block *made) {
  size_t first = w->places[0], to = w->places[old_count - 1] + 1;
  for (unsigned k = old_count - 1; k > 0; k--) {
    size_t between = w->places[k] - w->places[k - 1] - 1;
    memmove(&s->ops[to -= between], &s->ops[w->places[k - 1] + 1], between * sizeof(rs_op));
  }
  if (made->count != old_count)
    memmove(&s->ops[first + made->count], &s->ops[to], (s->count - to) * sizeof(rs_op));
  s->count = s->count + made->count - old_count;
  for (unsigned k = 0; k < made->count; k++) {
    rs_op *op = &s->ops[first + k];
    *op = made->ops[k], op->a = w->wires[op->a], op->b = w->wires[op->b];
  }
}

/* `spare` is a frame that is all 0, before and after. */
static void push_ending(rs_stretch *s, const window *w, size_t from, const rs_local ending[N],
                        rs_local *spare) {
  const rs_locals *locals = &s->tables->locals;
  for (unsigned at = 0; at < w->size; at++) spare[w->wires[at]] = ending[at];
  for (rs_op *op = s->ops + from; op < s->ops + s->count; op++)
    if (spare[op->a] | spare[op->b]) rs_pass_frame(locals, spare, op);
  for (const uint16_t *wire = w->wires; wire < w->wires + w->size; wire++)
    s->frame[*wire] = rs_local_after(locals, s->frame[*wire], spare[*wire]), spare[*wire] = 0;
}

static bool search_in_order(rs_stretch *s, rs_beam *beam, window *w, const uint8_t order[N],
                            unsigned most, rs_path *path) {
  unsigned count = w->block.count;
  append_swaps(&w->block, order);
  if (rs_search_block(s->tables, beam, &w->block, w->shape, most, &s->chance, path)) return true;
  w->block.count = count;
  return false;
}

/* Windows of equal cost are taken too, so that later ones see another circuit. */
static void try_window(rs_stretch *s, rs_beam *beam, window *w) {
  uint8_t order[N] = {0, 1, 2, 3};
  unsigned count = w->block.count;
  rs_path path;
  bool has_gained = false;
  if (w->finished & (w->finished - 1)) {
    choose_order(s, w, 1, order);
    has_gained = search_in_order(s, beam, w, order, w->steps - 1, &path);
    if (!has_gained) choose_order(s, w, ORDER_SLACK, order);
  }
  if (!has_gained && !search_in_order(s, beam, w, order, w->steps, &path)) return;
  rs_block made;
  rs_local ending[N];
  if (!rs_follow_path(&s->tables->locals, &w->block, &path, &made, ending)) {
    s->status = RS_DAMAGED;
    return;
  }
  reorder_outputs(s, w, order);
  splice(s, w, count, &made);
  push_ending(s, w, w->places[0] + made.count, ending, s->frame + s->plan->wires);
}

void rs_sweep_stretch(rs_stretch *s, rs_beam *beam, rs_control *control, unsigned worker) {
  for (size_t at = 0, skipped = random_below(&s->chance, 3); at < s->count && !s->status; at++) {
    if (s->ops[at].kind != RS_STEP || (skipped && skipped--)) continue;
    window w;
    choose_wires(s, at, &w);
    if (!find_shape(s->plan, &w)) continue;
    collect(s, at, FEWEST_STEPS + random_below(&s->chance, MOST_STEPS - FEWEST_STEPS), &w);
    if (w.steps < 2) continue;
    try_window(s, beam, &w);
    skipped = random_below(&s->chance, w.steps / 2 + 1);
    if (!s->status) s->status = rs_check(control, worker);
  }
}
