/* The inside of a graph of cosets, for graph.c, which makes it, and shorten.c, which walks it. */
#pragma once

#include "frames.h"

#define RS_COSET_NUMBER_BITS 26

/* Up leads from the identity to the function. */
enum { RS_UP, RS_DOWN, RS_WAYS };

typedef struct {
  rs_truth_tables basis; /* the one member that is in reduced echelon form, and takes 0 to 0 */
  int level;             /* the cost of the conjugates below it */
  uint32_t visit;        /* the last exploration that came by */
  uint32_t first_edge[RS_WAYS], edge_count[RS_WAYS]; /* sorted by direction */
  uint32_t directions[RS_WAYS];                      /* a bit for each that an edge has */
} rs_coset;

/* A conjugate, in terms of the basis of the coset that it leaves. */
typedef struct {
  uint64_t control_forms; /* a bit for each form that could be on a control of its gate */
  uint32_t from, to;
  uint8_t way, direction, controls;
} rs_edge;

struct rs_coset_graph {
  rs_coset *cosets;
  rs_edge *edges;
  size_t coset_count, edge_count;
  int top_level;
  unsigned kinds; /* a bit for each that an edge has */
};

/* The frame in which the coset's basis gives `member`. */
static inline rs_sbox_frame rs_frame_in(const rs_coset *coset, const rs_truth_tables *member) {
  rs_sbox_frame frame = 0;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) {
    uint32_t negated = member->wire[wire] & 1, truth_table = member->wire[wire] ^ -negated;
    unsigned form = negated * RS_NEGATED;
    for (unsigned bit = 0; bit < RS_SBOX_WIRES; bit++)
      form |= (truth_table >> rs_lowest(coset->basis.wire[bit]) & 1) << bit;
    frame |= form << RS_FORM_BITS * wire;
  }
  return frame;
}
