#include "survey.h"

#include "table/filter.h"

/* An image on more nodes gets a tree only if it may be next. It will have changed before its turn.
 */
#define HEAVY 40

/* In RS_STEP_SCORE, as measured on lines, grids and heavy-hex. An image's price is the logarithm of
 * its cost plus PRICE_OFFSET. */
#define PER_NEIGHBOUR_OF_ROOT 4096
#define PER_PRICE 1024
#define PER_WATCHED_PRICE 1536
#define PRICE_OFFSET 8

typedef struct {
  rs_clearer *clearer;
  bool relabels;
  rs_nodes roots; /* the nodes that may be freed next */
  uint8_t listed_roots[RS_MOST_NODES], degrees[RS_MOST_NODES];
  unsigned root_count, least_degree;
  int64_t prices;
  /* Their moves hold an image: its column as a, its root as b, and its Pauli as p. */
  rs_candidates choices, cheap;
  uint16_t costs[RS_MOST_NODES][4];
} surveyor;

static bool is_free(const uint8_t *row, unsigned n, unsigned own, bool relabels) {
  unsigned count = 0;
  for (unsigned j = 0; j < n; j++) count += row[j] != 0;
  return count == 1 && (relabels || row[own]);
}

/* Free nodes stay in the graph while they can, since trees may pass through them. */
static bool find_roots(surveyor *job, const uint8_t *blocks) {
  const rs_graph *graph = job->clearer->graph;
  const rs_nodes *usable = &job->clearer->usable;
  rs_nodes needed = {{0}};
  bool any = false;
  for (unsigned n = graph->nodes, i = 0; i < n; i++)
    if (rs_has_node(usable, i) && !is_free(blocks + i * n, n, i, job->relabels))
      rs_add_node(&needed, i), any = true;
  if (!any) return false;
  job->roots = rs_non_cut_nodes(graph, usable, &needed);
  job->root_count = rs_list_nodes(&job->roots, job->listed_roots);
  job->least_degree = RS_MOST_NODES;
  for (unsigned at = 0; at < job->root_count; at++) {
    unsigned root = job->listed_roots[at], degree = 0;
    RS_FOR_NEIGHBOURS(other, graph, root) degree += rs_has_node(usable, other);
    job->degrees[root] = (uint8_t)degree;
    job->least_degree = RS_MIN(job->least_degree, degree);
  }
  return true;
}

/* A root with many neighbours leaves a hole that later trees must go around. */
static int64_t price_of_root(const surveyor *job, unsigned root) {
  return (job->degrees[root] - job->least_degree) * PER_NEIGHBOUR_OF_ROOT;
}

static unsigned nearest_root(const surveyor *job, const rs_nodes *support, const rs_nodes *other) {
  uint8_t members[RS_MOST_NODES];
  unsigned count = rs_list_nodes(support, members), best = 0;
  int64_t least = INT64_MAX;
  for (unsigned at = 0; at < job->root_count; at++) {
    unsigned root = job->listed_roots[at],
             distance = rs_has_node(support, root) ? 0 : RS_MOST_NODES;
    for (unsigned i = 0; i < count && distance > 1; i++)
      distance = RS_MIN(distance, rs_distance(job->clearer->graph, root, members[i]));
    int64_t price =
        (2 * distance + !rs_has_node(other, root)) * RS_STEP_SCORE + price_of_root(job, root);
    if (price < least) least = price, best = root;
  }
  return best;
}

static void offer_image(surveyor *job, rs_candidates *list, int64_t score, unsigned side,
                        unsigned column, unsigned root, uint8_t pauli) {
  uint64_t name = ((job->clearer->seed * 2 + side) * RS_MOST_NODES + column) * 4 + pauli;
  rs_offer(list, (rs_candidate){
                     score * (1 << RS_TIE_BITS) + (int64_t)(rs_hash(name) >> (64 - RS_TIE_BITS)),
                     0,
                     {{(uint16_t)column, (uint16_t)root, pauli, 0}, (uint8_t)side}});
}

/* `row` is of the other side, and so holds this column, but for the exchange of X and Z. */
static void survey_column(surveyor *job, const uint8_t *row, unsigned side, unsigned column) {
  rs_clearer *clearer = job->clearer;
  unsigned n = clearer->graph->nodes, weights[4] = {0};
  if (is_free(row, n, column, job->relabels)) return;
  rs_nodes supports[4] = {{{0}}};
  for (unsigned first = 0; first < n; first += 64) {
    uint64_t bits[4] = {0};
    for (unsigned i = RS_MIN(n, first + 64); i-- > first;)
      for (unsigned bit = 0; bit < 4; bit++) bits[bit] = 2 * bits[bit] + (row[i] >> bit & 1);
    supports[RS_PAULI_X].words[first / 64] = bits[3] | bits[1];
    supports[RS_PAULI_Z].words[first / 64] = bits[2] | bits[0];
    supports[RS_PAULI_Y].words[first / 64] = (bits[3] ^ bits[2]) | (bits[1] ^ bits[0]);
    for (unsigned pauli = 1; pauli < 4; pauli++)
      weights[pauli] += (unsigned)__builtin_popcountll(supports[pauli].words[first / 64]);
  }
  clearer->work += 60 + 2 * n;
  bool may_be_next = job->relabels || rs_has_node(&job->roots, column);
  bool is_likely = job->relabels || (may_be_next && job->degrees[column] == job->least_degree);
  bool is_costed = is_likely || RS_MIN(weights[RS_PAULI_X], weights[RS_PAULI_Z]) <= HEAVY;
  unsigned home = job->relabels ? RS_NO_ROOT : column, end = clearer->linear ? 3 : 4;
  uint16_t *costs = job->costs[column];
  const int64_t *prices = clearer->scales->prices;
  for (uint8_t pauli = 1; pauli < end; pauli++) {
    costs[pauli] = (uint16_t)(is_costed ? rs_clearing_cost(clearer, &supports[pauli], home)
                                        : 3 * weights[pauli] / 2);
    job->prices += prices[costs[pauli] + PRICE_OFFSET] - prices[PRICE_OFFSET];
  }
  for (uint8_t pauli = 1; pauli < end; pauli++) {
    unsigned partner = pauli == RS_PAULI_X ? RS_PAULI_Z : RS_PAULI_X;
    if (!clearer->linear && costs[partner ^ pauli] < costs[partner]) partner ^= pauli;
    unsigned root = column, cost = costs[pauli], later = costs[partner];
    if (job->relabels) {
      root = nearest_root(job, &supports[pauli], &supports[partner]);
      cost = rs_clearing_cost(clearer, &supports[pauli], root);
      later = rs_clearing_cost(clearer, &supports[partner], root);
    }
    int64_t score = cost * RS_STEP_SCORE + later * RS_STEP_SCORE / 2;
    if (may_be_next && is_costed)
      offer_image(job, &job->choices, score + price_of_root(job, root), side, column, root, pauli);
    offer_image(job, &job->cheap, costs[pauli] * (is_likely ? 1 : 2), side, column, home, pauli);
  }
}

static rs_image image_of(rs_candidate listed, unsigned weight) {
  rs_controlled_pauli held = listed.move.step;
  return (rs_image){held.a, held.b, held.p, (uint16_t)weight};
}

void rs_make_survey(rs_clearer *clearer, const uint8_t *blocks, bool relabels,
                    rs_elimination_plan plan, rs_survey *survey) {
  rs_candidate choices[RS_MOST_CHOICES], cheap[RS_MOST_WATCHED];
  surveyor job;
  job.clearer = clearer, job.relabels = relabels, job.prices = 0;
  job.choices = (rs_candidates){choices, 0, plan.choices};
  unsigned n = clearer->graph->nodes;
  survey->outlook = survey->choice_count = 0;
  if (!find_roots(&job, blocks + n * n)) return;
  for (unsigned side = relabels; side < 2; side++) {
    job.cheap = (rs_candidates){cheap, 0, RS_MIN(2 * plan.watched + 6, RS_MOST_WATCHED)};
    for (unsigned column = 0; column < n; column++)
      survey_column(&job, blocks + (!side * n + column) * n, side, column);
    survey->cheap_count[side] = job.cheap.count;
    for (unsigned at = 0; at < job.cheap.count; at++) {
      rs_controlled_pauli held = cheap[at].move.step;
      survey->cheap[side][at] =
          image_of(cheap[at], PER_WATCHED_PRICE / (job.costs[held.a][held.p] + PRICE_OFFSET + 1));
    }
  }
  survey->choice_count = job.choices.count;
  for (unsigned at = 0; at < job.choices.count; at++)
    survey->choices[at] = (rs_choice){image_of(choices[at], 0), choices[at].move.side};
  /* Where fewer images are priced, each counts for more. */
  int64_t per_price = PER_PRICE * (1 + relabels) * (clearer->linear ? 3 : 2) / 2;
  survey->outlook = ((choices[0].score >> RS_TIE_BITS) * 3 / 4 << RS_TIE_BITS) +
                    job.prices / (RS_PRICE_OF_E >> RS_TIE_BITS) * per_price;
}
