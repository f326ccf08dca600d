#include "oracle.h"

#include <stdlib.h>

#include "four/search/search.h"
#include "graph.h"

#define REMEMBERED_GATES 49
#define FEWEST_ANSWERS (1 << 10)
#define MOST_ANSWERS (1 << 18)
#define ANSWERS_PER_OPERATION 32

/* One cache line. A later question with the same hash takes its place. */
struct rs_remembered {
  rs_perm function;
  uint32_t limits;
  uint8_t bound, length;
  bool is_found : 1, gave_up : 1;
  uint8_t gates[REMEMBERED_GATES];
};

static bool is_affine(rs_perm f) { return rs_normalize_affine(f) == RS_IDENTITY; }

/* A gate first differs from the identity on the row that has just its controls. */
static bool as_gate(rs_perm f, rs_gate *gate) {
  if (f == RS_IDENTITY) return false;
  unsigned bit = (unsigned)__builtin_ctzll(f ^ RS_IDENTITY);
  *gate = (rs_gate){.controls = (uint8_t)(bit / 4), .target = bit % 4};
  return rs_then_gate(RS_IDENTITY, *gate) == f;
}

/* A generator is one gate, or a Peres pair. Returns how many. */
static unsigned gates_of(rs_perm generator, rs_gate *gates) {
  if (as_gate(generator, gates)) return 1;
  for (uint8_t control = 0; control < 4; control++)
    for (uint8_t target = 0; target < 4; target++) {
      rs_gate cnot = {(uint8_t)(1 << control), target};
      if (control == target) continue;
      gates[1] = cnot;
      if (as_gate(rs_then_gate(generator, cnot), &gates[0])) return 2;
      gates[0] = cnot;
      if (as_gate(rs_compose(generator, rs_then_gate(RS_IDENTITY, cnot)), &gates[1])) return 2;
    }
  return 0;
}

static void spell_path(const rs_path *path, rs_answer *answer) {
  for (unsigned i = 0; i < path->length; i++) {
    if (answer->length + 2 > RS_MAX_ANSWER) return;
    answer->length += (uint8_t)gates_of(path->steps[i], answer->gates + answer->length);
  }
  answer->is_found = true;
}

/* Where affine maps are free, a path only says which Toffolis there are. */
static rs_status fill_path(rs_peephole *run, const rs_path *path, rs_question question,
                           unsigned max_controls, rs_answer *answer) {
  rs_perm chain[RS_MAX_CHAIN], frame = RS_IDENTITY;
  size_t links = 0, gate_count = 0;
  for (const rs_perm *step = path->steps; step < path->steps + path->length; step++) {
    if (is_affine(*step))
      frame = rs_compose(*step, frame);
    else if (links < RS_MAX_CHAIN)
      chain[links++] = rs_compose(rs_invert(frame), rs_compose(*step, frame));
  }
  rs_gate gates[RS_MAX_PLAIN];
  for (unsigned count = 0; count <= max_controls; count++)
    for (uint8_t target = 0; target < question.wires; target++)
      for (uint8_t controls = 0; controls < 1 << question.wires; controls++) {
        unsigned used = controls | 1u << target;
        if ((unsigned)__builtin_popcount(controls) == count && controls != used &&
            rs_first_component(question.edges, used) == used)
          gates[gate_count++] = (rs_gate){controls, target};
      }
  rs_filled filled;
  rs_pattern exact = {.mask = UINT64_MAX, .value = question.function};
  rs_status status = rs_fill_linear(gates, gate_count, chain, links, &exact, 1, RS_MAX_ANSWER,
                                    run->control, &filled);
  answer->is_found = filled.length >= 0;
  for (int i = 0; i < filled.length; i++) answer->gates[answer->length++] = filled.gates[i];
  return status;
}

static const rs_peephole_table *table_for(rs_peephole *run, rs_question question,
                                          rs_gate_library library) {
  __auto_type entry = &run->tables[question.objective][library][question.wires][question.edges];
  if (!entry->was_asked) {
    entry->was_asked = run->rules.open_table(run->rules.context, question.objective, library,
                                             question.wires, question.edges, &entry->opened);
    if (!entry->was_asked) run->status = RS_CANCELLED;
  }
  return entry->was_asked && entry->opened.table ? &entry->opened : NULL;
}

static void search_table(rs_peephole *run, rs_question question, rs_gate_library library,
                         rs_answer *answer) {
  *answer = (rs_answer){.gave_up = true};
  const rs_peephole_table *opened = run->status ? NULL : table_for(run, question, library);
  if (!opened) return;
  bool is_renamed = opened->renaming != RS_IDENTITY;
  rs_perm function = question.function;
  if (is_renamed) function = rs_conjugate(function, opened->renaming);
  rs_found found;
  rs_control *control = run->control;
  uint64_t own_budget = control->probe_budget;
  control->probe_budget = RS_MIN(own_budget, opened->probes[question.effort]);
  rs_status status = rs_search(opened->table, &function, 1, question.at_most, control, &found);
  control->probe_budget = own_budget;
  if (status != RS_OVER_BUDGET) run->status = status;
  if (status && status != RS_OVER_BUDGET && status != RS_TIMED_OUT) return;
  answer->bound = RS_MIN(found.lower_bound, question.at_most + 1);
  for (unsigned i = 0; is_renamed && i < found.path.length; i++)
    found.path.steps[i] = rs_conjugate(found.path.steps[i], rs_invert(opened->renaming));
  if (found.cost >= 0 && !opened->table->gates.model.free_affine)
    spell_path(&found.path, answer);
  else if (found.cost >= 0 && !run->status)
    run->status = fill_path(run, &found.path, question, RS_MIN(library, RS_MCT_GATES), answer);
  answer->gave_up = !answer->is_found && (status || found.cost >= 0);
}

static bool keeps_limits(const rs_answer *answer, rs_question question) {
  for (unsigned i = 0; i < answer->length && answer->is_found; i++) {
    rs_gate gate = answer->gates[i];
    if (__builtin_popcount(gate.controls) > question.max_controls) return false;
    if ((gate.controls | 1 << gate.target) >> question.wires) return false;
  }
  return true;
}

/* The user's library on four wires comes first, since its table is the likeliest to be deep. Its
 * circuit often happens to keep within narrower limits, and its bound always holds for them.
 * But on a graph that lacks an edge, the circuit of a table without a graph seldom fits. */
static void solve_connected(rs_peephole *run, rs_question question, rs_answer *answer) {
  unsigned controls = question.max_controls;
  if ((controls < 2 && !is_affine(question.function)) ||
      (controls < 3 && rs_is_odd(question.function))) {
    *answer = (rs_answer){.gave_up = true};
    return;
  }
  rs_gate_library library = run->rules.library;
  rs_question broad = question;
  if (question.edges == rs_all_edges(question.wires)) {
    broad.wires = 4;
    broad.edges = (uint8_t)rs_all_edges(4);
  }
  search_table(run, broad, library, answer);
  if (keeps_limits(answer, question)) return;
  int broad_bound = answer->bound;
  bool only_wires_limit = controls >= RS_MIN(question.wires - 1u, 3u);
  search_table(run, question, only_wires_limit ? library : (rs_gate_library)controls, answer);
  /* The narrower libraries know no Peres pairs, so their bounds are too high beside those. */
  if (answer->bound < broad_bound || (library == RS_PERES_GATES && !only_wires_limit))
    answer->bound = broad_bound;
}

/* Bit i goes to the place of the i-th bit of `places`. */
static unsigned spread(unsigned bits, unsigned places) {
  unsigned moved = 0;
  for (; places; places &= places - 1, bits >>= 1) moved |= bits & 1 ? places & -places : 0;
  return moved;
}

/* What `f` does to the wires with these bits, which no other wire affects, as its first wires. */
static rs_perm part_of(rs_perm f, unsigned wires) {
  unsigned rows = 1u << __builtin_popcount(wires);
  rs_perm part = 0;
  for (unsigned x = 0; x < 16; x++) {
    unsigned y = 0;
    while (spread(y, wires) != (rs_apply(f, spread(x, wires)) & wires)) y++;
    part |= (rs_perm)(y | (x & -rows)) << 4 * x;
  }
  return part;
}

/* No gate joins two components of the graph, so their least costs add up. */
static void work_out(rs_peephole *run, rs_question question, rs_answer *answer) {
  unsigned left = (1u << question.wires) - 1;
  if (rs_first_component(question.edges, left) == left) {
    solve_connected(run, question, answer);
    return;
  }
  *answer = (rs_answer){.is_found = true};
  while (left && answer->is_found && answer->bound <= question.at_most) {
    unsigned wires = rs_first_component(question.edges, left);
    left ^= wires;
    rs_question own = question;
    own.function = part_of(question.function, wires);
    own.at_most -= (uint8_t)answer->bound;
    own.wires = (uint8_t)__builtin_popcount(wires);
    own.edges = (uint8_t)rs_edges_within(question.edges, wires);
    rs_answer part;
    solve_connected(run, own, &part);
    answer->bound += part.bound;
    answer->is_found = part.is_found && answer->length + part.length <= RS_MAX_ANSWER;
    answer->gave_up = part.gave_up || answer->is_found != part.is_found;
    for (unsigned i = 0; i < part.length && answer->is_found; i++)
      answer->gates[answer->length++] =
          (rs_gate){(uint8_t)spread(part.gates[i].controls, wires),
                    (uint8_t)__builtin_ctz(spread(1u << part.gates[i].target, wires))};
  }
  answer->is_found &= !left;
}

static bool make_room(rs_peephole *run) {
  size_t count = FEWEST_ANSWERS;
  while (count < MOST_ANSWERS && count < ANSWERS_PER_OPERATION * run->operations) count *= 2;
  run->answer_mask = count - 1;
  return (run->answers = calloc(count, sizeof *run->answers));
}

void rs_ask_tables(rs_peephole *run, rs_question question, rs_answer *answer) {
  if (!run->answers && !make_room(run)) {
    run->status = RS_NO_MEMORY;
    *answer = (rs_answer){.gave_up = true};
    return;
  }
  uint32_t limits = question.at_most | question.objective << 8 | question.wires << 12 |
                    question.max_controls << 16 | question.effort << 20 | question.edges << 24;
  uint64_t hash = rs_scramble(question.function + rs_scramble(limits));
  struct rs_remembered *known = &run->answers[hash & run->answer_mask];
  if (known->function == question.function && known->limits == limits) {
    answer->bound = known->bound;
    answer->is_found = known->is_found;
    answer->gave_up = known->gave_up;
    answer->length = known->length;
    for (unsigned i = 0; i < known->length; i++)
      answer->gates[i] = (rs_gate){known->gates[i] & 15, known->gates[i] >> 4};
    return;
  }
  work_out(run, question, answer);
  if (run->status || answer->length > REMEMBERED_GATES) return;
  *known = (struct rs_remembered){
      question.function, limits, (uint8_t)answer->bound, answer->length, answer->is_found,
      answer->gave_up,   {0}};
  for (unsigned i = 0; i < answer->length; i++)
    known->gates[i] = (uint8_t)(answer->gates[i].controls | answer->gates[i].target << 4);
}
