/* A circuit on its way onto the graph, and where its wires are. */
#pragma once

#include "architecture.h"
#include "table/filter.h"

typedef struct {
  const rs_graph *graph;
  rs_controlled_pauli *routed;
  size_t count, room; /* steps past the room are only counted */
  uint16_t node_of[RS_MOST_NODES], wire_at[RS_MOST_NODES];
  uint16_t homes[RS_MOST_NODES]; /* of each wire */
  uint64_t chance;
} rs_router;

/* bridges.c. Takes the first step, and those that can share its bridge, without moving a wire. They
 * are brought to the front. Returns their number. */
size_t rs_bridge(rs_router *job, rs_controlled_pauli *steps, size_t count);

/* token_swapping.c */
void rs_take_wires_home(rs_router *job);

static inline unsigned rs_router_draw(rs_router *job, unsigned choices) {
  return (unsigned)rs_place(rs_hash(++job->chance), choices);
}

static inline void rs_emit_step(rs_router *job, unsigned a, unsigned b, uint8_t p, uint8_t q) {
  if (job->count < job->room)
    job->routed[job->count] = (rs_controlled_pauli){(uint16_t)a, (uint16_t)b, p, q};
  job->count++;
}

static inline void rs_exchange_wires(rs_router *job, unsigned a, unsigned b) {
  uint16_t first = job->wire_at[a], second = job->wire_at[b];
  job->wire_at[job->node_of[first] = (uint16_t)b] = first;
  job->wire_at[job->node_of[second] = (uint16_t)a] = second;
}

static inline void rs_emit_swap(rs_router *job, unsigned a, unsigned b) {
  rs_emit_step(job, a, b, RS_PAULI_Z, RS_PAULI_X);
  rs_emit_step(job, a, b, RS_PAULI_X, RS_PAULI_Z);
  rs_emit_step(job, a, b, RS_PAULI_Z, RS_PAULI_X);
  rs_exchange_wires(job, a, b);
}

/* Any neighbour that is nearer to the goal. */
static inline unsigned rs_towards(rs_router *job, unsigned node, unsigned goal) {
  unsigned chosen = node, seen = 0;
  RS_FOR_NEIGHBOURS(other, job->graph, node) {
    if (rs_distance(job->graph, other, goal) < rs_distance(job->graph, node, goal) &&
        !rs_router_draw(job, ++seen))
      chosen = other;
  }
  return chosen;
}

/* One that anticommutes with it, and makes a CNOT with it if any does. */
static inline uint8_t rs_other_pauli(uint8_t pauli) {
  return pauli == RS_PAULI_Z ? RS_PAULI_X : RS_PAULI_Z;
}

/* `met` has a bit for each Pauli that some steps have on each wire. */
static inline bool rs_commutes_with(const uint8_t *met, rs_controlled_pauli step) {
  return !((met[step.a] & ~(1u << step.p)) | (met[step.b] & ~(1u << step.q)));
}

static inline void rs_meet_step(uint8_t *met, rs_controlled_pauli step) {
  met[step.a] |= (uint8_t)(1 << step.p);
  met[step.b] |= (uint8_t)(1 << step.q);
}

static inline void rs_bring_forward(rs_controlled_pauli *steps, size_t from, size_t to) {
  rs_controlled_pauli step = steps[from];
  memmove(steps + to + 1, steps + to, (from - to) * sizeof step);
  steps[to] = step;
}
