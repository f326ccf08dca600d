/* A Toffoli gate does nothing if any one of its wires is in that wire's idle state: 0 for a
 * control, + for the target. So its spelling then leaves all wires unentangled.
 *
 * From each gate on several wires, a core grows by such gates and the one-wire gates between them.
 * Wherever it leaves its wires unentangled with 0 on its first control, each wire looks for the
 * one-wire gates before and after the core that make it idle. The whole matrix has the last word.
 */
#include <stdlib.h>

#include "amplitudes.h"

#define NONE UINT32_MAX
#define MAX_EDGE 6      /* one-wire gates before or after a core, on each wire */
#define MAX_BETWEEN 12  /* and between two of its wider gates */
#define MAX_GATES 672   /* the largest core, its last wide gate with those between, and its edges */
#define MAX_ATTEMPTS 16 /* for one core */
#define EXACT 1e-22     /* as a weight: what the rounding of floats may leave */
#define STARTS_PER_LOOK 16

static const unsigned MOST_CORE_GATES[RS_WIDEST_RECOGNISED + 1] = {0, 0, 0, 48, 128, 256, 512};
static const rs_qubit IDLE[2] = {{{1, 0}}, {{1, 1}}}; /* of a control, and of a target */

typedef struct {
  rs_toffoli_search *search;
  const uint32_t *words;
  uint32_t *start;     /* by operation, in `words` */
  uint32_t *position;  /* by operation; those of a finding all stand at its place */
  uint32_t *beside[2]; /* by word: the operation before and after on that wire */
} circuit_links;

typedef struct {
  uint32_t wire;
  uint32_t ends[2]; /* its first and last operation in the core */
  uint32_t ahead;   /* its next operation on several wires; NONE once that cannot join */
} strand;

typedef struct {
  const circuit_links *links;
  strand strands[RS_WIDEST_RECOGNISED];
  unsigned wires, count, wide_count;
  bool is_quantum;
  uint32_t operations[MAX_GATES];
  rs_small_gate gates[MAX_GATES];
} core;

/* The one-wire gates beside a core on one wire, nearest first, and how many of them belong. */
typedef struct {
  uint32_t gates[2][MAX_EDGE + 1];
  unsigned count[2];
  bool can_be[2]; /* a control, and the target */
  unsigned taken[2][2];
} edges;

static const uint32_t *operands_of(const circuit_links *links, uint32_t operation) {
  return links->words + links->start[operation] + 1;
}

static uint32_t size_of(const circuit_links *links, uint32_t operation) {
  return rs_op_size(links->words + links->start[operation]);
}

static const double *matrix_of(const circuit_links *links, uint32_t operation) {
  return links->search->matrices + 8 * (size_t)links->search->matrix_of[operation];
}

static bool is_free(const circuit_links *links, uint32_t operation) {
  return operation != NONE && links->search->matrix_of[operation] >= 0 &&
         !links->search->finding_of[operation] && size_of(links, operation) <= RS_WIDEST_RECOGNISED;
}

static bool is_single(const circuit_links *links, uint32_t operation) {
  return is_free(links, operation) && size_of(links, operation) == 1;
}

static uint32_t neighbour(const circuit_links *links, uint32_t operation, uint32_t wire,
                          bool after) {
  uint32_t word = links->start[operation] + 1;
  while (rs_wire_of(links->words[word]) != wire) word++;
  return links->beside[after][word];
}

static unsigned strand_of(const core *grown, uint32_t operand) {
  unsigned at = 0;
  while (at < grown->wires && grown->strands[at].wire != rs_wire_of(operand)) at++;
  return at;
}

static rs_qubit any_state(unsigned wire) {
  return (rs_qubit){{0.83 + 0.11 * wire, 0.31 + (0.57 - 0.07 * wire) * I}};
}

static rs_small_gate gate_of(const core *grown, uint32_t operation) {
  const uint32_t *operands = operands_of(grown->links, operation);
  uint32_t last = size_of(grown->links, operation) - 1;
  rs_small_gate gate = {matrix_of(grown->links, operation),
                        (uint8_t)(1 << strand_of(grown, operands[last])), 0, 0};
  for (uint32_t i = 0; i < last; i++) {
    uint8_t bit = (uint8_t)(1 << strand_of(grown, operands[i]));
    gate.controls |= bit;
    gate.firing |= operands[i] & RS_WIRE_NEGATED ? 0 : bit;
  }
  return gate;
}

static void add_gate(core *grown, uint32_t operation) {
  const circuit_links *links = grown->links;
  grown->is_quantum |= rs_op_kind_of(links->words + links->start[operation]) >= RS_OP_OTHER;
  grown->operations[grown->count] = operation;
  grown->gates[grown->count++] = gate_of(grown, operation);
}

/* Adds a gate on several wires, after the one-wire gates that lie between it and the core. */
static void add_wide_gate(core *grown, uint32_t operation, double complex *state) {
  const circuit_links *links = grown->links;
  unsigned known = grown->count;
  for (uint32_t i = 0; i < size_of(links, operation); i++) {
    uint32_t wire = rs_wire_of(operands_of(links, operation)[i]);
    strand *on = &grown->strands[strand_of(grown, wire)];
    if (on == grown->strands + grown->wires) {
      rs_add_qubit(state, grown->wires, grown->wires ? any_state(grown->wires) : IDLE[0]);
      *on = (strand){wire, {operation, operation}, NONE};
      grown->wires++;
    } else {
      for (uint32_t at = on->ends[1]; (at = neighbour(links, at, wire, true)) != operation;)
        add_gate(grown, at);
    }
    on->ends[1] = operation;
    on->ahead = neighbour(links, operation, wire, true);
    for (unsigned passed = 0; is_single(links, on->ahead);)
      on->ahead = ++passed > MAX_BETWEEN ? NONE : neighbour(links, on->ahead, wire, true);
  }
  add_gate(grown, operation);
  grown->wide_count++;
  rs_evolve(state, grown->wires, grown->gates + known, grown->count - known);
}

/* The earliest gate that can join a core of at most `wires` wires, or NONE. */
static uint32_t next_gate(core *grown, unsigned wires, bool *wants_more_wires) {
  for (;;) {
    uint32_t next = NONE;
    for (unsigned i = 0; i < grown->wires; i++)
      if (grown->strands[i].ahead < next) next = grown->strands[i].ahead;
    if (next == NONE) return NONE;
    bool can_join = is_free(grown->links, next);
    unsigned needed = grown->wires;
    for (uint32_t i = 0; can_join && i < size_of(grown->links, next); i++) {
      unsigned at = strand_of(grown, operands_of(grown->links, next)[i]);
      needed += at == grown->wires;
      can_join = at == grown->wires || grown->strands[at].ahead == next;
    }
    if (can_join && needed <= wires) return next;
    *wants_more_wires |= can_join;
    for (unsigned i = 0; i < grown->wires; i++)
      if (grown->strands[i].ahead == next) grown->strands[i].ahead = NONE;
  }
}

static void list_edges(const core *grown, const strand *on, edges *edge) {
  *edge = (edges){.count = {0}};
  for (unsigned side = 0; side < 2; side++) {
    uint32_t *gates = edge->gates[side];
    unsigned *count = &edge->count[side];
    gates[0] = neighbour(grown->links, on->ends[side], on->wire, side);
    for (; *count < MAX_EDGE && is_single(grown->links, gates[*count]); ++*count)
      gates[*count + 1] = neighbour(grown->links, gates[*count], on->wire, side);
  }
}

static rs_qubit through_edge(const core *grown, const edges *edge, bool after, unsigned count,
                             rs_qubit qubit) {
  for (unsigned i = 0; i < count; i++) {
    uint32_t gate = edge->gates[after][after ? i : count - 1 - i];
    qubit = rs_apply_matrix(matrix_of(grown->links, gate), qubit);
  }
  return qubit;
}

/* Whether the core leaves its wires unentangled when `wire` starts as `qubit`, `probed` as `probe`
 * and the others anyhow. */
static bool splits(const core *grown, unsigned wire, rs_qubit qubit, unsigned probed,
                   rs_qubit probe, rs_qubit *ends) {
  double complex state[RS_MOST_AMPLITUDES];
  state[0] = 1;
  for (unsigned at = 0; at < grown->wires; at++)
    rs_add_qubit(state, at, at == wire ? qubit : at == probed ? probe : any_state(at));
  rs_evolve(state, grown->wires, grown->gates, grown->count);
  return rs_split_state(state, grown->wires, ends);
}

/* Finds, for each role, gates at the wire's edges with which it idles the core, and is itself left
 * alone while `other` does so. It takes as few after the core as it can: they may belong to the
 * next Toffoli gate. `idle` holds the other wire's idling state, and receives this one's. */
static bool fit_edges(const core *grown, unsigned wire, unsigned other, rs_qubit *idle,
                      edges *edge) {
  rs_qubit ends[RS_WIDEST_RECOGNISED], probe = any_state(wire);
  bool knows_idle = wire == 0;
  list_edges(grown, &grown->strands[wire], edge);
  for (unsigned before = 0; before <= edge->count[0]; before++)
    for (unsigned role = 0; role < 2; role++) {
      rs_qubit start = through_edge(grown, edge, false, before, IDLE[role]);
      if (!knows_idle && (knows_idle = splits(grown, wire, start, NONE, start, ends)))
        idle[wire] = start;
      unsigned *taken = edge->taken[role];
      if (!knows_idle || !rs_are_parallel(start, idle[wire])) continue;
      if (edge->can_be[role] && !taken[1]) continue;
      start = through_edge(grown, edge, false, before, probe);
      if (!splits(grown, other, idle[other], wire, start, ends)) return false;
      for (unsigned after = 0; after < (edge->can_be[role] ? taken[1] : edge->count[1] + 1);
           after++)
        if (rs_are_parallel(through_edge(grown, edge, true, after, ends[wire]), probe)) {
          edge->can_be[role] = true;
          taken[0] = before;
          taken[1] = after;
        }
    }
  return edge->can_be[0] || edge->can_be[1];
}

/* Compares every entry. `target` is a wire's bit, or 0 for a Z. */
static bool equals_gate(const core *whole, unsigned target, double complex *phase) {
  unsigned all = (1u << whole->wires) - 1;
  for (unsigned input = 0; input <= all; input++) {
    double complex state[RS_MOST_AMPLITUDES];
    for (unsigned row = 0; row <= all; row++) state[row] = row == input;
    rs_evolve(state, whole->wires, whole->gates, whole->count);
    if (!input) *phase = state[0];
    bool fires = (input | target) == all;
    state[fires ? input ^ target : input] -= fires && !target ? -*phase : *phase;
    for (unsigned row = 0; row <= all; row++)
      if (!(rs_weight(state[row]) < EXACT)) return false;
  }
  return true;
}

/* The gate must come after all that precedes it on its wires, and before all that follows. */
static uint32_t place_for(const core *whole, const edges *edge, unsigned target) {
  const uint32_t *position = whole->links->position;
  for (unsigned i = 0; i < whole->count; i++) {
    uint32_t place = whole->operations[i];
    bool fits = true;
    for (unsigned wire = 0; wire < whole->wires; wire++) {
      const unsigned *taken = edge[wire].taken[wire == target];
      uint32_t before = edge[wire].gates[0][taken[0]], after = edge[wire].gates[1][taken[1]];
      fits &= before == NONE || position[before] < place;
      fits &= after == NONE || position[after] > place;
    }
    if (fits) return place;
  }
  return NONE;
}

static void add_edges(core *whole, const edges *edge, unsigned target, bool after) {
  for (unsigned wire = 0; wire < whole->wires; wire++)
    for (unsigned count = edge[wire].taken[wire == target][after], i = 0; i < count; i++)
      add_gate(whole, edge[wire].gates[after][after ? i : count - 1 - i]);
}

/* `target` is `grown->wires` for a Z. */
static bool record(const core *grown, const edges *edge, unsigned target) {
  core whole = *grown;
  whole.count = 0;
  add_edges(&whole, edge, target, false);
  for (unsigned i = 0; i < grown->count; i++) add_gate(&whole, grown->operations[i]);
  add_edges(&whole, edge, target, true);
  bool is_not = target < whole.wires;
  double complex phase;
  uint32_t place = place_for(&whole, edge, target);
  rs_toffoli_search *search = whole.links->search;
  unsigned fewest = search->keeps_quantum_cost ? (1u << whole.wires) - 3 : 3;
  if (place == NONE || whole.count < fewest) return false;
  if (!equals_gate(&whole, is_not ? 1u << target : 0, &phase)) return false;
  if (search->keeps_phase && rs_weight(phase - 1) >= EXACT) return false;

  rs_finding *finding = &search->findings[search->count++];
  *finding = (rs_finding){.place = place, .is_not = is_not, .phase = {creal(phase), cimag(phase)}};
  for (unsigned wire = 0; wire < whole.wires; wire++)
    if (wire != target) finding->wires[finding->size++] = whole.strands[wire].wire;
  if (is_not) finding->wires[finding->size++] = whole.strands[target].wire;
  for (unsigned i = 0; i < whole.count; i++) {
    search->finding_of[whole.operations[i]] = (uint32_t)search->count;
    whole.links->position[whole.operations[i]] = place;
  }
  return true;
}

static bool try_core(const core *grown) {
  edges edge[RS_WIDEST_RECOGNISED];
  rs_qubit idle[RS_WIDEST_RECOGNISED] = {IDLE[0]};
  unsigned target = grown->wires, must_be_target = 0;
  for (unsigned wire = grown->wires; wire--;) {
    if (!fit_edges(grown, wire, wire ? 0 : 1, idle, &edge[wire])) return false;
    if (edge[wire].can_be[1] && (target == grown->wires || !edge[wire].can_be[0])) target = wire;
    must_be_target += !edge[wire].can_be[0];
  }
  return must_be_target < 2 && record(grown, edge, target);
}

/* Says whether a core on more wires is worth growing. */
static bool grow(const circuit_links *links, uint32_t first, unsigned wires) {
  core grown;
  grown.links = links;
  grown.wires = grown.count = grown.wide_count = 0;
  grown.is_quantum = false;
  double complex state[RS_MOST_AMPLITUDES];
  rs_qubit qubits[RS_WIDEST_RECOGNISED];
  bool wants_more_wires = false;
  unsigned attempts = 0;
  state[0] = 1;
  for (uint32_t next = first; next != NONE; next = next_gate(&grown, wires, &wants_more_wires)) {
    if (grown.count > MOST_CORE_GATES[wires] || attempts == MAX_ATTEMPTS) break;
    /* Long stretches of classical gates are the windows' business. */
    if (!grown.is_quantum && grown.count > MAX_EDGE) break;
    add_wide_gate(&grown, next, state);
    if (grown.wires < wires || grown.wide_count < 2 || !grown.is_quantum) continue;
    if (!rs_split_state(state, wires, qubits)) continue;
    if (try_core(&grown)) return false;
    attempts++;
  }
  return wants_more_wires;
}

static void link_operations(circuit_links *links, size_t operations, uint32_t *last_on) {
  for (uint32_t operation = 0, word = 0; operation < operations; operation++) {
    links->position[operation] = operation;
    links->start[operation] = word;
    for (uint32_t size = rs_op_size(links->words + word++); size; size--, word++) {
      uint32_t *last = &last_on[2 * rs_wire_of(links->words[word])]; /* word, and operation */
      links->beside[0][word] = last[0] ? last[1] : NONE;
      links->beside[1][word] = NONE;
      if (last[0]) links->beside[1][last[0]] = operation;
      last[0] = word;
      last[1] = operation;
    }
  }
}

rs_status rs_find_toffolis(rs_words circuit, rs_toffoli_search *search, rs_control *control) {
  size_t operations;
  if (!rs_words_fit(circuit, search->width, &operations) || search->widest > RS_WIDEST_RECOGNISED)
    return RS_BAD_MODEL;
  uint32_t *room = calloc(2 * (operations + circuit.count + search->width), sizeof *room);
  if (!room) return RS_NO_MEMORY;
  uint32_t *beside = room + 2 * operations;
  circuit_links links = {
      search, circuit.words, room, room + operations, {beside, beside + circuit.count}};
  link_operations(&links, operations, beside + 2 * circuit.count);
  rs_status status = RS_OK;
  for (uint32_t first = 0; first < operations && !status; first++) {
    if (first % STARTS_PER_LOOK == 0) status = rs_check(control, 0);
    if (!is_free(&links, first) || size_of(&links, first) < 2) continue;
    unsigned wires = size_of(&links, first) < 3 ? 3 : size_of(&links, first);
    while (wires <= search->widest && grow(&links, first, wires)) wires++;
  }
  free(room);
  return status;
}
