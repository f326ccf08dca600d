#include "weights.h"

#include <stdlib.h>

#include "group/perm.h"

/* By rank. */
static const uint8_t OFF_DIAGONAL[3] = {0, 2, 3}, ON_DIAGONAL[3] = {6, 4, 3};

static void fill_steps(rs_scales *scales) {
  for (unsigned p = 1; p < 4; p++)
    for (unsigned q = 1; q < 4; q++)
      for (unsigned pair = 0; pair < 256; pair++) {
        unsigned after = pair;
        for (unsigned shift = 0; shift < 4; shift += 2)
          after ^= (rs_anticommute(pair >> shift & 3, p) * q << 4 |
                    rs_anticommute(pair >> (4 + shift) & 3, q) * p)
                   << shift;
        scales->stepped[p][q][pair] = (uint8_t)after;
      }
}

/* So steep that a column is priced by little but the edge of its light cone. */
static unsigned weight_at(unsigned distance, unsigned rank) {
  return distance ? OFF_DIAGONAL[rank] * distance * distance * (2 * distance - 1)
                  : ON_DIAGONAL[rank];
}

static unsigned heaviest_line(unsigned qubits, const uint8_t *distances) {
  unsigned heaviest = OFF_DIAGONAL[2] * qubits;
  for (unsigned i = 0; distances && i < qubits; i++) {
    unsigned row = 0, column = 0;
    for (unsigned j = 0; j < qubits; j++) {
      row += weight_at(RS_MIN(distances[i * qubits + j], RS_FARTHEST), 2);
      column += weight_at(RS_MIN(distances[j * qubits + i], RS_FARTHEST), 2);
    }
    heaviest = RS_MAX(heaviest, RS_MAX(row, column));
  }
  return heaviest + ON_DIAGONAL[0];
}

rs_scales *rs_new_scales(unsigned qubits, const uint8_t *distances, bool relabels) {
  size_t prices = heaviest_line(qubits, distances) + 1;
  rs_scales *scales = calloc(1, sizeof *scales + prices * sizeof(int64_t) + qubits * qubits);
  if (!scales) return NULL;
  scales->qubits = qubits;
  fill_steps(scales);
  for (unsigned block = 0; block < 16; block++) {
    scales->ranks[block] = (uint8_t)((block != 0) + rs_anticommute(block & 3, block >> 2));
    for (unsigned distance = 0; distance <= RS_FARTHEST; distance++)
      scales->weight_of[distance][block] = (uint16_t)weight_at(distance, scales->ranks[block]);
  }
  for (unsigned weight = 1; weight < prices; weight++)
    scales->prices[weight] = scales->prices[weight - 1] + RS_PRICE_OF_E / weight;
  scales->distances = (uint8_t *)(scales->prices + prices);
  for (unsigned at = 0; at < qubits * qubits; at++) {
    unsigned distance = distances ? distances[at] : relabels || at % (qubits + 1);
    scales->distances[at] = (uint8_t)RS_MIN(distance, RS_FARTHEST);
  }
  return scales;
}

static void set_block(const rs_scales *scales, rs_weighed to, unsigned side, unsigned i, unsigned j,
                      unsigned block) {
  unsigned n = scales->qubits;
  const uint16_t *weight_of = scales->weight_of[scales->distances[i * n + j]];
  uint8_t *place = &to.blocks[side][i * n + j];
  int change = weight_of[block] - weight_of[*place];
  to.weights[side][j] += change;
  to.weights[!side][i] += change;
  *place = (uint8_t)block;
  to.blocks[!side][j * n + i] = rs_block_of_inverse(block);
}

void rs_weigh(const rs_scales *scales, rs_weighed to, const uint8_t *blocks) {
  unsigned n = scales->qubits;
  for (unsigned line = 0; line < 2 * n; line++)
    to.weights[0][line] = scales->weight_of[scales->distances[0]][0];
  for (unsigned i = 0; i < n; i++)
    for (unsigned j = 0; j < n; j++)
      set_block(scales, to, 1, j, i, rs_block_of_inverse(*blocks++ & 15));
}

void rs_make_move(const rs_scales *scales, rs_weighed to, rs_move move) {
  const uint8_t *blocks = to.blocks[move.side];
  const uint8_t *stepped = scales->stepped[move.step.p][move.step.q];
  unsigned n = scales->qubits, a = move.step.a, b = move.step.b;
  for (unsigned j = 0; j < n; j++) {
    unsigned after = stepped[blocks[a * n + j] | blocks[b * n + j] << 4];
    set_block(scales, to, move.side, a, j, after & 15);
    set_block(scales, to, move.side, b, j, after >> 4);
  }
}

void rs_circuit_of_moves(const uint8_t *end, unsigned qubits, const rs_move *moves, size_t count,
                         rs_controlled_pauli *steps, uint16_t *output_wires) {
  for (unsigned i = 0; i < qubits; i++)
    for (uint16_t j = 0; j < qubits; j++)
      if (end[i * qubits + j]) output_wires[i] = j;
  rs_controlled_pauli *first = steps, *last = steps + count;
  for (size_t at = 0; at < count; at++) {
    rs_controlled_pauli step = moves[at].step;
    if (moves[at].side) {
      *first++ = step;
      continue;
    }
    uint16_t a = output_wires[step.a], b = output_wires[step.b];
    *--last = (rs_controlled_pauli){
        a, b, rs_block_image(rs_block_of_inverse(end[step.a * qubits + a]), step.p),
        rs_block_image(rs_block_of_inverse(end[step.b * qubits + b]), step.q)};
  }
}
