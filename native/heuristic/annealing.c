/* Anneals a sum of products and its order together, so that cubes are chosen to share NOTs.
 *
 * In one input, the XOR of any two of x, ~x and 1 is the third. So two cubes that differ in d
 * inputs can be traded for d others, in d! ways (Song and Perkowski's exorlink). */
#include <math.h>

#include "cubes.h"

#define MOST_CHANGED 8
#define STEPS_BETWEEN_CHECKS 128
#define STEP_WORK 380
#define CUBE_WORK 0.7 /* of a step, for each cube in the list */
#define REVERSALS_PER_STEP 4
#define FIRST_HEAT 0.30 /* these two are in the prices of a usual cube */
#define LAST_HEAT 0.12
#define ORDERING_HEAT 0.25 /* and this one in NOTs */
#define ORDERING_SHARE 0.1

typedef struct {
  size_t removed[MOST_CHANGED], removed_count;
  cube added[MOST_CHANGED];
  size_t added_count;
} trade;

/* `a`, except that in these inputs it is as `b`. */
static cube mixed(cube a, cube b, unsigned inputs) {
  a.literals ^= (uint16_t)((a.literals ^ b.literals) & inputs);
  a.negated ^= (uint16_t)((a.negated ^ b.negated) & inputs);
  return a;
}

/* `a`, except that in one input, where `b` differs, it is as neither. */
static cube third(cube a, cube b, unsigned input_bit) {
  uint16_t absent = (uint16_t)(a.literals & b.literals & input_bit);
  uint16_t negated = (uint16_t)(~(a.negated | b.negated) & input_bit);
  return mixed(a, (cube){(uint16_t)(input_bit ^ absent), negated, 0}, input_bit);
}

static unsigned random_bit(uint64_t *random, unsigned bits) {
  for (unsigned skipped = random_below(random, count_bits(bits)); skipped--;) bits &= bits - 1;
  return bits & -bits;
}

static bool is_free(const rs_oracle *oracle, cube own) {
  unsigned absent = ((1u << oracle->inputs) - 1) ^ own.literals, others = absent;
  do {
    if (oracle->cares[others | (own.literals ^ own.negated)] >> own.output & 1) return false;
    others = (others - 1) & absent;
  } while (others != absent);
  return true;
}

/* Adds a cube, merged with a neighbour if it has one, unless it lies among the don't-cares. */
static void add(annealing *run, const cube_list *list, trade *plan, cube own, bool may_merge) {
  if (is_free(run->oracle, own)) return;
  size_t at =
      may_merge ? rs_cubes_near(list, own, 1, 0, plan->removed, plan->removed_count) : NO_CUBE;
  if (at != NO_CUBE) {
    plan->removed[plan->removed_count++] = at;
    unsigned input_bit = differences(own, cube_at(list, at));
    if (!input_bit) return;
    own = third(own, cube_at(list, at), input_bit);
  }
  plan->added[plan->added_count++] = own;
}

static bool propose(annealing *run, const cube_list *list, trade *plan) {
  uint64_t *random = &run->random;
  unsigned count = (unsigned)list->count, kind = random_below(random, 16);
  plan->removed[0] = random_below(random, count);
  plan->removed_count = 1, plan->added_count = 0;
  cube own = cube_at(list, plan->removed[0]);
  if (kind == 0) {
    add(run, list, plan, own, false);
  } else if (kind < 4) {
    unsigned input_bit = 1u << random_below(random, run->oracle->inputs);
    cube other = mixed(own, (cube){(uint16_t)~own.literals, 0, 0}, input_bit);
    add(run, list, plan, other, true);
    add(run, list, plan, third(own, other, input_bit), true);
  } else {
    size_t at =
        rs_cubes_near(list, own, kind < 8 ? 2 : 3, random_below(random, count), plan->removed, 1);
    if (at == NO_CUBE) return false;
    plan->removed[plan->removed_count++] = at;
    cube other = cube_at(list, at);
    for (unsigned left; (left = differences(own, other));) {
      unsigned input_bit = random_bit(random, left);
      add(run, list, plan, third(own, other, input_bit), true);
      own = mixed(own, other, input_bit);
    }
  }
  return list->count + plan->added_count <= list->room;
}

static void try_trade(annealing *run, cube_list *list, trade *plan, int64_t allowance) {
  int64_t prices = 0, hoped = 0, limit = list->cost + allowance;
  for (size_t at = 0; at < plan->added_count; at++)
    prices += list->prices[count_bits(plan->added[at].literals)];
  for (size_t at = 0; at < plan->removed_count; at++)
    hoped += list->prices[count_bits(list->literals[plan->removed[at]])] +
             rs_cubes_detour(list, plan->removed[at]);
  if (prices - hoped > allowance) return;

  cube removed[MOST_CHANGED];
  for (size_t at = 0; at < plan->removed_count; at++) {
    removed[at] = cube_at(list, plan->removed[at]);
    rs_cubes_remove(list, plan->removed[at]);
    for (size_t later = at + 1; later < plan->removed_count; later++)
      plan->removed[later] -= plan->removed[later] > plan->removed[at];
  }
  size_t gaps[MOST_CHANGED], placed = 0;
  for (; placed < plan->added_count && list->cost + prices <= limit; placed++) {
    cube own = plan->added[placed];
    gaps[placed] =
        rs_cubes_best_gap(list, own, random_below(&run->random, (unsigned)list->count + 1));
    rs_cubes_insert(list, gaps[placed], own);
    prices -= list->prices[count_bits(own.literals)];
  }
  if (list->cost + prices <= limit) return;
  while (placed--) rs_cubes_remove(list, gaps[placed]);
  for (size_t at = plan->removed_count; at--;)
    rs_cubes_insert(list, plan->removed[at], removed[at]);
}

static void step(annealing *run, cube_list *list, double heat) {
  int64_t allowance = (int64_t)(-heat * log(random_fraction(&run->random)));
  for (int tries = 0; tries < REVERSALS_PER_STEP; tries++) {
    size_t a = random_below(&run->random, (unsigned)list->count + 1);
    size_t b = random_below(&run->random, (unsigned)list->count + 1);
    if (a + 1 < b) rs_cubes_try_reversal(list, a, b, allowance);
  }
  trade plan;
  if (propose(run, list, &plan)) try_trade(run, list, &plan, allowance);
}

static double heat_at(const cube_list *list, double done) {
  if (done > 1 - ORDERING_SHARE) return ORDERING_HEAT * list->not_price;
  double usual = (double)list->cost / (double)list->count;
  return usual * (FIRST_HEAT + (LAST_HEAT - FIRST_HEAT) * done);
}

rs_status rs_cubes_anneal(annealing *run, cube_list *list, double work) {
  cube_list best;
  if (!rs_cubes_open(&best, list->room, list->prices, list->not_price)) return RS_NO_MEMORY;
  rs_cubes_copy(list, &best);
  rs_status status = RS_OK;
  double began = run->work;
  while (run->work - began < work && list->count && !status) {
    double heat = heat_at(&best, (run->work - began) / work);
    for (int steps = 0; steps < STEPS_BETWEEN_CHECKS && list->count; steps++) {
      step(run, list, heat);
      if (list->cost < best.cost) rs_cubes_copy(list, &best);
    }
    run->work += STEPS_BETWEEN_CHECKS * (STEP_WORK + CUBE_WORK * (double)list->count);
    status = rs_check(run->control, 0);
  }
  rs_cubes_copy(&best, list);
  rs_cubes_close(&best);
  return status;
}
