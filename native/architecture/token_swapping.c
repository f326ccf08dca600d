/* Sorts the wires on a graph by few swaps. */
#include "router.h"

static int way_home(const rs_router *job, unsigned node, unsigned from) {
  return (int)rs_distance(job->graph, from, job->homes[job->wire_at[node]]);
}

/* A swap that shortens the ways home, or else evens them out. False if there is none. */
static bool swap_homewards(rs_router *job) {
  int64_t least = 0;
  unsigned from = 0, to = 0;
  for (unsigned a = 0; a < job->graph->nodes; a++) {
    int way_a = way_home(job, a, a);
    if (!way_a) continue;
    RS_FOR_NEIGHBOURS(b, job->graph, a) {
      int way_b = way_home(job, b, b), new_a = way_home(job, a, b), new_b = way_home(job, b, a);
      int64_t change = new_a + new_b - way_a - way_b;
      if (new_a >= way_a) continue;
      change = change * 4096 + new_a * new_a + new_b * new_b - way_a * way_a - way_b * way_b;
      if (change < 0 && (change = 4 * change - rs_router_draw(job, 24)) < least)
        least = change, from = a, to = b;
    }
  }
  if (least) rs_emit_swap(job, from, to);
  return least;
}

/* Where no swap helps, following the wires' wishes leads into a cycle, which is turned by one place
 * (Miltzow and others, 2016). False if all are home. */
static bool turn_cycle(rs_router *job) {
  uint16_t walk[RS_MOST_NODES], place[RS_MOST_NODES] = {0};
  unsigned node = 0, length = 0;
  while (node < job->graph->nodes && !way_home(job, node, node)) node++;
  if (node == job->graph->nodes) return false;
  for (; !place[node]; node = rs_towards(job, node, job->homes[job->wire_at[node]])) {
    walk[length++] = (uint16_t)node;
    place[node] = (uint16_t)length;
  }
  while (--length >= place[node]) rs_emit_swap(job, walk[length - 1], walk[length]);
  return true;
}

void rs_take_wires_home(rs_router *job) {
  while (job->count <= job->room && (swap_homewards(job) || turn_cycle(job))) {
  }
}
