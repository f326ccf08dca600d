#include "rewrite.h"

#include <stdlib.h>

#include "graph.h"
#include "replacements.h"

#define MAX_EXCHANGED 8
#define PERES_COST 4
#define UNSEEN_BIT (1 << RS_SLOTS)

typedef struct {
  int64_t by[3]; /* objective */
} cost;

/* A window in plain gates on the slots. */
typedef struct {
  rs_perm function;
  cost spelled;    /* what those gates cost on four wires */
  unsigned widest; /* the most controls that one of them really has */
  uint64_t hash;   /* of the gates, in any order */
} summary;

static void add_gate(cost *sum, unsigned controls) {
  sum->by[RS_BY_GATES]++;
  sum->by[RS_BY_QUANTUM_COST] += controls < 2 ? 1 : (INT64_C(2) << controls) - 3;
  sum->by[RS_BY_TOFFOLIS] += controls < 2 ? 0 : 2 * controls - 3;
}

/* As revsynth/circuits/costs/operation_costs.py has it. */
static cost cost_of(rs_window window) {
  cost sum = {{0}};
  for (size_t at = 0; at < window.count; at++) {
    const rs_op *op = &window.ops[at];
    if (op->kind >= RS_OP_PERES) {
      sum.by[RS_BY_GATES] += 1 + op->is_pair;
      sum.by[RS_BY_QUANTUM_COST] += PERES_COST;
      sum.by[RS_BY_TOFFOLIS]++;
      continue;
    }
    add_gate(&sum, op->size - 1);
    sum.by[RS_BY_QUANTUM_COST] += op->kind == RS_OP_SWAP ? 2 : 0;
    for (uint32_t i = 0; i < op->size; i++)
      sum.by[RS_BY_QUANTUM_COST] += rs_operands(op)[i] & RS_WIRE_NEGATED ? 2 : 0;
  }
  return sum;
}

int64_t rs_objective_of(const rs_peephole *run, rs_window window) {
  return cost_of(window).by[run->rules.objective];
}

static void look_at(const rs_peephole *run, rs_window window, uint32_t spare, rs_view *view) {
  uint32_t wires[RS_WIDEST_MEMBER + RS_SLOTS], held[RS_WIDEST_MEMBER + RS_SLOTS], count = 0;
  for (const rs_op *op = window.ops; op < window.ops + window.count; op++)
    for (uint32_t i = 0; i < op->size; i++) {
      uint32_t operand = rs_operands(op)[i], wire = rs_wire_of(operand);
      uint32_t place = rs_place_of(wire, wires, count);
      if (place == count) {
        wires[count] = wire;
        held[count++] = 0;
      }
      held[place] += rs_holds(operand);
    }
  for (uint32_t wire = 0; wire < spare; wire++)
    if (rs_place_of(wire, wires, count) == count) wires[count++] = wire;
  view->slot_count = view->unseen_count = view->unseen_with = 0;
  for (uint32_t i = 0; i < count; i++) {
    if (count > RS_SLOTS && held[i] == window.count)
      view->unseen[view->unseen_count++] = wires[i];
    else
      view->slots[view->slot_count++] = wires[i];
  }
  /* With the shared controls in sight, the table can leave them off some of the gates. */
  while (view->unseen_count && view->slot_count < RS_SLOTS && run->rules.objective != RS_BY_GATES) {
    view->unseen_with = (uint8_t)(1 << view->slot_count);
    view->slots[view->slot_count++] = view->unseen[--view->unseen_count];
  }
}

static bool has_unseen(const rs_view *view, rs_gate gate) {
  return view->unseen_count && (!view->unseen_with || gate.controls & view->unseen_with);
}

static unsigned count_controls(rs_gate gate) {
  return UINT64_C(0x4332322132212110) >> 4 * gate.controls & 15;
}

static uint64_t hash_of(rs_gate gate) { return rs_scramble(1 + gate.controls + 16 * gate.target); }

static void note_gate(summary *sum, unsigned controls, unsigned target) {
  rs_gate gate = {(uint8_t)controls, (uint8_t)target};
  sum->function = rs_then_gate(sum->function, gate);
  add_gate(&sum->spelled, count_controls(gate));
  sum->hash += hash_of(gate);
}

static void note_negations(summary *sum, unsigned negated) {
  for (; negated; negated &= negated - 1) note_gate(sum, 0, (unsigned)__builtin_ctz(negated));
}

static summary summarise(rs_window window, const rs_view *view) {
  summary sum = {.function = RS_IDENTITY};
  for (const rs_op *op = window.ops; op < window.ops + window.count; op++) {
    unsigned seen = 0, negated = 0, target = 0, before = 0; /* the last two slots */
    for (uint32_t i = 0; i < op->size; i++) {
      uint32_t operand = rs_operands(op)[i];
      uint32_t slot = rs_place_of(rs_wire_of(operand), view->slots, view->slot_count);
      if (slot == view->slot_count) continue;
      before = target;
      seen |= 1u << (target = slot);
      negated |= operand & RS_WIRE_NEGATED ? 1u << slot : 0;
    }
    unsigned controls = seen ^ 1u << target;
    note_negations(&sum, negated);
    if (op->kind == RS_OP_SWAP) note_gate(&sum, 1u << target, before);
    if (op->kind == RS_OP_INVERSE_PERES) note_gate(&sum, controls ^ 1u << before, before);
    note_gate(&sum, controls, target);
    if (op->kind == RS_OP_PERES) note_gate(&sum, controls ^ 1u << before, before);
    if (op->kind == RS_OP_SWAP) note_gate(&sum, 1u << target, before);
    note_negations(&sum, negated);
    sum.widest = RS_MAX(sum.widest, op->size - 1);
  }
  return sum;
}

static bool lies_on_graph(const rs_peephole *run, const rs_view *view, rs_gate gate) {
  uint32_t wires[RS_WIDEST_MEMBER + RS_SLOTS], count = 0;
  for (unsigned i = 0; i < view->slot_count; i++)
    if ((gate.controls | 1u << gate.target) >> i & 1) wires[count++] = view->slots[i];
  for (unsigned i = 0; i < view->unseen_count && has_unseen(view, gate); i++)
    wires[count++] = view->unseen[i];
  return rs_are_connected(&run->rules, wires, count);
}

/* False if a gate is not allowed, or flips what is really several wires. */
static bool price(const rs_peephole *run, const rs_rewrite *rewrite, unsigned widest, cost *sum) {
  const rs_view *view = &rewrite->view;
  unsigned last_controls = 0, last_wanted = 0; /* of a gate that could begin a Peres pair */
  *sum = (cost){{0}};
  for (unsigned i = 0; i < rewrite->answer.length; i++) {
    rs_gate gate = rewrite->answer.gates[i];
    bool is_wider = has_unseen(view, gate);
    unsigned controls = count_controls(gate) + (is_wider ? view->unseen_count : 0);
    if (view->unseen_with >> gate.target & 1) return false;
    if (controls > run->rules.max_controls && (controls <= 3 || controls > widest)) return false;
    if (run->rules.edges && !lies_on_graph(run, view, gate)) return false;
    add_gate(sum, controls);
    if (run->rules.library != RS_PERES_GATES) continue;
    unsigned wanted = gate.controls | is_wider * UNSEEN_BIT | (controls == 1) << gate.target;
    bool ends_pair = last_controls * controls == 2 && wanted == last_wanted;
    sum->by[RS_BY_QUANTUM_COST] -= ends_pair ? 1 + 5 - PERES_COST : 0;
    last_controls = ends_pair ? 0 : controls;
    last_wanted = wanted;
  }
  return true;
}

static int64_t most_worth_asking(const rs_peephole *run, rs_objective table, cost old, cost seen) {
  if (table == RS_BY_TOFFOLIS) return seen.by[table] - 1; /* Spelling out a tie is too slow. */
  if (table == RS_BY_QUANTUM_COST) return RS_MIN(old.by[table], seen.by[table]);
  return (run->rules.objective == RS_BY_GATES ? old : seen).by[table];
}

static void reverse(rs_answer *answer) {
  for (unsigned i = 0; i < answer->length / 2u; i++) {
    rs_gate gate = answer->gates[i];
    answer->gates[i] = answer->gates[answer->length - 1 - i];
    answer->gates[answer->length - 1 - i] = gate;
  }
}

/* Fills in all of `rewrite` but its view. */
static rs_outcome propose(rs_peephole *run, rs_window window, const summary *old,
                          rs_question question, bool backwards, rs_rewrite *rewrite) {
  const rs_view *view = &rewrite->view;
  rewrite->length = 0;
  unsigned widest = run->rules.max_controls;
  if (run->rules.library >= RS_MCT_GATES && view->unseen_count)
    widest = RS_MAX(widest, old->widest);
  unsigned outside = view->unseen_with ? 0 : view->unseen_count;
  if (widest <= outside) return (rs_outcome){.gave_up = true};
  cost before = cost_of(window), after;
  int64_t at_most = most_worth_asking(run, question.objective, before, old->spelled);
  if (at_most < 0) return (rs_outcome){0};

  question.function = backwards ? rs_invert(old->function) : old->function;
  question.at_most = (uint8_t)RS_MIN(at_most, RS_MAX_ASKED_COST);
  question.wires = (uint8_t)view->slot_count;
  /* Unseen wires may join the slots in ways that no table knows. `price` has the last word. */
  question.edges = (uint8_t)(view->unseen_count || !run->rules.edges
                                 ? rs_all_edges(view->slot_count)
                                 : rs_edges_among(&run->rules, view->slots, view->slot_count));
  question.max_controls = (uint8_t)RS_MIN(widest - outside, 3);
  rs_answer *answer = &rewrite->answer;
  rs_ask_tables(run, question, answer);
  if (backwards) reverse(answer);
  if (!answer->is_found || !price(run, rewrite, widest, &after))
    return (rs_outcome){answer->bound, answer->gave_up || answer->is_found};

  rs_objective first = run->rules.objective;
  rs_objective second = first == RS_BY_GATES ? RS_BY_QUANTUM_COST : RS_BY_GATES;
  rewrite->length = window.count;
  rewrite->saving =
      (rs_saving){before.by[first] - after.by[first], before.by[second] - after.by[second]};
  return (rs_outcome){answer->bound, false};
}

/* With NOT and CNOT alone, the fewest gates are best under every objective. */
static rs_objective own_table(const rs_peephole *run) {
  return run->rules.library == RS_LINEAR_GATES ? RS_BY_GATES : run->rules.objective;
}

static void drop_unless_cheaper(rs_rewrite *rewrite) {
  if (rewrite->length && !rs_saves_more(rewrite->saving, (rs_saving){0})) rewrite->length = 0;
}

rs_outcome rs_search_window(rs_peephole *run, rs_window window, uint32_t spare, rs_effort effort,
                            rs_rewrite *best) {
  look_at(run, window, spare, &best->view);
  summary old = summarise(window, &best->view);
  /* The fewest gates often suit other objectives too, and come quickly. */
  rs_question question = {.objective = RS_BY_GATES, .effort = effort};
  rs_outcome quick = propose(run, window, &old, question, false, best);
  drop_unless_cheaper(best);
  if ((question.objective = own_table(run)) == RS_BY_GATES) return quick;
  rs_rewrite rival;
  rival.view = best->view;
  rs_outcome own = propose(run, window, &old, question, false, &rival);
  drop_unless_cheaper(&rival);
  if (rival.length && (!best->length || rs_saves_more(rival.saving, best->saving))) *best = rival;
  return (rs_outcome){own.bound, own.gave_up || quick.gave_up};
}

/* A Fredkin gate, say, is cheaper than its plain gates, and can hide a saving before it. */
static size_t last_compound(rs_window window) {
  for (size_t at = window.count; at--;) {
    const rs_op *op = &window.ops[at];
    if (op->kind != RS_OP_NOT && !op->is_pair) return at;
    for (uint32_t i = 0; i < op->size; i++)
      if (rs_operands(op)[i] & RS_WIRE_NEGATED) return at;
  }
  return 0;
}

void rs_improve_window(rs_peephole *run, rs_window window, rs_rewrite *best) {
  do {
    bool gave_up = rs_search_window(run, window, 0, RS_FOR_WINDOW, best).gave_up;
    window.count = gave_up ? window.count - RS_MAX(1, window.count / 4) : last_compound(window);
  } while (!best->length && window.count > 1 && !run->status);
}

/* Renaming the wires, or going backwards, changes which optimum is found. */
void rs_exchange_window(rs_peephole *run, rs_window window, rs_rewrite *other) {
  window.count = RS_MIN(window.count, MAX_EXCHANGED);
  rs_view *view = &other->view;
  look_at(run, window, 0, view);
  for (unsigned last = view->slot_count - 1; last; last--) {
    unsigned drawn = rs_draw_below(run, last + 1), both = 1u << drawn ^ 1u << last;
    uint32_t wire = view->slots[drawn];
    view->slots[drawn] = view->slots[last];
    view->slots[last] = wire;
    if (view->unseen_with & both) view->unseen_with ^= (uint8_t)both;
  }
  summary old = summarise(window, view);
  rs_objective table = own_table(run) == RS_BY_TOFFOLIS ? RS_BY_GATES : own_table(run);
  rs_question question = {.objective = table, .effort = RS_FOR_WINDOW};
  propose(run, window, &old, question, rs_draw_below(run, 2), other);
  if (!other->length) return;
  uint64_t hash = 0;
  for (unsigned i = 0; i < other->answer.length; i++) hash += hash_of(other->answer.gates[i]);
  if (hash == old.hash || rs_saves_more((rs_saving){0}, other->saving)) other->length = 0;
}

static bool lift(rs_peephole *run, const rs_view *view, rs_gate gate, rs_op *op) {
  uint32_t unseen = has_unseen(view, gate) ? view->unseen_count : 0;
  uint32_t size = count_controls(gate) + unseen + 1, own[RS_OWN_OPERANDS], *wires = own, count = 0;
  if (size > RS_OWN_OPERANDS) {
    rs_wide_operands *kept = malloc(sizeof *kept + size * sizeof *wires);
    if (!kept) return false;
    kept->next = run->wide;
    wires = (run->wide = kept)->operands;
  }
  for (uint32_t i = 0; i < RS_SLOTS + unseen; i++) {
    if (i < RS_SLOTS && !(gate.controls >> i & 1)) continue;
    uint32_t wire = i < RS_SLOTS ? view->slots[i] : view->unseen[i - RS_SLOTS], at = count++;
    for (; at && wires[at - 1] > wire; at--) wires[at] = wires[at - 1];
    wires[at] = wire;
  }
  wires[count] = view->slots[gate.target];
  *op = rs_make_op(RS_OP_NOT, wires, size);
  return true;
}

void rs_append_rewritten(rs_peephole *run, rs_window window, const rs_rewrite *rewrite) {
  rs_op ops[RS_MAX_ANSWER];
  size_t count = 0;
  bool is_usable = rewrite->length;
  for (unsigned i = 0; is_usable && i < rewrite->answer.length; i++) {
    if (!(is_usable = lift(run, &rewrite->view, rewrite->answer.gates[i], &ops[count]))) {
      run->status = RS_NO_MEMORY;
      break;
    }
    ops[count].position = window.ops[RS_MIN(count, window.count - 1)].position;
    bool may_pair = run->rules.library == RS_PERES_GATES && count;
    count += !may_pair || !rs_join_peres(&ops[count - 1], &ops[count]);
  }
  if (is_usable && !rs_do_the_same(window.ops, window.count, ops, count, run->truth_tables)) {
    run->tally.is_faulty = true;
    is_usable = false;
  }
  if (!is_usable) {
    rs_append_ops(&run->next, window.ops, window.count);
    return;
  }
  rs_append_ops(&run->next, ops, count);
  run->tally.changes++;
  run->tally.gains += rs_saves_more(rewrite->saving, (rs_saving){0});
  run->tally.saved += (double)rewrite->saving.first;
}
