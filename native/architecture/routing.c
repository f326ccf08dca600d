/* Routes a circuit whose steps ignore the graph. A step between distant qubits either brings them
 * together by swaps, which look ahead as SABRE's do, or by half swaps that are undone afterwards,
 * or it reaches across by a bridge. Token swapping then takes the outputs home. */
#include "router.h"

#define HORIZON 64 /* steps that are looked at, to be taken early or to judge a swap */
#define READY_WEIGHT 256
#define HOME_WEIGHT 64
#define NOISE 48
#define LONGEST_LAYER 1024

/* The steps to come, as a list for each wire. Step i has the ends 2i + 1 and 2i + 2. */
typedef struct {
  uint8_t first_end[RS_MOST_NODES], next_end[2 * HORIZON + 1];
  uint16_t partners[2 * HORIZON + 1], weights[2 * HORIZON + 1];
  uint8_t ready[HORIZON]; /* those that commute with all before them */
  unsigned ready_count;
} outlook;

static unsigned span(const rs_router *job, rs_controlled_pauli step) {
  return rs_distance(job->graph, job->node_of[step.a], job->node_of[step.b]);
}

/* A step counts for less, the more its wires have before it. */
static outlook look_ahead(const rs_controlled_pauli *steps, size_t count) {
  outlook ahead = {.ready_count = 0};
  uint8_t met[RS_MOST_NODES] = {0}, layers[RS_MOST_NODES] = {0}, end = 0;
  for (uint8_t at = 0; at < count; at++) {
    uint16_t wires[2] = {steps[at].a, steps[at].b};
    if (rs_commutes_with(met, steps[at])) ahead.ready[ahead.ready_count++] = at;
    rs_meet_step(met, steps[at]);
    unsigned layer = RS_MAX(layers[wires[0]], layers[wires[1]]) + 1u;
    for (unsigned side = 0; side < 2; side++) {
      layers[wires[side]] = (uint8_t)layer;
      ahead.partners[++end] = wires[!side];
      ahead.weights[end] = (uint16_t)(4 * READY_WEIGHT / (layer * layer + 3));
      ahead.next_end[end] = ahead.first_end[wires[side]];
      ahead.first_end[wires[side]] = end;
    }
  }
  return ahead;
}

/* What it adds to the weighted spans if the wire on one node moves to the next. */
static int price_of_move(const rs_router *job, const outlook *ahead, unsigned from, unsigned to,
                         bool goes_home) {
  const uint8_t *before = job->graph->distances + from * job->graph->nodes;
  const uint8_t *after = job->graph->distances + to * job->graph->nodes;
  unsigned wire = job->wire_at[from];
  int price = goes_home * HOME_WEIGHT * (after[job->homes[wire]] - before[job->homes[wire]]);
  for (unsigned end = ahead->first_end[wire]; end; end = ahead->next_end[end]) {
    unsigned goal = job->node_of[ahead->partners[end]];
    if (goal != to) price += ahead->weights[end] * (after[goal] - before[goal]);
  }
  return price;
}

typedef struct {
  int price;
  unsigned from, to;
} swap;

/* The best that brings the step's qubits nearer to each other. */
static swap best_swap(rs_router *job, const outlook *ahead, rs_controlled_pauli step,
                      bool goes_home) {
  unsigned ends[2] = {job->node_of[step.a], job->node_of[step.b]};
  swap best = {INT32_MAX, 0, 0};
  for (unsigned end = 0; end < 2; end++) {
    unsigned node = ends[end], goal = ends[!end];
    RS_FOR_NEIGHBOURS(other, job->graph, node) {
      if (rs_distance(job->graph, other, goal) >= rs_distance(job->graph, node, goal)) continue;
      int price = price_of_move(job, ahead, node, other, goes_home) +
                  price_of_move(job, ahead, other, node, goes_home) +
                  (int)rs_router_draw(job, NOISE);
      if (price < best.price) best = (swap){price, node, other};
    }
  }
  return best;
}

/* Two steps make a swap after a step with any Paulis we like. Those that the layer has on these
 * wires make it commute with the layer, so that undoing the two later takes it away again. */
static void half_swap(rs_router *job, unsigned a, unsigned b, bool linear, uint8_t *layer) {
  uint8_t *on_a = &layer[job->wire_at[a]], *on_b = &layer[job->wire_at[b]];
  uint8_t p = *on_a, q = *on_b ? *on_b : rs_other_pauli(p); /* a's wire is one of the layer's */
  if (linear && p == q) {
    rs_emit_swap(job, a, b);
    return;
  }
  rs_emit_step(job, a, b, rs_other_pauli(p), rs_other_pauli(q));
  rs_emit_step(job, a, b, p, q);
  rs_exchange_wires(job, a, b);
  *on_a = rs_other_pauli(q);
  if (*on_b) *on_b = rs_other_pauli(p);
}

/* Swaps until a ready step lies on an edge, and takes it. The nearest is served, unless a swap for
 * another does `margin` better. Such swaps lower the weighted spans and the others the least span,
 * so a limit on the first kind makes it end. */
static void swap_and_take(rs_router *job, rs_controlled_pauli *steps, size_t count,
                          rs_routing_plan plan, uint8_t *layer) {
  int margin = (int)(plan.seed % 4) * READY_WEIGHT / 4;
  bool goes_home = !plan.relabels && !layer;
  outlook ahead = look_ahead(steps, RS_MIN(count, HORIZON));
  for (unsigned for_others = 0;;) {
    unsigned nearest = 0;
    for (unsigned at = 1; at < ahead.ready_count; at++)
      if (span(job, steps[ahead.ready[at]]) < span(job, steps[nearest])) nearest = ahead.ready[at];
    rs_controlled_pauli step = steps[nearest];
    if (span(job, step) == 1) {
      rs_bring_forward(steps, nearest, 0);
      if (layer) step.p = layer[step.a], step.q = layer[step.b];
      rs_emit_step(job, job->node_of[step.a], job->node_of[step.b], step.p, step.q);
      return;
    }
    swap own = best_swap(job, &ahead, step, goes_home), best = own;
    best.price = RS_MIN(own.price, 0) - margin;
    for (unsigned at = 0; at < ahead.ready_count && for_others < RS_MOST_NODES; at++) {
      swap other = best_swap(job, &ahead, steps[ahead.ready[at]], goes_home);
      if (other.price < best.price) best = other;
    }
    for_others += best.from != own.from || best.to != own.to;
    if (layer)
      half_swap(job, best.from, best.to, plan.linear, layer);
    else
      rs_emit_swap(job, best.from, best.to);
  }
}

static void reset_wires(rs_router *job) {
  for (uint16_t node = 0; node < job->graph->nodes; node++)
    job->node_of[node] = job->wire_at[node] = node;
}

/* Takes a layer of steps that all commute, and returns their number. No wire has moved at the end.
 */
static size_t take_layer(rs_router *job, rs_controlled_pauli *steps, size_t count,
                         rs_routing_plan plan) {
  uint8_t met[RS_MOST_NODES] = {0}, layer[RS_MOST_NODES] = {0};
  size_t size = 0, start = job->count, places[LONGEST_LAYER];
  for (size_t at = 0; at < RS_MIN(count, LONGEST_LAYER); at++) {
    rs_controlled_pauli step = steps[at];
    if (rs_commutes_with(met, step)) {
      layer[step.a] = step.p, layer[step.b] = step.q;
      rs_bring_forward(steps, at, size++);
    }
    rs_meet_step(met, step);
  }
  for (size_t at = 0; at < size && job->count <= job->room; at++) {
    swap_and_take(job, steps + at, size - at, plan, layer);
    places[at] = job->count - 1;
  }
  for (size_t at = job->count, left = size; at-- > start && job->count <= job->room;) {
    rs_controlled_pauli step = job->routed[at];
    if (left && places[left - 1] == at)
      left--;
    else
      rs_emit_step(job, step.a, step.b, step.p, step.q);
  }
  reset_wires(job);
  return size;
}

rs_status rs_route(const rs_graph *graph, rs_controlled_pauli *steps, size_t count,
                   rs_routing_plan plan, rs_control *control, rs_controlled_pauli *routed,
                   size_t *routed_count, uint16_t *output_wires) {
  rs_router job = {graph, routed, .room = *routed_count, .chance = rs_hash(plan.seed)};
  reset_wires(&job);
  for (uint16_t node = 0; node < graph->nodes; node++) job.homes[output_wires[node]] = node;
  for (size_t done = 0, turn = 0; done < count && job.count <= job.room; turn++) {
    if (turn % 64 == 0 && rs_check(control, 0) == RS_CANCELLED) return RS_CANCELLED;
    if (plan.way == RS_BY_BRIDGES) {
      done += rs_bridge(&job, steps + done, count - done);
    } else if (plan.way == RS_BY_HALF_SWAPS) {
      done += take_layer(&job, steps + done, count - done, plan);
    } else {
      swap_and_take(&job, steps + done, count - done, plan, NULL);
      done++;
    }
  }
  if (!plan.relabels) rs_take_wires_home(&job);
  for (unsigned i = 0; i < graph->nodes; i++) output_wires[i] = job.node_of[output_wires[i]];
  *routed_count = job.count;
  return job.count > job.room ? RS_OVER_BUDGET : rs_check(control, 0);
}
