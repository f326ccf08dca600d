/* A coupling graph, sets of its nodes, and the Steiner trees that join such sets. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RS_MOST_NODES 256
#define RS_NODE_WORDS (RS_MOST_NODES / 64)

typedef struct {
  uint64_t words[RS_NODE_WORDS];
} rs_nodes;

typedef struct {
  unsigned nodes;
  rs_nodes neighbours[RS_MOST_NODES];
  uint8_t distances[RS_MOST_NODES * RS_MOST_NODES]; /* in rows of `nodes` */
  /* Node v's neighbours again, from adjacent[starts[v]] to before adjacent[starts[v + 1]]. */
  uint32_t starts[RS_MOST_NODES + 1];
  uint8_t adjacent[RS_MOST_NODES * RS_MOST_NODES];
} rs_graph;

/* `graph` must hold zeros, and `ends` two nodes for each edge. False unless it is connected. */
bool rs_graph_init(rs_graph *graph, unsigned nodes, const uint8_t *ends, size_t edges);

/* The nodes of a small tree within `usable` that holds the terminals. There must be some, and
 * `usable` must connect them. Returns their number. */
unsigned rs_steiner_tree(const rs_graph *graph, const rs_nodes *usable, const rs_nodes *terminals,
                         rs_nodes *tree);

#define RS_OFF_TREE UINT16_MAX

/* Breadth first from the root, so that the nodes before any place are connected. */
typedef struct {
  unsigned size;
  uint8_t nodes[RS_MOST_NODES], parents[RS_MOST_NODES];
  uint16_t places[RS_MOST_NODES]; /* of each node, or RS_OFF_TREE */
} rs_tree_order;

void rs_order_tree(const rs_graph *graph, const rs_nodes *tree, unsigned root,
                   rs_tree_order *order);

/* Those of `needed` without which `usable` still connects the others. There is always one. */
rs_nodes rs_non_cut_nodes(const rs_graph *graph, const rs_nodes *usable, const rs_nodes *needed);

#define RS_FOR_NEIGHBOURS(other, graph, node)                                                  \
  for (unsigned other, other##_at = (graph)->starts[node];                                     \
       other##_at < (graph)->starts[(node) + 1] && (other = (graph)->adjacent[other##_at], 1); \
       other##_at++)

static inline unsigned rs_distance(const rs_graph *graph, unsigned a, unsigned b) {
  return graph->distances[a * graph->nodes + b];
}

static inline bool rs_has_node(const rs_nodes *set, unsigned node) {
  return set->words[node / 64] >> node % 64 & 1;
}

static inline void rs_add_node(rs_nodes *set, unsigned node) {
  set->words[node / 64] |= UINT64_C(1) << node % 64;
}

static inline void rs_flip_node(rs_nodes *set, unsigned node) {
  set->words[node / 64] ^= UINT64_C(1) << node % 64;
}

/* In rising order. Returns how many there are. */
static inline unsigned rs_list_nodes(const rs_nodes *set, uint8_t *members) {
  unsigned count = 0;
  for (unsigned word = 0; word < RS_NODE_WORDS; word++)
    for (uint64_t left = set->words[word]; left; left &= left - 1)
      members[count++] = (uint8_t)(64 * word + (unsigned)__builtin_ctzll(left));
  return count;
}
