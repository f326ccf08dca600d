/* Routes a circuit whose steps ignore the graph. A step between distant qubits either brings them
 * together by swaps, which look ahead as SABRE's do, or reaches across by a bridge. Token swapping
 * then takes the outputs home. */
#include "architecture.h"
#include "table/filter.h"

#define HORIZON 48 /* steps that are looked at, to be taken early or to judge a swap */

typedef struct {
  const rs_graph *graph;
  rs_controlled_pauli *routed;
  size_t count, room;
  uint16_t node_of[RS_MOST_NODES], wire_at[RS_MOST_NODES];
  uint16_t homes[RS_MOST_NODES]; /* of each wire */
  uint64_t chance;
} router;

static unsigned draw(router *job, unsigned choices) {
  return (unsigned)rs_place(rs_hash(++job->chance), choices);
}

static void emit(router *job, unsigned a, unsigned b, uint8_t p, uint8_t q) {
  if (job->count < job->room)
    job->routed[job->count] = (rs_controlled_pauli){(uint16_t)a, (uint16_t)b, p, q};
  job->count++;
}

static void exchange(router *job, unsigned a, unsigned b) {
  uint16_t first = job->wire_at[a], second = job->wire_at[b];
  job->wire_at[job->node_of[first] = (uint16_t)b] = first;
  job->wire_at[job->node_of[second] = (uint16_t)a] = second;
}

static void swap(router *job, unsigned a, unsigned b) {
  emit(job, a, b, RS_PAULI_Z, RS_PAULI_X);
  emit(job, a, b, RS_PAULI_X, RS_PAULI_Z);
  emit(job, a, b, RS_PAULI_Z, RS_PAULI_X);
  exchange(job, a, b);
}

/* Any neighbour that is nearer to the goal. */
static unsigned towards(router *job, unsigned node, unsigned goal) {
  unsigned chosen = node, seen = 0;
  RS_FOR_NEIGHBOURS(other, job->graph, node) {
    if (rs_distance(job->graph, other, goal) < rs_distance(job->graph, node, goal) &&
        !draw(job, ++seen))
      chosen = other;
  }
  return chosen;
}

/* Over d edges it takes 4d - 4 steps: a ladder of CNOTs up the path and down again adds every qubit
 * to the last, and a second one takes away all but the first. */
static void bridge(router *job, unsigned a, unsigned b, uint8_t p, uint8_t q) {
  uint8_t path[RS_MOST_NODES] = {(uint8_t)a};
  unsigned length = rs_distance(job->graph, a, b);
  for (unsigned at = 0; at < length; at++) path[at + 1] = (uint8_t)towards(job, path[at], b);
  for (unsigned first = 0; first < RS_MIN(2, length); first++)
    for (unsigned turn = first; turn < 2 * length - 1 - first; turn++) {
      unsigned at = RS_MIN(turn, 2 * length - 2 - turn);
      emit(job, path[at], path[at + 1], at ? RS_PAULI_Z : p, at + 1 < length ? RS_PAULI_X : q);
    }
}

static unsigned span(const router *job, rs_controlled_pauli step) {
  return rs_distance(job->graph, job->node_of[step.a], job->node_of[step.b]);
}

/* Moves the step of least span to the front, of those that commute with all before them. */
static void bring_nearest_forward(const router *job, rs_controlled_pauli *steps, size_t count) {
  uint8_t met[RS_MOST_NODES] = {0};
  size_t best = 0;
  for (size_t at = 0; at < count && span(job, steps[best]) > 1; at++) {
    rs_controlled_pauli step = steps[at];
    unsigned others = (met[step.a] |= (uint8_t)(1 << step.p)) & ~(1u << step.p);
    others |= (met[step.b] |= (uint8_t)(1 << step.q)) & ~(1u << step.q);
    if (!others && span(job, step) < span(job, steps[best])) best = at;
  }
  rs_controlled_pauli nearest = steps[best];
  memmove(steps + 1, steps, best * sizeof *steps);
  steps[0] = nearest;
}

/* The spans to come, of which each counts less the more steps its qubits have before it. */
static unsigned outlook(const router *job, const rs_controlled_pauli *steps, size_t count) {
  uint8_t layers[RS_MOST_NODES] = {0};
  unsigned sum = 0;
  for (size_t at = 0; at < count; at++) {
    unsigned layer = RS_MAX(layers[steps[at].a], layers[steps[at].b]) + 1u;
    layers[steps[at].a] = layers[steps[at].b] = (uint8_t)layer;
    sum += span(job, steps[at]) * (1024 / (layer * layer + 3));
  }
  return sum;
}

/* Swaps one qubit of the first step an edge nearer to the other. */
static void approach(router *job, const rs_controlled_pauli *steps, size_t count, bool go_home) {
  unsigned ends[2] = {job->node_of[steps->a], job->node_of[steps->b]};
  unsigned least = UINT32_MAX, from = 0, to = 0;
  for (unsigned end = 0; end < 2; end++) {
    unsigned node = ends[end], goal = ends[!end];
    RS_FOR_NEIGHBOURS(other, job->graph, node) {
      if (rs_distance(job->graph, other, goal) >= rs_distance(job->graph, node, goal)) continue;
      unsigned price = 1024 + draw(job, 96);
      for (int sign = -1; sign <= 1; sign += 2) {
        if (sign > 0) exchange(job, node, other);
        unsigned astray = rs_distance(job->graph, node, job->homes[job->wire_at[node]]) +
                          rs_distance(job->graph, other, job->homes[job->wire_at[other]]);
        price += (unsigned)(sign * 64 * go_home) * astray;
      }
      price += outlook(job, steps, count);
      exchange(job, node, other);
      if (price < least) least = price, from = node, to = other;
    }
  }
  swap(job, from, to);
}

static int way_home(const router *job, unsigned node, unsigned from) {
  return (int)rs_distance(job->graph, from, job->homes[job->wire_at[node]]);
}

/* A swap that shortens the ways home, or else evens them out. False if there is none. */
static bool swap_homewards(router *job) {
  int64_t least = 0;
  unsigned from = 0, to = 0;
  for (unsigned a = 0; a < job->graph->nodes; a++) {
    int way_a = way_home(job, a, a);
    if (!way_a) continue;
    RS_FOR_NEIGHBOURS(b, job->graph, a) {
      int way_b = way_home(job, b, b), new_a = way_home(job, a, b), new_b = way_home(job, b, a);
      int64_t change = new_a + new_b - way_a - way_b;
      if (new_a >= way_a) continue;
      change = change * 4096 + new_a * new_a + new_b * new_b - way_a * way_a - way_b * way_b;
      if (change < 0 && (change = 4 * change - draw(job, 24)) < least)
        least = change, from = a, to = b;
    }
  }
  if (least) swap(job, from, to);
  return least;
}

/* Where no swap helps, following the wires' wishes leads into a cycle, which is turned by one place
 * (Miltzow and others, 2016). False if all are home. */
static bool turn_cycle(router *job) {
  uint16_t walk[RS_MOST_NODES], place[RS_MOST_NODES] = {0};
  unsigned node = 0, length = 0;
  while (node < job->graph->nodes && !way_home(job, node, node)) node++;
  if (node == job->graph->nodes) return false;
  for (; !place[node]; node = towards(job, node, job->homes[job->wire_at[node]])) {
    walk[length++] = (uint16_t)node;
    place[node] = (uint16_t)length;
  }
  while (--length >= place[node]) swap(job, walk[length - 1], walk[length]);
  return true;
}

rs_status rs_route(const rs_graph *graph, rs_controlled_pauli *steps, size_t count,
                   rs_routing_plan plan, rs_control *control, rs_controlled_pauli *routed,
                   size_t *routed_count, uint16_t *output_wires) {
  router job = {graph, routed, .room = *routed_count, .chance = rs_hash(plan.seed)};
  for (uint16_t node = 0; node < graph->nodes; node++)
    job.node_of[node] = job.wire_at[node] = job.homes[output_wires[node]] = node;
  for (size_t done = 0; done < count && job.count <= job.room; done++) {
    if (done % 256 == 0 && rs_check(control, 0) == RS_CANCELLED) return RS_CANCELLED;
    rs_controlled_pauli *step = steps + done;
    size_t ahead = RS_MIN(count - done, HORIZON);
    if (!plan.bridges) bring_nearest_forward(&job, step, ahead);
    while (!plan.bridges && span(&job, *step) > 1) approach(&job, step, ahead, !plan.relabels);
    /* From its control, so that a CNOT's bridge holds only CNOTs. */
    if (step->p == RS_PAULI_X) *step = (rs_controlled_pauli){step->b, step->a, step->q, step->p};
    bridge(&job, job.node_of[step->a], job.node_of[step->b], step->p, step->q);
  }
  while (!plan.relabels && job.count <= job.room && (swap_homewards(&job) || turn_cycle(&job))) {
  }
  for (unsigned i = 0; i < graph->nodes; i++) output_wires[i] = job.node_of[output_wires[i]];
  *routed_count = job.count;
  return job.count > job.room ? RS_OVER_BUDGET : RS_OK;
}
