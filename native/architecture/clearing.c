#include "clearing.h"

#include <stdlib.h>

#include "table/filter.h"

#define KNOWN_COSTS (1u << 15)
#define COST_BITS 10
#define HASH_BITS 20

/* Then come a support for each image, and for each place in the tree a Pauli of each. */
typedef struct {
  int64_t score;
  uint64_t hash;
  unsigned last; /* no later place holds any of the first image */
  uint16_t costs[RS_MOST_WATCHED + 1];
  rs_nodes supports[];
} state;

static size_t bytes_of_state(size_t images, size_t places) {
  return sizeof(state) + images * sizeof(rs_nodes) + (images * places + 7) / 8 * 8;
}

static uint8_t *paulis_at(const rs_clearer *job, state *of, unsigned node) {
  return (uint8_t *)(of->supports + job->image_count) + job->tree.places[node] * job->image_count;
}

static state *state_at(const rs_clearer *job, unsigned round, unsigned index) {
  return (state *)(job->states + (round % 2 * job->ways + index) * job->state_bytes);
}

bool rs_open_clearer(rs_clearer *job, const rs_reduction *reduction, const rs_scales *scales,
                     rs_elimination_plan plan) {
  unsigned n = reduction->graph->nodes;
  *job =
      (rs_clearer){reduction->graph,       scales, reduction->linear, plan.seed, .ways = plan.ways,
                   .watched = plan.watched};
  job->known_costs = calloc(KNOWN_COSTS, sizeof *job->known_costs);
  job->states = malloc(2 * plan.ways * bytes_of_state(plan.watched + 1, n));
  job->history = malloc(2 * n * plan.ways * sizeof *job->history);
  return job->known_costs && job->states && job->history;
}

void rs_close_clearer(rs_clearer *job) {
  free(job->known_costs);
  free(job->states);
  free(job->history);
}

static uint64_t hash_of_nodes(const rs_graph *graph, const rs_nodes *nodes, uint64_t hash) {
  for (unsigned w = 0; 64 * w < graph->nodes; w++) hash = rs_hash(hash ^ nodes->words[w]);
  return hash;
}

void rs_use_nodes(rs_clearer *job, const rs_nodes *usable) {
  job->usable = *usable;
  job->usable_hash = hash_of_nodes(job->graph, usable, 1);
}

unsigned rs_clearing_cost(rs_clearer *job, const rs_nodes *support, unsigned root) {
  rs_nodes terminals = *support, tree;
  bool is_root_empty = root != RS_NO_ROOT && !rs_has_node(support, root);
  if (is_root_empty) rs_add_node(&terminals, root);
  uint64_t hash = hash_of_nodes(job->graph, &terminals, job->usable_hash);
  uint64_t *known = &job->known_costs[rs_place(hash, KNOWN_COSTS)];
  job->work += 10;
  if (*known >> COST_BITS != hash >> COST_BITS) {
    unsigned size = rs_steiner_tree(job->graph, &job->usable, &terminals, &tree);
    unsigned cost = 2 * size - 1;
    for (unsigned w = 0; 64 * w < job->graph->nodes; w++)
      cost -= (unsigned)__builtin_popcountll(terminals.words[w]);
    *known = hash >> COST_BITS << COST_BITS | cost;
    job->work += 30 + size * (job->graph->nodes <= 64 ? 8 : 16);
  }
  return (unsigned)(*known % (1u << COST_BITS)) + is_root_empty;
}

static rs_nodes support_of(const rs_clearer *job, const uint8_t *blocks, rs_image image) {
  rs_nodes support = {{0}};
  for (unsigned n = job->graph->nodes, i = 0; i < n; i++)
    support.words[i / 64] |= (uint64_t)!!rs_block_image(blocks[i * n + image.column], image.pauli)
                             << i % 64;
  return support;
}

static void plant_tree(rs_clearer *job, rs_nodes terminals, unsigned root) {
  rs_nodes tree;
  rs_add_node(&terminals, root);
  rs_steiner_tree(job->graph, &job->usable, &terminals, &tree);
  rs_order_tree(job->graph, &tree, root, &job->tree);
}

static bool meets_tree(const rs_clearer *job, const uint8_t *blocks, rs_image image) {
  for (unsigned at = 0; at < job->tree.size; at++)
    if (rs_block_image(blocks[job->tree.nodes[at] * job->graph->nodes + image.column], image.pauli))
      return true;
  return false;
}

static void start(rs_clearer *job, const uint8_t *blocks) {
  job->state_bytes = bytes_of_state(job->image_count, job->tree.size);
  state *first = state_at(job, 0, 0);
  *first = (state){.last = job->tree.size - 1};
  for (unsigned k = 0; k < job->image_count; k++) {
    rs_image image = job->images[k];
    first->supports[k] = support_of(job, blocks, image);
    first->costs[k] = (uint16_t)rs_clearing_cost(job, &first->supports[k], image.root);
    for (unsigned at = 0; at < job->tree.size; at++) {
      unsigned node = job->tree.nodes[at], block = blocks[node * job->graph->nodes + image.column];
      paulis_at(job, first, node)[k] = rs_block_image(block, image.pauli);
    }
  }
  job->work += 100 + 3 * job->image_count * job->graph->nodes;
}

/* One-qubit gates leave it as it is. It breaks ties, and tells states of one score apart. */
static uint64_t hash_of_node(const rs_clearer *job, const uint8_t *paulis, unsigned node) {
  uint64_t kinds = job->seed * RS_MOST_NODES + node + 1;
  for (unsigned k = 0; k < job->image_count; k++)
    kinds = 3 * kinds + (paulis[k] != 0) + rs_anticommute(paulis[k], paulis[0]);
  return rs_hash(kinds + ((uint64_t)node << 56));
}

/* Returns the score after the step, and takes it if `stays`. */
static inline int64_t try_step(rs_clearer *job, state *of, rs_controlled_pauli step, bool stays) {
  const uint8_t *stepped = job->scales->stepped[step.p][step.q];
  uint8_t *on_a = paulis_at(job, of, step.a), *on_b = paulis_at(job, of, step.b);
  uint8_t new_a[RS_MOST_WATCHED + 1], new_b[RS_MOST_WATCHED + 1];
  int64_t score = of->score;
  for (unsigned k = 0; k < job->image_count; k++) {
    unsigned after = stepped[on_a[k] | on_b[k] << 4];
    new_a[k] = after & 15, new_b[k] = (uint8_t)(after >> 4);
    bool flips_a = !new_a[k] != !on_a[k], flips_b = !new_b[k] != !on_b[k]; /* never both */
    if (!k || !(flips_a | flips_b)) continue;
    rs_nodes support = of->supports[k];
    rs_flip_node(&support, flips_a ? step.a : step.b);
    unsigned cost = rs_clearing_cost(job, &support, job->images[k].root);
    score += ((int)cost - of->costs[k]) * job->images[k].weight;
    if (stays) of->supports[k] = support, of->costs[k] = (uint16_t)cost;
  }
  uint64_t hash = of->hash ^ hash_of_node(job, on_a, step.a) ^ hash_of_node(job, new_a, step.a) ^
                  hash_of_node(job, on_b, step.b) ^ hash_of_node(job, new_b, step.b);
  if (stays) {
    memcpy(on_a, new_a, job->image_count);
    memcpy(on_b, new_b, job->image_count);
    of->score = score, of->hash = hash;
  }
  job->work += 40 + 8 * job->image_count;
  return score * (1 << HASH_BITS) + (int64_t)(hash >> (64 - HASH_BITS));
}

/* Offers the steps that fill or empty node a, with the help of its full neighbour b. */
static void offer_steps(rs_clearer *job, rs_candidates *next, state *from, uint32_t index,
                        unsigned a, unsigned b) {
  unsigned on_a = *paulis_at(job, from, a), on_b = *paulis_at(job, from, b);
  for (uint8_t p = 1; p < 4; p++)
    for (uint8_t q = 1; q < 4; q++) {
      if ((on_a && p != on_a) || !rs_anticommute(q, on_b) || (job->linear && !rs_is_cnot(p, q)) ||
          (job->kept && b == job->tree.nodes[0] && q != job->kept))
        continue;
      rs_controlled_pauli step = {(uint16_t)a, (uint16_t)b, p, q};
      rs_offer(next, (rs_candidate){try_step(job, from, step, false), index, {step, 0}});
    }
}

static bool is_full(const rs_clearer *job, state *of, unsigned node) {
  return job->tree.places[node] != RS_OFF_TREE && *paulis_at(job, of, node);
}

static void offer_fillings(rs_clearer *job, rs_candidates *next, state *from, uint32_t index,
                           unsigned node) {
  RS_FOR_NEIGHBOURS(other, job->graph, node) {
    if (is_full(job, from, other)) offer_steps(job, next, from, index, node, other);
  }
}

/* The last full node is emptied. If it has no full neighbour, the gap towards the root is filled,
 * from either end. False if only the root is full. */
static bool expand(rs_clearer *job, rs_candidates *next, state *from, uint32_t index) {
  while (!is_full(job, from, job->tree.nodes[from->last])) from->last--;
  if (!from->last) return false;
  unsigned node = job->tree.nodes[from->last], helpers = 0;
  RS_FOR_NEIGHBOURS(other, job->graph, node) {
    if (is_full(job, from, other) && helpers++ < 4)
      offer_steps(job, next, from, index, node, other);
  }
  if (helpers) return true;
  unsigned near = job->tree.parents[node], far = near;
  while (far != job->tree.nodes[0] && !is_full(job, from, job->tree.parents[far]))
    far = job->tree.parents[far];
  offer_fillings(job, next, from, index, near);
  if (far != near) offer_fillings(job, next, from, index, far);
  return true;
}

unsigned rs_clear(rs_clearer *job, const uint8_t *blocks, const rs_image *images, unsigned count,
                  uint8_t kept, rs_move *moves, unsigned *ways) {
  plant_tree(job, support_of(job, blocks, images[0]), images[0].root);
  job->kept = kept;
  job->images[0] = images[0];
  job->image_count = 1;
  for (unsigned k = 1; k < count && job->image_count <= job->watched; k++)
    if (meets_tree(job, blocks, images[k])) job->images[job->image_count++] = images[k];
  start(job, blocks);
  for (unsigned round = 0, alive = 1;; round++) {
    rs_candidates next = {job->history + round * job->ways, 0, job->ways};
    unsigned found = 0;
    for (uint32_t i = 0; i < alive && found < *ways; i++)
      if (!expand(job, &next, state_at(job, round, i), i))
        rs_trace_back(job->history, job->ways, round, i, moves + round * found++);
    if (found) return *ways = found, round;
    for (unsigned i = 0; i < (alive = next.count); i++) {
      state *child = state_at(job, round + 1, i);
      memcpy(child, state_at(job, round, next.best[i].parent), job->state_bytes);
      try_step(job, child, next.best[i].move.step, true);
    }
  }
}
