/* A stage of the search for tables that have floors: depth-first from the circuit's first gate,
 * dropping every prefix whose rest cannot be cheap enough, until the rest must be in the table.
 *
 * Where NOT and CNOT are cheap, nearly all heads spend their cost on Toffolis that lead nowhere.
 * Floors see that at once, so this visits thousands of times fewer functions than a scan. */
#include "run/race.h"
#include "scan.h"

#define FORK_LENGTH 3
#define TARGETS_WORTH_NO_FORK 256
#define PROBES_BETWEEN_CHECKS 1024

/* Every worker walks the first gates, and numbers the branches at their ends alike. It enters only
 * those whose number it has claimed. Those are the tasks of a race. */
typedef struct {
  rs_search_state *search;
  rs_targets targets;
  unsigned fork_length;
  rs_race race;
} descent;

typedef struct {
  descent *job;
  unsigned worker;
  size_t target;
  uint64_t branch, claimed, probes;
  rs_prefix prefix;
} walker;

static bool goes_on(const walker *at) { return rs_race_wants(&at->job->race, at->claimed); }

static void claim_branch(walker *at) { rs_race_draw(&at->job->race, at->worker, &at->claimed); }

static void check_limits(walker *at) {
  RS_FETCH_ADD(at->job->search->probes, at->probes);
  at->probes = 0;
  rs_race_report(&at->job->race, rs_check_search(at->job->search, at->worker));
}

/* Keeps the steps after which the floor of `rests` fits what is left of `budget`. */
static unsigned keep_affordable(const rs_table *table, int budget, rs_perm *rests, uint16_t *steps,
                                unsigned count) {
  uint64_t cosets[RS_MAX_GENERATORS];
  table->kernel->number_cosets(rests, count, cosets);
  for (unsigned i = 0; i < count; i++) __builtin_prefetch(table->floors + cosets[i]);
  unsigned kept = 0;
  for (unsigned i = 0; i < count; i++) {
    uint16_t step = steps[kept] = steps[i];
    rests[kept] = rests[i];
    kept += table->gates.model.costs[step] + table->floors[cosets[i]] <= budget;
  }
  return kept;
}

/* The inverses of the generators that may come next. Kept apart, so that its arrays are not on the
 * stack once for each gate of the prefix. */
__attribute__((noinline)) static unsigned list_steps(const walker *at, rs_perm rest, int budget,
                                                     uint16_t *steps) {
  const rs_table *table = at->job->search->table;
  const rs_model *model = &table->gates.model;
  rs_perm rests[RS_MAX_GENERATORS];
  unsigned count = model->generator_count;
  for (unsigned i = 0; i < count; i++) steps[i] = (uint16_t)i;
  table->kernel->compose(rest, model->generators, RS_IDENTITY, count, rests);
  count = keep_affordable(table, budget, rests, steps, count);
  /* A function costs as much as its inverse, which has a floor of its own. */
  table->kernel->invert(rests, count, rests);
  return keep_affordable(table, budget, rests, steps, count);
}

static void finish(walker *at, rs_perm rest) {
  descent *job = at->job;
  rs_search_state *search = job->search;
  int rank = rs_rank(search->table, rest);
  int cost = at->prefix.cost + rank + rs_discount(&search->table->gates, rest);
  if (rank < 0 || cost > search->bound) return;
  if (cost < search->bound) rs_file_condemn(search->table->file); /* An earlier stage missed it. */
  if (!rs_race_take_lead(&job->race, at->claimed, 0)) return;
  search->best =
      (rs_split){cost, at->target, at->prefix, RS_IDENTITY, RS_IDENTITY, rest, 0, rank, 0};
  rs_race_release(&job->race);
}

static void visit(walker *at, rs_perm rest);

static void lengthen(walker *at, rs_perm rest) {
  const rs_table *table = at->job->search->table;
  const rs_gates *gates = &table->gates;
  rs_prefix *prefix = &at->prefix;
  if (prefix->length && !rs_is_chosen_route(table, prefix)) return;
  if (prefix->length == RS_MAX_PREFIX) rs_race_report(&at->job->race, RS_NO_MEMORY);
  if ((at->probes += gates->model.generator_count) >= PROBES_BETWEEN_CHECKS) check_limits(at);
  uint16_t steps[RS_MAX_GENERATORS];
  rs_perm inverse = prefix->inverse;
  int cost = prefix->cost;
  unsigned count = list_steps(at, rest, at->job->search->bound - cost, steps);
  prefix->length++;
  for (unsigned i = 0; i < count && goes_on(at); i++) {
    rs_perm undo = gates->model.generators[steps[i]];
    prefix->generators[prefix->length - 1] = gates->inverse_of[steps[i]];
    prefix->inverse = rs_compose(inverse, undo);
    prefix->cost = cost + gates->model.costs[steps[i]];
    visit(at, rs_compose(rest, undo));
  }
  prefix->length--;
}

static void visit(walker *at, rs_perm rest) {
  const rs_search_state *search = at->job->search;
  int rank_left = search->bound - at->prefix.cost - rs_discount(&search->table->gates, rest);
  bool must_be_in_table = rank_left <= (int)search->table->header->depth;
  unsigned length = at->prefix.length, fork_length = at->job->fork_length;
  bool is_branch = length == fork_length || (must_be_in_table && length < fork_length);
  if (is_branch && at->branch++ != at->claimed) return;
  (must_be_in_table ? finish : lengthen)(at, rest);
  if (is_branch) claim_branch(at);
}

static void work(void *argument, unsigned worker) {
  descent *job = argument;
  const rs_table *table = job->search->table;
  walker at = {.job = job, .worker = worker};
  claim_branch(&at);
  check_limits(&at);
  for (size_t i = 0; i < job->targets.count && goes_on(&at); i++) {
    at.target = job->targets.positions ? job->targets.positions[i] : i;
    at.prefix.inverse = RS_IDENTITY;
    at.prefix.cost = 0;
    rs_perm ends[2] = {job->targets.all[at.target], rs_invert(job->targets.all[at.target])};
    uint64_t cosets[2];
    table->kernel->number_cosets(ends, 2, cosets);
    if (RS_MAX(table->floors[cosets[0]], table->floors[cosets[1]]) <= job->search->bound)
      visit(&at, ends[0]);
    if (++at.probes >= PROBES_BETWEEN_CHECKS) check_limits(&at);
  }
  RS_FETCH_ADD(job->search->probes, at.probes);
}

rs_status rs_descend(rs_search_state *search, rs_targets targets) {
  if (search->best.cost <= search->bound) return RS_OK;
  descent job = {.search = search,
                 .targets = targets,
                 .fork_length = targets.count < TARGETS_WORTH_NO_FORK ? FORK_LENGTH : 0,
                 .race = {.threads = search->threads, .end = RS_NO_TASK}};
  /* A stage is longer than all those before it together. */
  return rs_run_race(&job.race, search->probes, work, &job);
}
