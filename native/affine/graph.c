/* Gathers the cosets on descents that tie. The more there are, the fewer CNOTs the best needs. */
#include "graph.h"

#include <stdlib.h>
#include <string.h>

#define MOST_COSETS (1 << 16)
#define MOST_EDGES (1 << 19)
#define SLOTS (2 * MOST_COSETS)
#define LONGEST_STRETCH 8

typedef struct {
  const rs_affine_table *table;
  rs_meter meter;
  rs_coset_graph *graph;
  uint32_t *slots; /* one more than a coset's number, or 0 */
  uint32_t visit;
  uint32_t exchanged_rows; /* by the TOF5 of the descent in hand, or 0 */
  bool is_full;
} gathering;

static rs_truth_tables basis_of(rs_truth_tables f) {
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) f.wire[wire] ^= -(f.wire[wire] & 1);
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) {
    unsigned first = wire;
    for (unsigned other = wire + 1; other < RS_SBOX_WIRES; other++)
      if (rs_lowest(f.wire[other]) < rs_lowest(f.wire[first])) first = other;
    uint32_t truth_table = f.wire[first];
    f.wire[first] = f.wire[wire];
    for (unsigned other = 0; other < RS_SBOX_WIRES; other++)
      if (f.wire[other] >> rs_lowest(truth_table) & 1) f.wire[other] ^= truth_table;
    f.wire[wire] = truth_table;
  }
  return f;
}

static uint32_t *slot_of(const gathering *job, const rs_truth_tables *basis, int level) {
  uint64_t hash = (uint64_t)level;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) hash = rs_hash(hash ^ basis->wire[wire]);
  for (uint64_t at = rs_place(hash, SLOTS);; at = (at + 1) % SLOTS) {
    if (!job->slots[at]) return &job->slots[at];
    const rs_coset *coset = &job->graph->cosets[job->slots[at] - 1];
    if (coset->level == level && !memcmp(&coset->basis, basis, sizeof *basis))
      return &job->slots[at];
  }
}

static uint32_t add_coset(gathering *job, const rs_truth_tables *member, int level) {
  rs_coset_graph *graph = job->graph;
  rs_truth_tables basis = basis_of(*member);
  uint32_t *slot = slot_of(job, &basis, level);
  if (!*slot) {
    graph->cosets[graph->coset_count] = (rs_coset){.basis = basis, .level = level};
    *slot = (uint32_t)++graph->coset_count;
  }
  return *slot - 1;
}

static void add_edge(rs_coset_graph *graph, uint32_t from, uint32_t to, uint8_t way,
                     uint32_t rows) {
  const rs_coset *start = &graph->cosets[from], *end = &graph->cosets[to];
  rs_edge edge = {.from = from, .to = to, .way = way};
  edge.controls = (uint8_t)rs_conjugate_controls((rs_gate_conjugate){rows, 0});
  rs_truth_tables nearest = rs_in_frame(&end->basis, rs_frame_in(end, &start->basis));
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    edge.direction |= (nearest.wire[wire] != start->basis.wire[wire]) << wire;
  uint32_t span[RS_FORMS];
  rs_span(&start->basis, span);
  for (unsigned form = 0; form < RS_FORMS; form++)
    if ((span[form] & rows) == rows || (edge.controls == 2 && !(span[form] & rows)))
      edge.control_forms |= UINT64_C(1) << form;
  graph->kinds |= 1u << (edge.controls - 2);
  graph->edges[graph->edge_count++] = edge;
}

static void join(gathering *job, const rs_truth_tables *upper, int level, rs_descent_step step) {
  rs_truth_tables lower = rs_flip_rows(*upper, step.rows, step.conjugate.direction);
  uint32_t above = add_coset(job, upper, level);
  uint32_t below = add_coset(job, &lower, level - rs_conjugate_cost(step.conjugate));
  add_edge(job->graph, above, below, RS_DOWN, step.rows);
  add_edge(job->graph, below, above, RS_UP, step.rows);
}

static void join_by_exchange(gathering *job, const rs_truth_tables *odd, int level) {
  uint32_t rows = job->exchanged_rows;
  rs_sbox values = rs_sbox_of(odd);
  uint8_t direction = values.at[rs_lowest(rows)] ^ values.at[rs_highest(rows)];
  join(job, odd, level, (rs_descent_step){rows, {rows, direction}});
}

/* A TOF5 can be moved to any place in a circuit, so each odd coset has an even twin below it. */
static bool add_step(gathering *job, const rs_truth_tables *upper, int level,
                     rs_gate_conjugate conjugate) {
  const rs_coset_graph *graph = job->graph;
  job->is_full = graph->coset_count + 4 > MOST_COSETS || graph->edge_count + 6 > MOST_EDGES;
  if (job->is_full) return false;
  join(job, upper, level, (rs_descent_step){rs_moved_rows(upper, conjugate), conjugate});
  if (job->exchanged_rows && rs_conjugate_cost(conjugate) < RS_TOF5_COST) {
    rs_truth_tables twin = rs_exchange_rows(*upper, job->exchanged_rows);
    join(job, &twin, level - RS_TOF5_COST,
         (rs_descent_step){rs_moved_rows(&twin, conjugate), conjugate});
    join_by_exchange(job, upper, level);
  }
  return true;
}

/* Adds the ways to make `rest` affine at exactly this cost. `member` undergoes the same conjugates.
 * Returns whether there are any. */
static bool explore(gathering *job, const rs_truth_tables *rest, int cost,
                    const rs_truth_tables *member, int level) {
  if (!cost) return rs_truth_tables_are_affine(rest);
  rs_truth_tables basis = basis_of(*member);
  uint32_t known = *slot_of(job, &basis, level);
  if (known && job->graph->cosets[known - 1].visit == job->visit) return true;
  if (job->is_full || !rs_spend(&job->meter, RS_TOF_FLATS)) return false;
  uint32_t span[RS_FORMS];
  rs_step_code steps[RS_MOST_EVEN_CONJUGATES];
  size_t count = rs_list_descent_steps(job->table, rest, cost, &job->meter, span, steps);
  bool leads_on = false;
  for (size_t at = 0; at < count && !job->meter.status; at++) {
    rs_descent_step step = rs_step_of(job->table->conjugates, span, steps[at]);
    int spent = rs_conjugate_cost(step.conjugate);
    rs_truth_tables next = rs_flip_rows(*rest, step.rows, step.conjugate.direction);
    rs_truth_tables next_member = rs_after_conjugate(member, step.conjugate);
    if (explore(job, &next, cost - spent, &next_member, level - spent))
      leads_on |= add_step(job, member, level, step.conjugate);
  }
  if (leads_on) job->graph->cosets[add_coset(job, member, level)].visit = job->visit;
  return leads_on;
}

/* Adds the descent itself or, given a reach, the ties of its longest stretches within that cost. */
static void follow(gathering *job, const rs_descent *descent, int reach) {
  rs_truth_tables members[RS_LONGEST_DESCENT + 1] = {rs_truth_tables_of(&descent->function)};
  int levels[RS_LONGEST_DESCENT + 1] = {job->graph->top_level};
  unsigned even = 0;
  job->exchanged_rows = 0;
  for (unsigned at = 0; at < descent->length; at++) {
    rs_gate_conjugate conjugate = descent->conjugates[at];
    members[at + 1] = rs_after_conjugate(&members[at], conjugate);
    levels[at + 1] = levels[at] - rs_conjugate_cost(conjugate);
    if (rs_conjugate_cost(conjugate) == RS_TOF5_COST)
      job->exchanged_rows = rs_moved_rows(&members[at], conjugate);
    else
      even++;
  }
  for (unsigned at = 0; !reach && at < descent->length; at++)
    add_step(job, &members[at], levels[at], descent->conjugates[at]);
  for (unsigned first = 0, end = 0; reach && end < even; first++) {
    unsigned end_before = end;
    while (end < even && levels[first] - levels[end + 1] <= reach) end++;
    if (end == end_before) continue;
    rs_truth_tables rest = RS_INPUT_TRUTH_TABLES;
    for (unsigned at = end; at-- > first;)
      rest = rs_after_conjugate(&rest, descent->conjugates[at]);
    job->visit++;
    explore(job, &rest, levels[first] - levels[end], &members[first], levels[first]);
  }
}

static int in_edge_order(const void *left, const void *right) {
  const rs_edge *a = left, *b = right;
  if (a->from != b->from) return a->from < b->from ? -1 : 1;
  if (a->way != b->way) return a->way - b->way;
  if (a->direction != b->direction) return a->direction - b->direction;
  return (a->to > b->to) - (a->to < b->to);
}

static void index_edges(rs_coset_graph *graph) {
  qsort(graph->edges, graph->edge_count, sizeof(rs_edge), in_edge_order);
  size_t kept = 0;
  for (size_t at = 0; at < graph->edge_count; at++) {
    rs_edge edge = graph->edges[at];
    if (kept && !in_edge_order(&edge, &graph->edges[kept - 1])) continue;
    rs_coset *coset = &graph->cosets[edge.from];
    if (!coset->edge_count[edge.way]++) coset->first_edge[edge.way] = (uint32_t)kept;
    coset->directions[edge.way] |= UINT32_C(1) << edge.direction;
    graph->edges[kept++] = edge;
  }
  graph->edge_count = kept;
}

static void gather(gathering *job, const rs_descent *descents, size_t count, bool with_ties) {
  rs_coset_graph *graph = job->graph;
  for (unsigned at = 0; at < descents->length; at++)
    graph->top_level += rs_conjugate_cost(descents->conjugates[at]);
  add_coset(job, &RS_INPUT_TRUTH_TABLES, 0);
  for (size_t at = 0; at < count; at++) follow(job, &descents[at], 0);
  int even_cost = graph->top_level - (job->exchanged_rows ? RS_TOF5_COST : 0);
  /* Short stretches are quick, so they come first. */
  for (int reach = RS_GRADED_COST; with_ties && reach <= LONGEST_STRETCH; reach++) {
    for (size_t at = 0; at < count; at++) follow(job, &descents[at], reach);
    if (reach >= even_cost) break;
  }
  index_edges(graph);
}

rs_status rs_coset_graph_of(const rs_affine_table *table, const rs_descent *descents, size_t count,
                            bool with_ties, rs_control *control, rs_coset_graph **made) {
  rs_coset_graph *graph = calloc(1, sizeof *graph);
  if (!graph) return RS_NO_MEMORY;
  gathering job = {.table = table, .meter = rs_new_meter(control), .graph = graph};
  job.slots = calloc(SLOTS, sizeof *job.slots);
  graph->cosets = malloc(MOST_COSETS * sizeof *graph->cosets);
  graph->edges = malloc(MOST_EDGES * sizeof *graph->edges);
  if (job.slots && graph->cosets && graph->edges)
    gather(&job, descents, count, with_ties);
  else
    job.meter.status = RS_NO_MEMORY;
  free(job.slots);
  rs_status status = rs_settle(&job.meter);
  if (status && status != RS_TIMED_OUT && status != RS_OVER_BUDGET)
    rs_coset_graph_free(graph);
  else
    *made = graph;
  return status;
}

void rs_coset_graph_free(rs_coset_graph *graph) {
  free(graph->cosets);
  free(graph->edges);
  free(graph);
}
