#include "shape.h"

#include <string.h>

static bool is_connected(unsigned qubits, rs_gaps gaps) {
  unsigned reached = 1;
  for (unsigned round = 1; round < qubits; round++)
    for (unsigned a = 0; a < qubits; a++)
      for (unsigned b = 0; b < qubits; b++)
        if (reached >> a & 1 && a != b && rs_has_edge(gaps, a, b)) reached |= 1u << b;
  return reached == (1u << qubits) - 1;
}

static void add_renamings(rs_shape *shape, uint8_t *order, unsigned place, unsigned unplaced) {
  if (!unplaced) memcpy(shape->renamings[shape->renaming_count++], order, RS_QUBITS);
  for (unsigned left = unplaced; left && place < RS_QUBITS; left &= left - 1) {
    unsigned qubit = (unsigned)__builtin_ctz(left);
    bool fits = true;
    for (unsigned at = 0; at < place; at++)
      fits &= rs_has_edge(shape->gaps, at, place) == rs_has_edge(shape->gaps, order[at], qubit);
    order[place] = (uint8_t)qubit;
    if (fits) add_renamings(shape, order, place + 1, unplaced ^ 1u << qubit);
  }
}

static uint16_t weight_of(const rs_shape *shape, unsigned a, unsigned b) {
  unsigned least = RS_QUBITS * RS_QUBITS;
  for (unsigned i = 0; i < shape->renaming_count; i++) {
    unsigned pair = shape->renamings[i][a] * (unsigned)RS_QUBITS + shape->renamings[i][b];
    least = RS_MIN(least, pair);
  }
  return (uint16_t)(rs_hash(least + 1) >> 48 | 1);
}

/* Keeps the first order with the least sum of the edges' squared lengths. */
static void find_places(rs_shape *shape, uint8_t *places, unsigned qubit, unsigned vacant,
                        unsigned sum, unsigned *least) {
  if (sum >= *least) return;
  if (!vacant) {
    memcpy(shape->places, places, RS_QUBITS);
    *least = sum;
  }
  for (unsigned left = vacant; left && qubit < RS_QUBITS; left &= left - 1) {
    int place = __builtin_ctz(left), added = 0;
    for (unsigned other = 0; other < qubit; other++)
      if (rs_has_edge(shape->gaps, other, qubit))
        added += (place - places[other]) * (place - places[other]);
    places[qubit] = (uint8_t)place;
    find_places(shape, places, qubit + 1, vacant ^ 1u << place, sum + (unsigned)added, least);
  }
}

bool rs_shape_init(rs_shape *shape, unsigned qubits, rs_gaps gaps) {
  if (qubits < 2 || qubits > RS_QUBITS || gaps >> qubits * (qubits - 1) / 2 ||
      !is_connected(qubits, gaps))
    return false;
  shape->qubits = qubits;
  shape->gaps = gaps;
  shape->renaming_count = 0;
  uint8_t order[RS_QUBITS] = {0, 1, 2, 3, 4, 5};
  add_renamings(shape, order, 0, (1u << qubits) - 1);
  find_places(shape, order, 0, (1u << qubits) - 1, 0, &(unsigned){UINT32_MAX});
  for (unsigned a = 0; a < RS_QUBITS; a++)
    for (unsigned b = 0; b < RS_QUBITS; b++) shape->weights[a][b] = weight_of(shape, a, b);
  return true;
}
