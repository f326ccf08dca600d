#include <stdlib.h>
#include <string.h>

#include "network.h"

/* A wire's latest operations, which are all about one axis and so may come in any order. */
typedef struct {
  uint32_t floor, top; /* the layers that they lie in */
  uint64_t taken;      /* a bit for each layer from the floor */
  uint8_t letter;
} run;

static uint32_t larger(uint32_t a, uint32_t b) { return a > b ? a : b; }

static void meet(run *wire, unsigned pauli) {
  if (wire->letter != (pauli & RS_LETTER))
    *wire = (run){wire->top, wire->top, 0, pauli & RS_LETTER};
}

static bool is_taken(const run *wire, uint32_t layer) {
  return layer < wire->top &&
         (layer - wire->floor >= 64 || wire->taken >> (layer - wire->floor) & 1);
}

static void take(run *wire, uint32_t layer) {
  if (layer - wire->floor < 64) wire->taken |= 1ull << (layer - wire->floor);
  wire->top = larger(wire->top, layer + 1);
}

/* Layer t's steps get the place 2 t + 1, and what comes before them 2 t. */
static uint32_t place_all(const rs_network *network, run *runs, uint32_t *places) {
  const rs_op *ops = network->ops;
  uint32_t depth = 0, last_fence = 0;
  for (size_t at = 0; at < network->count;) {
    const rs_op *op = &ops[at];
    if (op->kind == RS_FENCE) { /* They keep their order, since they may share classical bits. */
      const rs_op *end = op;
      for (; rs_is_same_fence(network, op, end); end++)
        last_fence = larger(last_fence, runs[end->a].top);
      for (; op < end; op++)
        runs[op->a] = (run){last_fence, last_fence, 0, 0}, places[at++] = 2 * last_fence;
      continue;
    }
    run *a = &runs[op->a], *b = &runs[op->b];
    meet(a, op->p), meet(b, op->q);
    uint32_t layer = larger(a->floor, b->floor);
    if (op->kind == RS_STEP) {
      while (is_taken(a, layer) || is_taken(b, layer))
        layer = layer - a->floor >= 64 && layer < a->top   ? a->top
                : layer - b->floor >= 64 && layer < b->top ? b->top
                                                           : layer + 1;
      take(a, layer), take(b, layer);
      depth = larger(depth, layer + 1);
    }
    places[at++] = 2 * layer + (op->kind == RS_STEP);
  }
  return depth;
}

long rs_sort_in_layers(rs_network *network) {
  size_t count = network->count;
  run *runs = calloc(network->wires + 1, sizeof *runs);
  uint32_t *places = calloc(3 * count + 2, sizeof *places);
  rs_op *sorted = malloc((count + 1) * sizeof *sorted);
  long depth = -1;
  if (runs && places && sorted) {
    depth = place_all(network, runs, places);
    uint32_t *starts = places + count;
    for (size_t at = 0; at < count; at++) starts[places[at] + 1]++;
    for (long place = 0; place < 2 * depth; place++) starts[place + 1] += starts[place];
    for (size_t at = 0; at < count; at++) sorted[starts[places[at]]++] = network->ops[at];
    memcpy(network->ops, sorted, count * sizeof *sorted);
  }
  free(runs), free(places), free(sorted);
  return depth;
}
