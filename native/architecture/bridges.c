/* Steps between distant qubits that leave those in between as they were. Wire i is on node i. */
#include "router.h"

#define HORIZON 512 /* steps among which others are sought that share a control */

/* Steps with one Pauli on one qubit, the hub, and any on other qubits: a controlled Pauli string.
 */
typedef struct {
  uint16_t hub;
  uint8_t control, paulis[RS_MOST_NODES];
  rs_nodes nodes;
  unsigned count, by_paths;
  uint16_t places[RS_MOST_NODES];
} fan;

/* Over d edges it takes 4d - 4 steps: a ladder of CNOTs up the path and down again adds every qubit
 * to the last, and a second one takes away all but the first. */
static void along_path(rs_router *job, unsigned a, unsigned b, uint8_t p, uint8_t q) {
  /* From its control, so that a CNOT's bridge holds only CNOTs. */
  if (p == RS_PAULI_X && q != p) {
    along_path(job, b, a, q, p);
    return;
  }
  uint8_t path[RS_MOST_NODES] = {(uint8_t)a};
  unsigned length = rs_distance(job->graph, a, b);
  for (unsigned at = 0; at < length; at++) path[at + 1] = (uint8_t)rs_towards(job, path[at], b);
  for (unsigned first = 0; first < RS_MIN(2, length); first++)
    for (unsigned turn = first; turn < 2 * length - 1 - first; turn++) {
      unsigned at = RS_MIN(turn, 2 * length - 2 - turn);
      rs_emit_step(job, path[at], path[at + 1], at ? RS_PAULI_Z : p,
                   at + 1 < length ? RS_PAULI_X : q);
    }
}

static fan fan_around(const rs_graph *graph, const rs_controlled_pauli *steps, size_t count,
                      uint16_t hub, uint8_t control) {
  fan found = {.hub = hub, .control = control};
  uint8_t met[RS_MOST_NODES] = {0};
  rs_add_node(&found.nodes, hub);
  for (uint16_t at = 0; at < count && !(met[hub] & ~(1u << control)); at++) {
    rs_controlled_pauli step = steps[at];
    if (step.b == hub) step = (rs_controlled_pauli){step.b, step.a, step.q, step.p};
    if (step.a != hub || step.p != control || found.paulis[step.b] ||
        !rs_commutes_with(met, step)) {
      rs_meet_step(met, step);
      continue;
    }
    found.paulis[step.b] = step.q;
    found.places[found.count++] = at;
    found.by_paths += RS_MAX(1, 4 * rs_distance(graph, hub, step.b) - 4);
    rs_add_node(&found.nodes, step.b);
  }
  return found;
}

/* Clears the string along a Steiner tree onto the hub's neighbours, takes the steps there, and
 * undoes the clearing. Returns how many steps that saves beside a path for each. */
static int along_tree(rs_router *job, fan string, bool emits) {
  rs_nodes all, tree;
  rs_tree_order order;
  memset(&all, 0xFF, sizeof all);
  rs_steiner_tree(job->graph, &all, &string.nodes, &tree);
  rs_order_tree(job->graph, &tree, string.hub, &order);
  rs_controlled_pauli steps[2 * RS_MOST_NODES];
  unsigned count = 0, clearing = 0;
  for (unsigned at = order.size; --at;) {
    uint16_t node = order.nodes[at], parent = order.parents[node];
    uint8_t pauli = string.paulis[node], *above = &string.paulis[parent];
    if (!pauli) continue;
    if (parent == string.hub) { /* These come last. */
      steps[count++] = (rs_controlled_pauli){parent, node, string.control, pauli};
      continue;
    }
    if (!*above)
      steps[count++] = (rs_controlled_pauli){parent, node, *above = pauli, rs_other_pauli(pauli)};
    steps[count++] = (rs_controlled_pauli){node, parent, pauli, rs_other_pauli(*above)};
    clearing = count;
  }
  for (unsigned at = 0; emits && at < count + clearing; at++) {
    rs_controlled_pauli step = steps[at < count ? at : count + clearing - 1 - at];
    rs_emit_step(job, step.a, step.b, step.p, step.q);
  }
  return (int)string.by_paths - (int)(count + clearing);
}

size_t rs_bridge(rs_router *job, rs_controlled_pauli *steps, size_t count) {
  rs_controlled_pauli first = steps[0];
  fan fans[2] = {fan_around(job->graph, steps, RS_MIN(count, HORIZON), first.a, first.p),
                 fan_around(job->graph, steps, RS_MIN(count, HORIZON), first.b, first.q)};
  int savings[2];
  for (unsigned end = 0; end < 2; end++)
    savings[end] = fans[end].by_paths > fans[end].count + 3 ? along_tree(job, fans[end], false) : 0;
  const fan *best = &fans[savings[1] > savings[0]];
  if (RS_MAX(savings[0], savings[1]) > 0) {
    along_tree(job, *best, true);
    for (unsigned at = 0; at < best->count; at++) rs_bring_forward(steps, best->places[at], at);
    return best->count;
  }
  along_path(job, first.a, first.b, first.p, first.q);
  return 1;
}
