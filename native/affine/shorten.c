/* Finds a short circuit along a graph of cosets. A state is a member of a coset: NOTs and CNOTs
 * conjugate within it, and a Toffoli follows an edge. A sweep from each end keeps, for each level,
 * the states that take the fewest gates. The circuit goes through a state that both have. */
#include <stdlib.h>

#include "graph.h"

/* A state holds its frame, then its coset's number, and then the gates that it took. */
typedef uint64_t state;
#define GATES_SHIFT (RS_FRAME_BITS + RS_COSET_NUMBER_BITS)
#define ONE_GATE (UINT64_C(1) << GATES_SHIFT)

#define MOST_LEVELS (3 * RS_LONGEST_DESCENT + RS_TOF5_COST)
#define MOST_LINEAR_GATES 25
#define MOST_CROSSINGS 80
#define AT_ONCE 256
#define SHARE_OF_ENDS 32 /* in the width, where there are too many to take all */

typedef struct {
  state *states; /* fewest gates first */
  state *slots;  /* the same, hashed */
  size_t count;
} layer;

typedef struct {
  uint32_t coset;
  rs_fits fits;
} ending;

typedef struct {
  const rs_coset_graph *graph;
  const rs_circuit_rules *rules;
  const uint32_t *ones;
  const rs_meter *meter;
  size_t width, room, slot_count;
  rs_sbox_gate linear[MOST_LINEAR_GATES];
  unsigned linear_count;
  uint32_t allowed[RS_SBOX_WIRES]; /* for each target, a bit for each set of controls */
  ending *endings;
  size_t ending_count;
  bool ends_are_few; /* so that a sweep can start from all of them */

  /* For each way. */
  layer layers[RS_WAYS][MOST_LEVELS];
  int most_gates[RS_WAYS];
  bool was_cut[RS_WAYS];
  rs_status status[RS_WAYS];
  unsigned next_way;
} shortening;

/* One layer, while it is filled. */
typedef struct {
  shortening *job;
  unsigned way;
  layer *into;
  rs_meter *meter;
  state waiting[AT_ONCE]; /* for their slots to arrive in the cache */
  size_t waiting_count;
} filling;

static inline rs_sbox_frame frame_of(state s) { return s & ((1u << RS_FRAME_BITS) - 1); }
static inline uint32_t coset_of(state s) { return (uint32_t)(s % ONE_GATE >> RS_FRAME_BITS); }
static inline int gates_of(state s) { return (int)(s >> GATES_SHIFT); }
static inline state state_in(uint32_t coset, rs_sbox_frame frame) {
  return (state)coset << RS_FRAME_BITS | frame;
}

static inline size_t home_of(const shortening *job, state s) {
  return rs_place(rs_hash(s % ONE_GATE), job->slot_count);
}

/* Where the state is, with whatever gates, or else where it would go. */
static inline state *slot_of(const shortening *job, const layer *in, state s) {
  size_t at = home_of(job, s);
  while (in->slots[at] && (in->slots[at] ^ s) % ONE_GATE)
    at = at + 1 < job->slot_count ? at + 1 : 0;
  return &in->slots[at];
}

static inline state after_linear(state s, rs_sbox_gate gate) {
  unsigned form = gate.controls ? rs_form_of(frame_of(s), rs_lowest(gate.controls)) : RS_NEGATED;
  return s ^ (state)form << RS_FORM_BITS * gate.target;
}

typedef struct {
  rs_sbox_gate gate;
  uint32_t to;
} crossing;

/* Lists the Toffolis that follow an edge from the state, and returns how many there are. */
static inline unsigned list_crossings(const shortening *job, state s, unsigned way,
                                      crossing crossings[MOST_CROSSINGS]) {
  const rs_coset *coset = &job->graph->cosets[coset_of(s)];
  unsigned forms[RS_SBOX_WIRES], count = 0;
  uint32_t once = 0, twice = 0;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) {
    forms[wire] = rs_form_of(frame_of(s), wire);
    twice |= once & job->ones[forms[wire] % RS_NEGATED];
    once |= job->ones[forms[wire] % RS_NEGATED];
  }
  /* A gate's direction changes one wire only. */
  uint32_t usable = coset->directions[way] & ~twice;
  const rs_edge *edge = job->graph->edges + coset->first_edge[way];
  for (const rs_edge *end = edge + coset->edge_count[way]; edge < end && usable >> edge->direction;
       edge++) {
    if (!(usable >> edge->direction & 1)) continue;
    rs_sbox_gate gate = {0, 0};
    unsigned controls = 0;
    for (uint8_t wire = 0; wire < RS_SBOX_WIRES; wire++) {
      unsigned is_control = edge->control_forms >> forms[wire] & 1;
      gate.controls |= is_control << wire;
      controls += is_control;
    }
    if (controls != edge->controls) continue;
    while (!(job->ones[forms[gate.target] % RS_NEGATED] >> edge->direction & 1)) gate.target++;
    if (job->allowed[gate.target] >> gate.controls & 1 && count < MOST_CROSSINGS)
      crossings[count++] = (crossing){gate, edge->to};
  }
  return count;
}

static state after_crossing(const shortening *job, state s, crossing over) {
  const rs_coset *cosets = job->graph->cosets;
  rs_truth_tables member = rs_in_frame(&cosets[coset_of(s)].basis, frame_of(s));
  uint32_t rows = UINT32_MAX;
  for (unsigned rest = over.gate.controls; rest; rest &= rest - 1)
    rows &= member.wire[rs_lowest(rest)];
  member.wire[over.gate.target] ^= rows;
  return state_in(over.to, rs_frame_in(&cosets[over.to], &member)) | (s - s % ONE_GATE);
}

static void flush(filling *fill) {
  layer *into = fill->into;
  for (size_t at = 0; at < fill->waiting_count && into->count < fill->job->room; at++) {
    state s = fill->waiting[at], *slot = slot_of(fill->job, into, s);
    if (!*slot) *slot = into->states[into->count++] = s;
  }
  fill->waiting_count = 0;
}

static inline void offer(filling *fill, state s) {
  __builtin_prefetch(&fill->into->slots[home_of(fill->job, s)]);
  fill->waiting[fill->waiting_count++] = s;
  if (fill->waiting_count == AT_ONCE) flush(fill);
}

static inline bool has_room(filling *fill, uint64_t probes) {
  return fill->into->count < fill->job->room && rs_spend(fill->meter, probes);
}

/* Past the width, a state is kept only if a Toffoli leads on from it. */
static void add_linear_gates(filling *fill, state s) {
  const shortening *job = fill->job;
  bool keeps_all = fill->into->count < job->width;
  crossing crossings[MOST_CROSSINGS];
  for (unsigned at = 0; at < job->linear_count; at++) {
    state next = after_linear(s, job->linear[at]) + ONE_GATE;
    if (keeps_all || list_crossings(job, next, fill->way, crossings)) offer(fill, next);
  }
}

static void add_crossings(filling *fill, state s, int level) {
  const shortening *job = fill->job;
  crossing crossings[MOST_CROSSINGS];
  unsigned count = list_crossings(job, s, fill->way, crossings);
  for (unsigned at = 0; at < count; at++)
    if (job->graph->cosets[crossings[at].to].level == level)
      offer(fill, after_crossing(job, s, crossings[at]) + ONE_GATE);
}

static void add_starts(filling *fill) {
  const shortening *job = fill->job;
  for (size_t at = 0; at < job->rules->start_count; at++) {
    rs_truth_tables start = rs_truth_tables_of(&job->rules->starts[at]);
    offer(fill, state_in(0, rs_frame_in(&job->graph->cosets[0], &start)));
  }
}

static void add_ends(filling *fill) {
  const shortening *job = fill->job;
  for (const ending *end = job->endings; end < job->endings + job->ending_count; end++) {
    rs_sbox_frame frames[AT_ONCE];
    size_t count = rs_list_frames(&end->fits, AT_ONCE, frames);
    for (size_t at = 0; at < count; at++) offer(fill, state_in(end->coset, frames[at]));
    if (!job->ends_are_few && fill->into->count > job->width / SHARE_OF_ENDS) return;
  }
}

static void fill_layer(shortening *job, unsigned way, int level, rs_meter *meter) {
  layer *layers = job->layers[way], *into = &layers[level];
  filling fill = {.job = job, .way = way, .into = into, .meter = meter};
  if (way == RS_UP && !level) add_starts(&fill);
  if (way == RS_DOWN && level == job->graph->top_level) add_ends(&fill);
  flush(&fill);
  size_t next = 0, next_before[RS_CONJUGATE_KINDS] = {0};
  for (int gates = 0; gates < job->most_gates[way]; gates++) {
    for (int kind = 0; kind < RS_CONJUGATE_KINDS; kind++) {
      int earlier = way == RS_UP ? level - (2 * kind + 1) : level + (2 * kind + 1);
      if (earlier < 0 || earlier > job->graph->top_level) continue;
      if (!(job->graph->kinds >> kind & 1)) continue;
      const layer *before = &layers[earlier];
      for (size_t *at = &next_before[kind];
           *at < before->count && gates_of(before->states[*at]) == gates && has_room(&fill, 1);)
        add_crossings(&fill, before->states[(*at)++], level);
    }
    while (next < RS_MIN(into->count, job->width) && gates_of(into->states[next]) == gates &&
           has_room(&fill, job->linear_count))
      add_linear_gates(&fill, into->states[next++]);
    flush(&fill);
  }
  job->was_cut[way] |= into->count >= job->width;
}

static void sweep(void *argument, unsigned worker) {
  shortening *job = argument;
  rs_meter meter = rs_meter_for(job->meter, worker);
  int top = job->graph->top_level;
  for (unsigned way; (way = RS_FETCH_ADD(job->next_way, 1)) < RS_WAYS;) {
    for (int done = 0; done <= top && !meter.status; done++)
      fill_layer(job, way, way == RS_UP ? done : top - done, &meter);
    job->status[way] = rs_settle(&meter);
  }
}

/* Writes the gates by which a sweep came to the state, last first. */
static void trace(const shortening *job, unsigned way, state s, rs_sbox_gate *gates, int stride) {
  for (; gates_of(s); gates += stride) {
    crossing crossings[MOST_CROSSINGS];
    unsigned count = list_crossings(job, s, RS_WAYS - 1 - way, crossings);
    for (unsigned at = 0; at < job->linear_count + count; at++) {
      *gates = at < count ? crossings[at].gate : job->linear[at - count];
      state before = at < count ? after_crossing(job, s, crossings[at]) : after_linear(s, *gates);
      int level = job->graph->cosets[coset_of(before)].level;
      if (*slot_of(job, &job->layers[way][level], before) != before - ONE_GATE) continue;
      s = before - ONE_GATE;
      break;
    }
  }
}

static bool is_an_end(const shortening *job, state s) {
  /* The endings are in the order of their cosets. */
  size_t low = 0, high = job->ending_count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (job->endings[middle].coset < coset_of(s))
      low = middle + 1;
    else
      high = middle;
  }
  for (; low < job->ending_count && job->endings[low].coset == coset_of(s); low++)
    if (rs_frame_fits(&job->endings[low].fits, frame_of(s))) return true;
  return false;
}

static void meet(const shortening *job, int at_most, rs_meter *meter, rs_sbox_circuit *circuit) {
  state best[RS_WAYS] = {0};
  for (int level = 0; level <= job->graph->top_level; level++) {
    const layer *up = &job->layers[RS_UP][level], *down = &job->layers[RS_DOWN][level];
    bool may_end = !job->ends_are_few && level == job->graph->top_level;
    int fewest_left = may_end ? 0 : down->count ? gates_of(down->states[0]) : at_most + 1;
    for (size_t at = 0; at < up->count && rs_spend(meter, 1); at++) {
      state s = up->states[at];
      if (gates_of(s) + fewest_left > at_most) break;
      if (at + 16 < up->count) __builtin_prefetch(&down->slots[home_of(job, up->states[at + 16])]);
      state other = may_end && is_an_end(job, s) ? s % ONE_GATE : *slot_of(job, down, s);
      if (!other || gates_of(s) + gates_of(other) > at_most) continue;
      best[RS_UP] = s;
      best[RS_DOWN] = other;
      circuit->length = gates_of(s) + gates_of(other);
      at_most = circuit->length - 1;
    }
  }
  rs_sbox_gate *middle = circuit->gates + gates_of(best[RS_UP]);
  if (middle > circuit->gates) trace(job, RS_UP, best[RS_UP], middle - 1, -1);
  trace(job, RS_DOWN, best[RS_DOWN], middle, 1);
}

/* Returns whether a sweep can start from every state that ends a circuit. */
static bool list_endings(shortening *job) {
  size_t frame_count = 0;
  bool are_few = true;
  for (uint32_t number = 0; number < job->graph->coset_count; number++) {
    const rs_coset *coset = &job->graph->cosets[number];
    if (coset->level != job->graph->top_level) continue;
    uint32_t span[RS_FORMS];
    rs_span(&coset->basis, span);
    for (size_t at = 0; at < job->rules->end_count; at++) {
      ending end = {number, rs_fitting_forms(span, &job->rules->ends[at])};
      rs_sbox_frame frames[AT_ONCE];
      size_t count = rs_list_frames(&end.fits, are_few ? AT_ONCE : 1, frames);
      if (count) job->endings[job->ending_count++] = end;
      are_few &= count < AT_ONCE && (frame_count += count) < job->width;
    }
  }
  return are_few;
}

static bool allocate(shortening *job) {
  size_t tops = 0;
  for (size_t at = 0; at < job->graph->coset_count; at++)
    tops += job->graph->cosets[at].level == job->graph->top_level;
  if (!(job->endings = malloc(tops * job->rules->end_count * sizeof(ending)))) return false;
  for (unsigned way = 0; way < RS_WAYS; way++) {
    for (int level = 0; level <= job->graph->top_level; level++) {
      layer *one = &job->layers[way][level];
      if (!(one->states = calloc(job->room + job->slot_count, sizeof(state)))) return false;
      one->slots = one->states + job->room;
    }
  }
  return true;
}

static void run(shortening *job, int at_most, rs_meter *meter, rs_sbox_circuit *circuit) {
  for (const rs_sbox_gate *gate = job->rules->gates;
       gate < job->rules->gates + job->rules->gate_count; gate++) {
    job->allowed[gate->target] |= UINT32_C(1) << gate->controls;
    if (!(gate->controls & (gate->controls - 1)) && job->linear_count < MOST_LINEAR_GATES)
      job->linear[job->linear_count++] = *gate;
  }
  job->ends_are_few = list_endings(job);
  job->most_gates[RS_UP] = job->ends_are_few ? (at_most + 1) / 2 : at_most;
  job->most_gates[RS_DOWN] = (at_most + 1) / 2;
  rs_count_searchers(1);
  rs_share_work(RS_MIN(meter->control->threads, RS_WAYS), 100.0 * (double)job->width, sweep, job);
  rs_count_searchers(-1);
  meter->status = job->status[RS_UP] ? job->status[RS_UP] : job->status[RS_DOWN];
  meet(job, at_most, meter, circuit);
  circuit->exhaustive =
      !meter->status && !job->was_cut[RS_UP] && !(job->ends_are_few && job->was_cut[RS_DOWN]);
}

rs_status rs_shorten_along(const rs_coset_graph *graph, const rs_circuit_rules *rules, size_t width,
                           int at_most, rs_control *control, rs_sbox_circuit *circuit) {
  *circuit = (rs_sbox_circuit){.length = -1};
  rs_meter meter = rs_new_meter(control);
  if (meter.status) return meter.status;
  shortening job = {.graph = graph,
                    .rules = rules,
                    .ones = rs_all_conjugates()->ones,
                    .meter = &meter,
                    .width = width,
                    .room = 2 * width,
                    .slot_count = 3 * width};
  if (allocate(&job))
    run(&job, RS_MIN(at_most, RS_LONGEST_SBOX_CIRCUIT), &meter, circuit);
  else
    meter.status = RS_NO_MEMORY;
  free(job.endings);
  for (unsigned way = 0; way < RS_WAYS; way++)
    for (int level = 0; level <= graph->top_level; level++) free(job.layers[way][level].states);
  return rs_settle(&meter);
}
