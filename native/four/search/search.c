/* Raises a proven bound on the cost, one stage at a time, until a circuit meets it.
 *
 * Cut an optimal circuit where its tail is about to leave the table: rest . bridge . head. The
 * bridge is the generator that crosses the table's edge. If the circuit's rank is depth + stage,
 * the head's rank is below `stage`. So stage s tries every head of rank s - 1 with every bridge. */
#include <stdlib.h>

#include "scan.h"

#define FIRST_SCOUTED_STAGE 2
#define RUNG_WORDS_WORTH_A_COUNT 30000

static const rs_prefix NO_PREFIX = {.inverse = RS_IDENTITY};
static const rs_bridges NO_BRIDGE = {1, {RS_NO_BRIDGE}};

/* A light generator adds exactly 1 to any rank. */
static void list_bridges(const rs_gates *gates, bool with_light, rs_bridges *bridges) {
  bridges->count = 0;
  for (unsigned i = 0; i < gates->model.generator_count; i++)
    if (with_light || gates->model.costs[i] > 1)
      bridges->generators[bridges->count++] = (uint16_t)i;
}

/* Lengthens the prefix until what remains of a head of this rank is in the table's sets. */
static rs_status scan_heads(rs_search_state *search, rs_targets targets, rs_prefix *prefix,
                            int head_rank, const rs_bridges *bridges) {
  const rs_table *table = search->table;
  const rs_gates *gates = &table->gates;
  int discount = rs_discount(gates, prefix->inverse);
  int remaining = head_rank - (prefix->cost - discount);
  if (remaining <= (int)table->header->exact_depth) {
    rs_status status = rs_scan(search, targets, prefix, remaining, bridges, NULL);
    /* Two odd parts each have the discount that their even product lacks. */
    if (status || !discount) return status;
    return rs_scan(search, targets, prefix, remaining - 2 * discount, bridges, NULL);
  }
  if (prefix->length == RS_MAX_PREFIX) return RS_NO_MEMORY;
  rs_status status = rs_check(search->control, search->worker);
  rs_perm inverse = prefix->inverse;
  int cost = prefix->cost;
  prefix->length++;
  for (unsigned i = 0; i < gates->model.generator_count; i++) {
    if (status || search->best.cost <= search->bound) break;
    prefix->generators[prefix->length - 1] = (uint16_t)i;
    prefix->inverse = rs_compose(inverse, gates->model.generators[gates->inverse_of[i]]);
    prefix->cost = cost + gates->model.costs[i];
    if (rs_is_chosen_route(table, prefix))
      status = scan_heads(search, targets, prefix, head_rank, bridges);
  }
  prefix->length--;
  return status;
}

/* Most stages that have a hit end here, after a small share of their work. */
static rs_status scout_ahead(rs_search_state *search, rs_targets targets, int stage) {
  const rs_header *header = search->table->header;
  if (stage < FIRST_SCOUTED_STAGE || !rs_has_ladder(header)) return RS_OK;
  /* The larger the rung, the dearer a probe, and the more heads it pays to count the monomials of.
   */
  uint64_t affordable = header->levels[header->depth].rung_words / RUNG_WORDS_WORTH_A_COUNT;
  bool with_bridges = stage > FIRST_SCOUTED_STAGE && header->levels[stage].functions > affordable;
  rs_bridges bridges = NO_BRIDGE;
  if (with_bridges) list_bridges(&search->table->gates, true, &bridges);
  int level = stage - with_bridges;
  rs_scout scout = rs_plan_scout(search->table, targets, level, with_bridges);
  return rs_scan(search, targets, &NO_PREFIX, level, &bridges, &scout);
}

static rs_status run_stage(rs_search_state *search, rs_targets targets, int stage) {
  if (stage < 1 || !targets.count) return RS_OK;
  if (search->table->floors) return rs_descend(search, targets);
  const rs_gates *gates = &search->table->gates;
  rs_bridges bridges;
  if (stage > (int)search->table->header->exact_depth) {
    rs_prefix prefix = NO_PREFIX;
    list_bridges(gates, true, &bridges);
    return scan_heads(search, targets, &prefix, stage - 1, &bridges);
  }
  rs_status status = scout_ahead(search, targets, stage);
  /* A head and a light bridge make a function of the next rank, and those are far fewer. */
  list_bridges(gates, false, &bridges);
  if (!status && bridges.count < gates->model.generator_count)
    status = rs_scan(search, targets, &NO_PREFIX, stage, &NO_BRIDGE, NULL);
  return status ? status : rs_scan(search, targets, &NO_PREFIX, stage - 1, &bridges, NULL);
}

static rs_status look_up_targets(rs_search_state *search, const rs_perm *targets, size_t count) {
  const rs_table *table = search->table;
  for (size_t first = 0; first < count; first += RS_BATCH) {
    /* The first batch runs even past the deadline: it is as quick as giving up. */
    rs_status status = first ? rs_check(search->control, search->worker) : RS_OK;
    if (!status && first && search->probes >= search->control->probe_budget)
      status = RS_OVER_BUDGET;
    if (status) return status;
    uint16_t passed[RS_BATCH];
    size_t length = RS_MIN(count - first, RS_BATCH);
    size_t hits = rs_screen(table, targets + first, length, passed);
    rs_walk walk = {.rank = table->header->depth};
    if (rs_has_ladder(table->header) && count > 1)
      hits = rs_walk_down(table, &walk, targets + first, passed, hits);
    search->lower_probes += walk.probes;
    search->probes += length;
    for (size_t i = 0; i < hits; i++) {
      size_t target = first + passed[i];
      rs_perm landing = 0;
      int rank = rs_rank_and_landing(table, targets[target], &landing);
      int cost = rank + rs_discount(&table->gates, targets[target]);
      if (rank >= 0 && cost < search->best.cost)
        search->best = (rs_split){
            cost, target, NO_PREFIX, RS_IDENTITY, RS_IDENTITY, targets[target], 0, rank, landing};
    }
  }
  return RS_OK;
}

static rs_status raise_bound(rs_search_state *search, rs_targets even, rs_targets odd) {
  const rs_header *header = search->table->header;
  if (header->complete || !(even.count + odd.count)) {
    search->bound = RS_UNBOUNDED;
    return RS_OK;
  }
  for (; search->bound < search->best.cost; search->bound++) {
    int stage = search->bound - (int)header->depth;
    rs_status status = run_stage(search, even, stage);
    if (!status) status = run_stage(search, odd, stage - header->model.odd_discount);
    if (status || search->best.cost <= search->bound) return status;
  }
  return RS_OK;
}

rs_status rs_find_split(rs_search_state *search, const rs_perm *targets, size_t count,
                        int at_most) {
  const rs_gates *gates = &search->table->gates;
  search->probes = search->lower_probes = 0;
  search->bound = 0;
  search->best.cost = RS_MIN(at_most, RS_UNBOUNDED - 1) + 1;
  search->best.rest = 0;
  rs_status status = look_up_targets(search, targets, count);
  if (status) return status;
  search->bound = (int)search->table->header->depth + 1;
  if (search->best.rest && search->best.cost <= search->bound) return RS_OK;
  if (gates->has_odd && !gates->model.odd_discount)
    return raise_bound(search, (rs_targets){targets, NULL, count}, (rs_targets){0});

  /* Odd targets are at an earlier stage than even ones, or out of reach altogether. */
  uint32_t *positions = count <= UINT32_MAX ? malloc((count + 1) * sizeof *positions) : NULL;
  if (!positions) return RS_NO_MEMORY;
  size_t evens = 0, odds = 0;
  for (size_t i = 0; i < count; i++)
    positions[rs_is_odd(targets[i]) ? count - ++odds : evens++] = (uint32_t)i;
  status = raise_bound(search, (rs_targets){targets, positions, evens},
                       (rs_targets){targets, positions + evens, gates->has_odd ? odds : 0});
  free(positions);
  return status;
}

static bool spell_out(const rs_table *table, const rs_split *split, rs_path *path) {
  for (unsigned i = 0; i < split->prefix.length; i++)
    path->steps[path->length++] = table->gates.model.generators[split->prefix.generators[i]];
  /* A function in the sets has one circuit, whichever table holds it. */
  bool may_guess = rs_has_ladder(table->header) && split->cost > (int)table->header->exact_depth;
  bool (*take_apart)(const rs_table *, rs_perm, int, rs_path *) =
      may_guess ? rs_guess_apart : rs_take_apart;
  if (!take_apart(table, split->listed, split->listed_rank, path)) return false;
  if (split->bridge != RS_IDENTITY) path->steps[path->length++] = split->bridge;
  if (!split->landing) return take_apart(table, split->rest, split->rest_rank, path);
  int landed = (int)table->header->exact_depth;
  rs_perm walked = rs_compose(rs_invert(split->landing), split->rest);
  return take_apart(table, walked, split->rest_rank - landed, path) &&
         take_apart(table, split->landing, landed, path);
}

rs_status rs_search(rs_table *table, const rs_perm *targets, size_t count, int at_most,
                    rs_control *control, rs_found *found) {
  rs_search_state search = {.table = table, .control = control, .threads = control->threads};
  /* With one thread, a budget runs out at the same probe every time. */
  if (control->probe_budget != UINT64_MAX) search.threads = 1;
  rs_count_searchers(1);
  rs_status status = rs_find_split(&search, targets, count, at_most);
  rs_count_searchers(-1);
  rs_count_work(&search);
  found->cost = search.best.rest ? search.best.cost : -1;
  found->lower_bound = RS_MIN(search.best.cost, search.bound);
  found->target = search.best.target;
  found->path.length = 0;
  if (search.best.rest && !spell_out(table, &search.best, &found->path))
    rs_file_condemn(table->file);
  return rs_file_status(table->file) ? RS_DAMAGED : status;
}
