#include "bruhat.h"

#define ROW_WORDS (2 * RS_NODE_WORDS)

void rs_decompose_inverse(const uint8_t *blocks, const uint8_t *path, rs_bruhat to) {
  unsigned n = to.qubits;
  uint64_t basis[2 * RS_MOST_NODES][ROW_WORDS];
  uint16_t owners[2 * RS_MOST_NODES] = {0}; /* of each pivot, from 1 */
  for (unsigned r = 0; r < 2 * n; r++) {
    uint64_t *row = memset(basis[r], 0, sizeof *basis);
    for (unsigned j = 0; j < n; j++) {
      unsigned block = rs_block_of_inverse(blocks[path[j] * n + path[r / 2]]) >> r % 2;
      row[j / 32] |= (uint64_t)((block & 1) | (block >> 1 & 2)) << 2 * (j % 32);
    }
    for (unsigned bit = 2 * n; bit--;) {
      if (!(row[bit / 64] >> bit % 64 & 1)) continue;
      if (!owners[bit]) owners[to.pivots[r] = (uint16_t)bit] = (uint16_t)(r + 1);
      unsigned owner = owners[bit] - 1u;
      to.factors[r * n + owner / 2] |= (uint8_t)(1 << owner % 2);
      if (owner == r) break;
      for (unsigned w = 0; w < ROW_WORDS; w++) row[w] ^= basis[owner][w];
    }
  }
}

rs_edge_rows rs_edge_after(rs_edge_rows edge, unsigned p, unsigned q, uint8_t rebased[16]) {
  uint16_t leads[16] = {0};
  for (unsigned i = 0; i < 4; i++)
    for (unsigned sum = 0; sum < 1u << i; sum++)
      leads[sum | 1 << i] = leads[sum] > edge.pivots[i] ? leads[sum] : edge.pivots[i];
  rs_step_rows(edge.rows, p, q);
  uint8_t sums[16] = {0};
  for (unsigned i = 0; i < 4; i++) {
    unsigned least = edge.rows[i];
    for (unsigned sum = 1; sum < 1u << i; sum++)
      if (leads[edge.rows[i] ^ sums[sum]] < leads[least]) least = edge.rows[i] ^ sums[sum];
    for (unsigned sum = 0; sum < 1u << i; sum++) sums[sum | 1 << i] = (uint8_t)(sums[sum] ^ least);
    edge.pivots[i] = leads[least];
  }
  for (uint8_t sum = 0; sum < 16; sum++) rebased[sums[sum]] = sum;
  for (unsigned i = 0; i < 4; i++) edge.rows[i] = rebased[edge.rows[i]];
  return edge;
}

void rs_step_on_line(rs_bruhat matrix, unsigned edge, unsigned p, unsigned q) {
  unsigned n = matrix.qubits;
  uint8_t rebased[16], *own = matrix.factors + 2 * edge * n;
  rs_edge_rows after = rs_edge_after(rs_edge_of(matrix, edge), p, q, rebased);
  memcpy(matrix.pivots + 2 * edge, after.pivots, sizeof after.pivots);
  for (unsigned j = 0; j < edge + 2; j++) {
    uint8_t rows[4] = {own[j], own[n + j], own[2 * n + j], own[3 * n + j]};
    rs_step_rows(rows, p, q);
    for (unsigned i = 0; i < 4; i++) own[i * n + j] = rows[i];
  }
  for (uint8_t *pair = own + edge; pair < matrix.factors + 2 * n * n; pair += n) {
    unsigned sum = rebased[pair[0] | pair[1] << 2];
    pair[0] = sum & 3, pair[1] = (uint8_t)(sum >> 2);
  }
}
