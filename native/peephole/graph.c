#include "graph.h"

static unsigned edge_bit(unsigned low, unsigned high) {
  return 1u << (high * (high - 1) / 2 + low);
}

static bool are_neighbours(const rs_peephole_rules *rules, uint32_t a, uint32_t b) {
  if (!rules->edges) return true;
  uint64_t edge = (uint64_t)RS_MIN(a, b) << 32 | RS_MAX(a, b);
  size_t low = 0, high = rules->edge_count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (rules->edges[middle] < edge)
      low = middle + 1;
    else
      high = middle;
  }
  return low < rules->edge_count && rules->edges[low] == edge;
}

unsigned rs_edges_among(const rs_peephole_rules *rules, const uint32_t *wires, unsigned count) {
  unsigned edges = 0;
  for (unsigned high = 1; high < count; high++)
    for (unsigned low = 0; low < high; low++)
      if (are_neighbours(rules, wires[low], wires[high])) edges |= edge_bit(low, high);
  return edges;
}

unsigned rs_first_component(unsigned edges, unsigned within) {
  unsigned reached = within & -within;
  for (unsigned before = 0; before != reached;) {
    before = reached;
    for (unsigned high = 1; high < 4; high++)
      for (unsigned low = 0; low < high; low++) {
        unsigned ends = 1u << low | 1u << high;
        if (edges & edge_bit(low, high) && reached & ends) reached |= ends & within;
      }
  }
  return reached;
}

unsigned rs_edges_within(unsigned edges, unsigned within) {
  unsigned kept = 0, count = 0;
  for (unsigned high = 1; high < 4; high++)
    for (unsigned low = 0; low < high; low++)
      if (within >> low & within >> high & 1) kept |= !!(edges & edge_bit(low, high)) << count++;
  return kept;
}

bool rs_are_connected(const rs_peephole_rules *rules, uint32_t *wires, unsigned count) {
  unsigned reached = 1;
  for (unsigned from = 0; from < reached && reached < count; from++)
    for (unsigned at = reached; at < count; at++) {
      uint32_t wire = wires[at];
      if (!are_neighbours(rules, wires[from], wire)) continue;
      wires[at] = wires[reached];
      wires[reached++] = wire;
    }
  return reached >= count;
}
