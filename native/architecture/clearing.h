/* Clearing a Pauli: bringing it onto one node, the root, by steps along a Steiner tree. Each node
 * of the tree takes a step to be emptied, and one more if it must first be filled. There are many
 * such ways, and a beam search finds those that leave some other Paulis cheap to clear. */
#pragma once

#include "architecture.h"

#define RS_MOST_WATCHED 63
#define RS_STEP_SCORE 1024
#define RS_NO_ROOT RS_MOST_NODES

/* The image of one input's Pauli: a line of the matrix. */
typedef struct {
  uint16_t column, root;
  uint8_t pauli;
  uint16_t weight; /* of each step that it costs, in RS_STEP_SCORE */
} rs_image;

typedef struct {
  const rs_graph *graph;
  const rs_scales *scales;
  bool linear;
  uint64_t seed, work;
  uint64_t *known_costs;

  rs_nodes usable;
  uint64_t usable_hash;

  /* The Pauli in hand is the first image. */
  rs_image images[RS_MOST_WATCHED + 1];
  unsigned image_count;
  uint8_t kept; /* the Pauli on the root that no step may change, or 0 */
  rs_tree_order tree;

  unsigned ways, watched;
  size_t state_bytes;
  uint8_t *states;
  rs_candidate *history;
} rs_clearer;

/* False if memory is short. It must be closed either way. */
bool rs_open_clearer(rs_clearer *clearer, const rs_reduction *reduction, const rs_scales *scales,
                     rs_elimination_plan plan);
void rs_close_clearer(rs_clearer *clearer);

/* The nodes that trees may use from now on. */
void rs_use_nodes(rs_clearer *clearer, const rs_nodes *usable);

/* The steps that clear a Pauli with this support, onto its root if it has one. */
unsigned rs_clearing_cost(rs_clearer *clearer, const rs_nodes *support, unsigned root);

/* Clears the first image, and watches the first few of the others that its tree meets.
 * Writes the best ways, but no more than `*ways`, one after another, and returns their length. */
unsigned rs_clear(rs_clearer *clearer, const uint8_t *blocks, const rs_image *images,
                  unsigned count, uint8_t kept, rs_move *moves, unsigned *ways);
