/* Beam search. States are kept by the total price of their gates, the best-scored at each price,
 * so prices never have to be weighed against scores. */
#include <stdlib.h>
#include <string.h>

#include "scores.h"
#include "shortlist.h"

#define REPEATS 3 /* candidates kept for each state, since commuting gates reach it many ways */
#define STATES_BETWEEN_CHECKS 64
#define EASY_SHARE 0.15 /* of the width */
#define NO_PARENT UINT32_MAX

typedef struct __attribute__((packed, aligned(2))) {
  uint32_t parent;
  move gate;
} node;

typedef struct {
  const rs_beam_plan *plan;
  rs_control *control;
  unsigned wires;
  score_function *score;
  scorer scorer;
  size_t state_size; /* in entries */

  uint8_t cheapest[MOST_ROWS]; /* the least price for these controls; 0 if there is no such gate */
  int32_t bars[MOST_ROWS];
  bool bars_are_stale;
  unsigned lists; /* the highest price and one; price p uses list p % lists */
  shortlist shortlists[RS_BEAM_MOST_PRICE + 1];
  candidate *spare, *candidates;

  size_t most_width, width;
  node *nodes;
  size_t node_count, node_room, expanded;
  uint16_t *states; /* of the latest nodes, in a ring */
  size_t state_mask;
  uint32_t *seen; /* forgetful: each hash overwrites another */
  size_t seen_mask;
  uint64_t salt, random;

  unsigned price; /* of the states in hand */
  struct {
    int32_t score;
    uint32_t node;
    unsigned price;
    uint16_t rest[2 * MOST_ROWS];
  } best;
  fixed_rows fixed;
  taken_gates taken;
} beam;

static size_t power_of_two_from(size_t least) {
  size_t power = 1;
  while (power < least) power *= 2;
  return power;
}

static int32_t row_cost(const int32_t *costs, int both, int only_x, int only_y) {
  bool exists = both >= 0 && only_x >= 0 && only_y >= 0 && both + only_x + only_y <= RS_BEAM_WIRES;
  return exists ? costs[(both * 11 + only_x) * 11 + only_y] : 0;
}

static void prepare_scorer(scorer *self, const int32_t *costs) {
  self->has_row_costs = costs;
  for (int index = 0; costs && index < RS_ROW_CLASSES; index++) {
    int both = index / 121, x = index / 11 % 11, y = index % 11;
    int32_t cost = row_cost(costs, both, x, y);
    self->classes[index] = (row_class){
        cost,
        {{row_cost(costs, both, x + 1, y) - cost, row_cost(costs, both + 1, x, y - 1) - cost},
         {row_cost(costs, both, x - 1, y) - cost, row_cost(costs, both - 1, x, y + 1) - cost}},
        {row_cost(costs, both + 1, x, y) - cost, row_cost(costs, both - 1, x, y) - cost}};
  }
}

static void read_prices(beam *self) {
  for (unsigned controls = 0; controls < 1u << self->wires; controls++)
    for (unsigned target = 0; target < self->wires; target++) {
      uint8_t price = self->plan->prices[controls * self->wires + target];
      if (!price || controls >> target & 1) continue;
      if (!self->cheapest[controls] || price < self->cheapest[controls])
        self->cheapest[controls] = price;
      if (price >= self->lists) self->lists = price + 1u;
      if (count_bits(controls) > self->scorer.most_controls)
        self->scorer.most_controls = count_bits(controls);
    }
}

static bool allocate(beam *self, size_t patterns) {
  const rs_beam_plan *plan = self->plan;
  size_t per_list = 2 * REPEATS * sizeof(candidate), state_bytes = self->state_size * 2;
  size_t per_width = self->lists * (per_list + 2 * state_bytes + 8 * sizeof *self->seen) +
                     per_list + plan->goal * sizeof(node);
  size_t width = plan->memory_bytes / per_width + 1;
  self->width = self->most_width = width = width < plan->width ? width : plan->width;
  self->state_mask = power_of_two_from(self->lists * width + patterns) - 1;
  self->seen_mask = power_of_two_from(4 * self->lists * width + 1024) - 1;
  self->states = malloc((self->state_mask + 1) * state_bytes);
  self->seen = calloc(self->seen_mask + 1, sizeof *self->seen);
  self->candidates = malloc((self->lists + 1) * width * per_list + 1);
  if (!self->states || !self->seen || !self->candidates) return false;
  for (size_t list = 0; list < self->lists; list++)
    self->shortlists[list].entries = self->candidates + 2 * REPEATS * width * list;
  self->spare = self->candidates + 2 * REPEATS * width * self->lists;
  return true;
}

static bool reserve_nodes(beam *self, size_t more) {
  if (self->node_count + more <= self->node_room) return true;
  size_t room = self->node_count + self->node_count / 4 + 16 * more;
  node *nodes = room < NO_PARENT ? realloc(self->nodes, room * sizeof *nodes) : NULL;
  if (nodes) self->nodes = nodes, self->node_room = room;
  return nodes;
}

static uint16_t *state_of(const beam *self, size_t number) {
  return self->states + (number & self->state_mask) * self->state_size;
}

static bool is_new(beam *self, const uint16_t *rest) {
  size_t rows = (size_t)1 << self->wires;
  uint64_t hash = self->salt, word, cares = UINT64_MAX;
  for (size_t x = 0; x < rows; x += 4) {
    memcpy(&word, rest + x, sizeof word);
    if (self->scorer.is_partial) memcpy(&cares, rest + rows + x, sizeof cares);
    word = ((word & cares) + cares + x) * (0x9E3779B97F4A7C15 + 2 * x);
    hash += (word ^ word >> 29) * 0xD6E8FEB86659FD93;
  }
  hash = next_random(&hash);
  uint32_t *slot = &self->seen[hash & self->seen_mask], known = *slot;
  return (*slot = (uint32_t)(hash >> 32)) != known;
}

static shortlist *list_after(beam *self, unsigned price) {
  return &self->shortlists[(self->price + price) % self->lists];
}

static void refresh_bars(beam *self) {
  /* A dearer gate must do at least as well as the cheaper ones that were kept. */
  int32_t by_price[RS_BEAM_MOST_PRICE + 1], bar = OPEN_BAR;
  by_price[0] = -OPEN_BAR / 2;
  for (unsigned price = 1; price < self->lists; price++) {
    shortlist *list = list_after(self, price);
    by_price[price] = bar = list->bar < bar ? list->bar : bar;
  }
  for (unsigned controls = 0; controls < 1u << self->wires; controls++)
    self->bars[controls] = by_price[self->cheapest[controls]];
  self->bars_are_stale = false;
}

static void offer_moves(beam *self, int32_t score, move last, circuit_end end, unsigned controls) {
  bool is_paired = self->plan->peres_discount && last.end == end &&
                   count_bits(last.controls) == 1 &&
                   controls == (last.controls | 1u << last.target);
  for (unsigned target = 0; target < self->wires; target++) {
    int32_t after =
        score + self->scorer.changes[end][target / TARGET_LANES][controls][target % TARGET_LANES];
    if (after >= self->bars[controls]) continue;
    unsigned price = self->plan->prices[controls * self->wires + target];
    if (is_paired && price > self->plan->peres_discount) price -= self->plan->peres_discount;
    shortlist *list = list_after(self, price);
    if (!price || after >= list->bar) continue;
    list->entries[list->count++] =
        (candidate){after, (uint32_t)self->node_count, {controls, target, end}};
    if (list->count >= 2 * REPEATS * self->width) {
      rs_shortlist_cut(list, REPEATS * self->width, &self->spare);
      self->bars_are_stale = true;
    }
  }
}

/* Makes a node of the state that lies in the next slot, and offers its moves. */
static void expand(beam *self, node origin) {
  uint16_t *rest = state_of(self, self->node_count);
  if (self->scorer.is_partial && self->scorer.monomial_cost) rs_rest_refill(rest, self->wires);
  if (self->bars_are_stale) refresh_bars(self);
  int32_t score = self->score(&self->scorer, rest, self->bars);
  if (score < self->best.score) {
    self->best.score = score;
    self->best.node = (uint32_t)self->node_count;
    self->best.price = self->price;
    memcpy(self->best.rest, rest, self->state_size * sizeof *rest);
  }
  /* Of gates that tie, those offered first are kept. */
  uint64_t order = self->plan->seed ? next_random(&self->random) : 0;
  for (unsigned ends = 2u - self->scorer.is_partial, done = 0; done < ends; done++) {
    unsigned end = (done + order) % ends, count = self->scorer.hopeful_count[end];
    for (unsigned left = count, at = (unsigned)((order >> 32) * count >> 32); left--;) {
      offer_moves(self, score, origin.gate, end, self->scorer.hopeful[end][at]);
      if (++at == count) at = 0;
    }
  }
  self->nodes[self->node_count++] = origin;
  self->expanded++;
}

/* Spreads the work that is left over the prices that are left. */
static void adjust_width(beam *self) {
  if (!self->plan->goal || !self->plan->work) return;
  unsigned left = self->plan->goal - self->price, easy = self->plan->easy_price;
  double shares = left > easy ? left - easy * (1 - EASY_SHARE) : left;
  double width = (self->plan->work / self->plan->state_work - (double)self->expanded) / shares;
  self->width = width < 1 ? 1 : width < (double)self->most_width ? (size_t)width : self->most_width;
}

static rs_status expand_price(beam *self) {
  shortlist *list = list_after(self, 0);
  adjust_width(self);
  if (!reserve_nodes(self, self->width)) return RS_NO_MEMORY;
  rs_shortlist_cut(list, REPEATS * self->width, &self->spare);
  self->bars_are_stale = true;
  size_t last = self->node_count + self->width;
  for (size_t at = 0; at < list->count && self->node_count < last && self->best.score; at++) {
    if (at + 8 < list->count) __builtin_prefetch(state_of(self, list->entries[at + 8].parent));
    candidate next = list->entries[at];
    uint16_t *rest = state_of(self, self->node_count);
    rs_rest_after(state_of(self, next.parent), self->wires, self->scorer.is_partial, next.gate,
                  rest);
    if (!is_new(self, rest)) continue;
    expand(self, (node){next.parent, next.gate});
    if (self->expanded % STATES_BETWEEN_CHECKS) continue;
    rs_status status = rs_check(self->control, 0);
    if (status) return status;
  }
  list->count = 0, list->bar = OPEN_BAR;
  return RS_OK;
}

static void forget_states(beam *self) {
  self->node_count = 0;
  self->best.score = OPEN_BAR;
  self->salt++;
  self->bars_are_stale = true;
  for (unsigned list = 0; list < self->lists; list++)
    self->shortlists[list].count = 0, self->shortlists[list].bar = OPEN_BAR;
}

static void start_from(beam *self, const uint16_t *values, const uint16_t *cares) {
  uint16_t *rest = state_of(self, self->node_count);
  size_t rows = (size_t)1 << self->wires;
  memcpy(rest, values, rows * sizeof *rest);
  if (cares) memcpy(rest + rows, cares, rows * sizeof *rest);
  if (is_new(self, rest) || !self->node_count) expand(self, (node){.parent = NO_PARENT});
}

/* Goes on until the score is 0 or stalls, and takes the gates that led to the best state. */
static rs_status descend(beam *self) {
  const rs_beam_plan *plan = self->plan;
  rs_status status = RS_OK;
  while (!status && self->best.score && self->price < self->best.price + plan->patience &&
         self->price + 1 != plan->goal) {
    self->price++;
    status = expand_price(self);
  }
  size_t firsts[2] = {self->taken.ends[0].length, self->taken.ends[1].length};
  for (node at = self->nodes[self->best.node]; at.parent != NO_PARENT; at = self->nodes[at.parent])
    rs_mct_append(&self->taken.ends[at.gate.end], at.gate.controls, at.gate.target);
  for (unsigned end = 0; end < 2; end++) {
    rs_mct_gate *gates = self->taken.ends[end].gates;
    for (size_t low = firsts[end], high = self->taken.ends[end].length; low + 1 < high; low++) {
      rs_mct_gate inner = gates[low];
      gates[low] = gates[--high], gates[high] = inner;
    }
  }
  return status;
}

static bool complete_best(beam *self) {
  if (!self->scorer.is_partial) return true;
  self->scorer.is_partial = false;
  self->state_size /= 2;
  prepare_scorer(&self->scorer, self->plan->row_costs);
  bool wants_even = self->scorer.most_controls + 1 < self->wires;
  return rs_rest_complete(self->best.rest, self->wires, wants_even);
}

static void fix_row_of_best(beam *self) {
  const rs_mct_circuit *ends = self->taken.ends;
  size_t firsts[2] = {ends[0].length, ends[1].length};
  rs_rest_fix_row(self->best.rest, self->wires, self->plan->prices, &self->fixed, &self->taken);
  for (unsigned end = 0; end < 2; end++)
    for (size_t at = firsts[end]; at < ends[end].length; at++) {
      rs_mct_gate gate = ends[end].gates[at];
      self->best.price += self->plan->prices[gate.controls * self->wires + gate.target];
    }
  for (unsigned row = 0; row < 1u << self->wires; row++)
    if (self->fixed.has[row]) self->cheapest[row] = 0;
}

/* Whenever the beam stalls, a row is fixed for good, so it ends within 2^wires descents. */
static rs_status search(beam *self, const rs_beam_problem *problem, bool *found) {
  const rs_beam_plan *plan = self->plan;
  size_t rows = (size_t)1 << self->wires;
  rs_status status = RS_OK;
  if (plan->width) {
    if (!reserve_nodes(self, problem->patterns)) return RS_NO_MEMORY;
    forget_states(self);
    for (size_t at = 0; at < problem->patterns; at++)
      start_from(self, problem->values + at * rows,
                 problem->cares ? problem->cares + at * rows : NULL);
  } else {
    self->best.score = OPEN_BAR;
    memcpy(self->best.rest, problem->values, rows * sizeof(uint16_t));
    if (problem->cares) memcpy(self->best.rest + rows, problem->cares, rows * sizeof(uint16_t));
  }
  while (self->fixed.count < rows) {
    if (self->node_count) status = descend(self);
    if (!self->best.score) break;
    if (!plan->persists || (status && status != RS_TIMED_OUT)) return status;
    bool was_partial = self->scorer.is_partial;
    if (!complete_best(self)) return RS_BAD_MODEL;
    if (!was_partial) fix_row_of_best(self);
    if (plan->goal && self->best.price >= plan->goal) return status;
    self->price = self->best.price;
    forget_states(self);
    if (plan->width && !status) start_from(self, self->best.rest, NULL);
  }
  *found = true;
  return status;
}

rs_status rs_beam_search(const rs_beam_problem *problem, const rs_beam_plan *plan,
                         rs_control *control, rs_mct_circuit *circuit) {
  beam *self = calloc(1, sizeof *self);
  if (!self) return RS_NO_MEMORY;
  self->plan = plan, self->control = control, self->random = plan->seed;
  self->scorer.wires = self->wires = problem->wires;
  self->scorer.is_partial = problem->cares;
  self->scorer.monomial_cost = plan->monomial_cost;
  self->state_size = (size_t)1 << (problem->wires + self->scorer.is_partial);
  self->score =
      RS_FOR_ISA(plan->isa, rs_score_avx2, rs_score_avx2, rs_score_portable, rs_score_portable);
  prepare_scorer(&self->scorer, problem->cares ? plan->partial_row_costs : plan->row_costs);
  read_prices(self);

  rs_status status =
      allocate(self, problem->patterns) ? search(self, problem, &circuit->found) : RS_NO_MEMORY;

  circuit->work = (double)self->expanded * plan->state_work;
  rs_mct_circuit *front = &self->taken.ends[INPUT_END], *back = &self->taken.ends[OUTPUT_END];
  for (size_t at = 0; circuit->found && at < front->length; at++)
    rs_mct_append(circuit, front->gates[at].controls, front->gates[at].target);
  for (size_t at = back->length; circuit->found && at--;)
    rs_mct_append(circuit, back->gates[at].controls, back->gates[at].target);
  if (front->out_of_memory || back->out_of_memory || circuit->out_of_memory) status = RS_NO_MEMORY;
  rs_mct_release(front), rs_mct_release(back);
  free(self->states), free(self->seen), free(self->candidates), free(self->nodes), free(self);
  return status;
}
