/* One pass over the circuit, a stretch at a time. */
#include <stdlib.h>

#include "stretch.h"

#define STRIDE 384 /* first gates in one stretch; the rest of it is there to be looked ahead to */
#define SHORTEST_EXCHANGED 3
#define WAKE_REACH 64
#define WAKE_COUNT 12
#define FIRSTS_PER_LOOK 16 /* at the clock */

static rs_window copy_of(const rs_stretch *stretch, const rs_members *members, rs_op *room) {
  for (unsigned i = 0; i < members->count; i++) room[i] = stretch->ops[members->places[i]];
  return (rs_window){room, members->count};
}

static bool touches(const rs_op *op, const rs_view *view) {
  for (uint32_t i = 0; i < op->size; i++) {
    uint32_t wire = rs_wire_of(rs_operands(op)[i]);
    if (rs_place_of(wire, view->slots, view->slot_count) < view->slot_count) return true;
    if (rs_place_of(wire, view->unseen, view->unseen_count) < view->unseen_count) return true;
  }
  return false;
}

static void replace(rs_peephole *run, rs_members members, const rs_rewrite *rewrite) {
  rs_op room[RS_MAX_MEMBERS];
  rs_op_list *done = &run->next;
  members.count = (unsigned)rewrite->length;
  rs_take_window(run->stretch, &members, done);
  for (size_t back = 1, woken = 0; back <= RS_MIN(done->count, WAKE_REACH); back++) {
    rs_op *recent = &done->ops[done->count - back];
    if (!touches(recent, &rewrite->view)) continue;
    recent->awake = true;
    if (++woken == WAKE_COUNT) break;
  }
  rs_append_rewritten(run, copy_of(run->stretch, &members, room), rewrite);
}

/* The window that saves the most. */
static bool improve_from(rs_peephole *run, unsigned first) {
  rs_stretch *stretch = run->stretch;
  rs_members windows[RS_MAX_FRAMES];
  rs_op room[RS_MAX_MEMBERS];
  rs_rewrite best, rival;
  unsigned count = rs_find_windows(stretch, first, windows), chosen = 0, longest = 0;
  best.length = 0;
  for (unsigned i = 0; i < count && !run->status; i++) {
    longest = RS_MAX(longest, windows[i].count);
    rs_improve_window(run, copy_of(stretch, &windows[i], room), &rival);
    if (!rival.length || (best.length && !rs_saves_more(rival.saving, best.saving))) continue;
    best = rival;
    chosen = i;
  }
  stretch->ops[first].awake = run->status;
  stretch->ops[first].tries = longest < SHORTEST_EXCHANGED ? 0 : RS_EXCHANGE_TRIES;
  if (best.length) replace(run, windows[chosen], &best);
  return best.length;
}

/* The first window, from a random one on, that has a rival. */
static bool exchange_from(rs_peephole *run, unsigned first) {
  rs_stretch *stretch = run->stretch;
  rs_members windows[RS_MAX_FRAMES];
  rs_op room[RS_MAX_MEMBERS];
  unsigned count = rs_find_windows(stretch, first, windows);
  stretch->ops[first].tries--;
  for (unsigned i = 0, start = count ? rs_draw_below(run, count) : 0; i < count; i++) {
    const rs_members *window = &windows[(start + i) % count];
    if (window->count < SHORTEST_EXCHANGED) continue;
    rs_rewrite other;
    rs_exchange_window(run, copy_of(stretch, window, room), &other);
    if (!other.length) continue;
    replace(run, *window, &other);
    return true;
  }
  return false;
}

static void pass_stride(rs_peephole *run, bool exchanges) {
  rs_stretch *stretch = run->stretch;
  stretch->remaining = (rs_op_set){{0}};
  for (unsigned at = 0; at < stretch->count; at++) rs_toggle(&stretch->remaining, at);
  for (unsigned first = 0, tried = 0; first < RS_MIN(stretch->count, STRIDE); first++) {
    if (!rs_in_set(&stretch->remaining, first)) continue;
    const rs_op *op = &stretch->ops[first];
    if ((exchanges ? op->tries : op->awake) && !run->status) {
      if (!tried) rs_link_stretch(stretch, first);
      if (tried++ % FIRSTS_PER_LOOK == 0) run->status = rs_check(run->control, 0);
      if (!run->status && (exchanges ? exchange_from : improve_from)(run, first)) continue;
    }
    rs_append_op(&run->next, op);
    rs_toggle(&stretch->remaining, first);
  }
  unsigned kept = 0;
  for (unsigned at = STRIDE; at < stretch->count; at++)
    if (rs_in_set(&stretch->remaining, at)) stretch->ops[kept++] = stretch->ops[at];
  stretch->count = kept;
}

rs_status rs_peephole_sweep(rs_peephole *run, bool exchanges) {
  if (!run->stretch)
    run->stretch = calloc(1, sizeof(rs_stretch) + run->rules.width * sizeof(rs_wire_uses));
  rs_stretch *stretch = run->stretch;
  if (!stretch) return RS_NO_MEMORY;
  rs_begin_stage(run);
  for (size_t taken = 0; taken < run->now.count || stretch->count;) {
    run->control->level_done = (double)taken / (double)run->now.count;
    while (stretch->count < RS_STRETCH && taken < run->now.count)
      stretch->ops[stretch->count++] = run->now.ops[taken++];
    pass_stride(run, exchanges);
  }
  return rs_end_stage(run);
}
