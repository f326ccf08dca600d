#include "graph.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

static bool fill_distances(rs_graph *graph, unsigned start) {
  uint8_t queue[RS_MOST_NODES] = {(uint8_t)start};
  uint8_t *distances = graph->distances + start * graph->nodes;
  unsigned count = 1;
  for (unsigned at = 0; at < count; at++) {
    RS_FOR_NEIGHBOURS(other, graph, queue[at]) {
      if (other == start || distances[other]) continue;
      distances[other] = (uint8_t)(distances[queue[at]] + 1);
      queue[count++] = (uint8_t)other;
    }
  }
  return count == graph->nodes;
}

bool rs_graph_init(rs_graph *graph, unsigned nodes, const uint8_t *ends, size_t edges) {
  if (!nodes || nodes > RS_MOST_NODES) return false;
  graph->nodes = nodes;
  for (size_t at = 0; at < 2 * edges; at++) {
    if (ends[at] >= nodes || ends[at] == ends[at ^ 1]) return false;
    rs_add_node(&graph->neighbours[ends[at]], ends[at ^ 1]);
  }
  for (unsigned node = 0, listed = 0; node < nodes; node++)
    graph->starts[node + 1] = listed +=
        rs_list_nodes(&graph->neighbours[node], graph->adjacent + listed);
  for (unsigned start = 0; start < nodes; start++)
    if (!fill_distances(graph, start)) return false;
  return true;
}

/* Adds the neighbours of `from`. */
INLINE void spread(const rs_graph *graph, const rs_nodes *from, rs_nodes *to, unsigned words) {
  for (unsigned word = 0; word < words; word++)
    for (uint64_t left = from->words[word]; left; left &= left - 1) {
      const rs_nodes *near = &graph->neighbours[64 * word + (unsigned)__builtin_ctzll(left)];
      for (unsigned w = 0; w < words; w++) to->words[w] |= near->words[w];
    }
}

/* Among the neighbours of `from` in `ring`, the one next to most terminals. */
INLINE unsigned best_link(const rs_graph *graph, const rs_nodes *from, const rs_nodes *ring,
                          const rs_nodes *terminals, unsigned words) {
  rs_nodes links = {{0}};
  spread(graph, from, &links, words);
  unsigned best = 0, most = 0;
  for (unsigned word = 0; word < words; word++)
    for (uint64_t left = links.words[word] & ring->words[word]; left; left &= left - 1) {
      unsigned node = 64 * word + (unsigned)__builtin_ctzll(left), count = 1;
      RS_FOR_NEIGHBOURS(other, graph, node) count += rs_has_node(terminals, other);
      if (count > most) most = count, best = node;
    }
  return best;
}

/* The tree takes the nearest terminal, again and again. balls[k] holds the nodes within k edges of
 * it. They only grow, so no node is spread twice from one ball. */
INLINE unsigned grow_tree(const rs_graph *graph, const rs_nodes *usable, rs_nodes apart,
                          rs_nodes *tree, unsigned words) {
  rs_nodes balls[RS_MOST_NODES + 1], spent[RS_MOST_NODES], met = {{0}};
  unsigned first = 0, levels = 0, size = 0;
  while (!apart.words[first]) first++;
  met.words[first] = apart.words[first] & -apart.words[first];
  for (balls[0] = met;;) {
    uint64_t any = 0;
    for (unsigned w = 0; w < words; w++) {
      balls[0].words[w] |= met.words[w];
      any |= apart.words[w] &= ~met.words[w];
    }
    if (!any) break;
    unsigned k = 0;
    for (any = 0; !any; k++) {
      if (k == levels) spent[levels++] = balls[k + 1] = (rs_nodes){{0}};
      rs_nodes fresh, wider;
      for (unsigned w = 0; w < words; w++) {
        fresh.words[w] = balls[k].words[w] & ~spent[k].words[w] & ~(k ? balls[k - 1].words[w] : 0);
        spent[k].words[w] = balls[k].words[w];
        wider.words[w] = balls[k + 1].words[w] | balls[k].words[w];
      }
      spread(graph, &fresh, &wider, words);
      for (unsigned w = 0; w < words; w++) {
        balls[k + 1].words[w] = wider.words[w] & usable->words[w];
        any |= met.words[w] = wider.words[w] & apart.words[w];
      }
    }
    while (--k) {
      unsigned link = best_link(graph, &met, &balls[k], &apart, words);
      met = (rs_nodes){{0}};
      rs_add_node(&met, link);
      rs_add_node(&balls[0], link);
    }
  }
  *tree = balls[0];
  for (unsigned w = 0; w < words; w++) size += (unsigned)__builtin_popcountll(tree->words[w]);
  return size;
}

unsigned rs_steiner_tree(const rs_graph *graph, const rs_nodes *usable, const rs_nodes *terminals,
                         rs_nodes *tree) {
  if (graph->nodes <= 64) return grow_tree(graph, usable, *terminals, tree, 1);
  return grow_tree(graph, usable, *terminals, tree, RS_NODE_WORDS);
}

void rs_order_tree(const rs_graph *graph, const rs_nodes *tree, unsigned root,
                   rs_tree_order *order) {
  memset(order->places, 0xFF, sizeof order->places);
  order->nodes[order->places[root] = 0] = (uint8_t)root;
  order->size = 1;
  for (unsigned at = 0; at < order->size; at++) {
    RS_FOR_NEIGHBOURS(other, graph, order->nodes[at]) {
      if (!rs_has_node(tree, other) || order->places[other] != RS_OFF_TREE) continue;
      order->parents[other] = order->nodes[at];
      order->nodes[order->places[other] = (uint16_t)order->size++] = (uint8_t)other;
    }
  }
}

typedef struct {
  const rs_graph *graph;
  const rs_nodes *usable, *needed;
  rs_nodes non_cut;
  uint16_t numbers[RS_MOST_NODES], visits, needed_visits;
} depth_first;

/* Returns the lowest number that the node's subtree has an edge to. */
static unsigned visit(depth_first *walk, unsigned node) {
  unsigned number = walk->numbers[node] = ++walk->visits, lowest = number, parts = number > 1;
  walk->needed_visits += rs_has_node(walk->needed, node);
  RS_FOR_NEIGHBOURS(other, walk->graph, node) {
    if (!rs_has_node(walk->usable, other)) continue;
    unsigned reached = walk->numbers[other], before = walk->needed_visits;
    if (!reached) reached = visit(walk, other);
    parts += reached >= number && walk->needed_visits > before;
    if (reached < lowest) lowest = reached;
  }
  if (parts < 2 && rs_has_node(walk->needed, node)) rs_add_node(&walk->non_cut, node);
  return lowest;
}

rs_nodes rs_non_cut_nodes(const rs_graph *graph, const rs_nodes *usable, const rs_nodes *needed) {
  depth_first walk = {.graph = graph, .usable = usable, .needed = needed};
  unsigned start = 0;
  while (!rs_has_node(needed, start)) start++;
  visit(&walk, start);
  return walk.non_cut;
}
