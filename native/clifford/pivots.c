#include "pivots.h"

static const unsigned POWERS[RS_QUBITS + 1] = {1, 3, 9, 27, 81, 243, RS_PIVOT_STOCKS};

/* Returns how bulky neighbouring layers are. Thin ones give higher floors. */
static unsigned find_layers(const rs_shape *shape, unsigned root, uint8_t *order, uint8_t *layers) {
  unsigned count = 1, seen = 1u << root, sizes[RS_QUBITS + 2] = {0}, bulk = 0;
  order[0] = (uint8_t)root;
  layers[0] = 0;
  for (unsigned at = 0; at < count; at++) {
    sizes[layers[at] + 1]++;
    for (unsigned other = 0; other < shape->qubits; other++) {
      if (seen >> other & 1 || !rs_has_edge(shape->gaps, order[at], other)) continue;
      seen |= 1u << other;
      order[count] = (uint8_t)other;
      layers[count++] = layers[at] + 1;
    }
  }
  for (unsigned i = 0; i <= RS_QUBITS; i++)
    bulk += (sizes[i] + sizes[i + 1]) * (sizes[i] + sizes[i + 1]);
  return bulk;
}

void rs_patterns_init(rs_patterns *patterns, const rs_shape *shape) {
  unsigned best = 0, least = UINT32_MAX;
  for (unsigned root = 0; root < shape->qubits; root++) {
    unsigned bulk = find_layers(shape, root, patterns->order, patterns->layers);
    if (bulk < least) best = root;
    least = RS_MIN(least, bulk);
  }
  find_layers(shape, best, patterns->order, patterns->layers);
  /* In how many ways outputs can take up a stock, whose digit j in base 3 is for input j. */
  uint32_t ways[RS_PIVOT_STOCKS] = {1};
  for (unsigned stock = 1; stock < POWERS[shape->qubits]; stock++)
    for (unsigned b = 0, pair = 0; b < shape->qubits; b++)
      for (unsigned a = 0; a <= b; a++) {
        patterns->earlier[stock][pair++] = ways[stock];
        if (stock / POWERS[a] % 3 && (stock - POWERS[a]) / POWERS[b] % 3)
          ways[stock] += ways[stock - POWERS[a] - POWERS[b]];
      }
  patterns->qubits = shape->qubits;
  patterns->count = ways[POWERS[shape->qubits] - 1];
}

rs_pivots rs_pivots_of(const rs_patterns *patterns, const rs_tableau *clifford) {
  rs_rows rows[2] = {{0}, {0}};
  for (unsigned place = 0; place < patterns->qubits; place++) {
    rows[0] |= (clifford->x >> 2 * patterns->order[place] & 3) << 2 * place;
    rows[1] |= (clifford->z >> 2 * patterns->order[place] & 3) << 2 * place;
  }
  rs_pivots pattern = {{{0}}};
  unsigned unused = (1u << 2 * patterns->qubits) - 1;
  for (unsigned place = 0; place < patterns->qubits; place++)
    for (unsigned axis = 0; axis < 2; axis++) {
      int16_t row = rows[axis][patterns->order[place]];
      /* Even a singular matrix gets a pattern. */
      unsigned pivot = 31 - (unsigned)__builtin_clz(row ? (unsigned)row : unused);
      unused &= ~(1u << pivot);
      pattern.inputs[place][axis] = (uint8_t)(pivot / 2);
      row |= (int16_t)(1 << pivot);
      for (unsigned i = 0; i < 2; i++) rows[i] ^= -(rows[i] >> pivot & 1) & row;
    }
  return pattern;
}

uint32_t rs_pattern_number(const rs_patterns *patterns, rs_pivots pattern) {
  uint32_t number = 0;
  for (unsigned place = 0, stock = POWERS[patterns->qubits] - 1; stock; place++) {
    const uint8_t *own = pattern.inputs[place];
    unsigned a = RS_MIN(own[0], own[1]), b = RS_MAX(own[0], own[1]);
    number += patterns->earlier[stock][b * (b + 1) / 2 + a];
    stock -= POWERS[a] + POWERS[b];
  }
  return number;
}
