/* The coupling graph, and the graphs that it gives to a window's few wires. */
#pragma once

#include "peephole.h"

/* A graph on up to four wires is a bit for each edge: 0-1, 0-2, 1-2, 0-3, 1-3 and 2-3. */
static inline unsigned rs_all_edges(unsigned wires) { return (1u << wires * (wires - 1) / 2) - 1; }

/* The graph whose wire i is `wires[i]`. */
unsigned rs_edges_among(const rs_peephole_rules *rules, const uint32_t *wires, unsigned count);

/* Of the wires with the bits `within`: those that their own edges join to the first. */
unsigned rs_first_component(unsigned edges, unsigned within);

/* The graph on the wires with the bits `within`, which keep their order. */
unsigned rs_edges_within(unsigned edges, unsigned within);

/* Whether a gate may lie on these wires, of which there can be any number. It reorders them. */
bool rs_are_connected(const rs_peephole_rules *rules, uint32_t *wires, unsigned count);
