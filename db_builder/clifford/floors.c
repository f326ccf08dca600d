/* Breadth-first search over flags or patterns. Each level is closed under the free moves before any
 * other is tried, so a state is first met at its floor. */
#include "floors.h"

#include <errno.h>
#include <string.h>

#include "clifford/flags.h"
#include "clifford/pivots.h"

#define UNSEEN 0xFF

typedef union {
  rs_columns matrix;
  rs_pivots pattern;
} state;

typedef struct {
  const rs_shape *shape;
  const rs_patterns *patterns; /* NULL for flags */
  uint8_t *floors;
  state *queue;
  uint32_t met;
} explorer;

static void meet(explorer *job, state next, unsigned floor) {
  uint32_t number = job->patterns ? rs_pattern_number(job->patterns, next.pattern)
                                  : rs_flag_number(next.matrix, job->shape->qubits);
  if (job->floors[number] != UNSEEN) return;
  job->floors[number] = (uint8_t)floor;
  job->queue[job->met++] = next;
}

static void add_rows(explorer *job, rs_columns matrix, bool is_paid, unsigned floor) {
  const uint8_t *places = job->shape->places;
  for (unsigned a = 0; a < job->shape->qubits; a++)
    for (unsigned b = 0; b < job->shape->qubits; b++)
      if (a != b && (places[a] < places[b]) == is_paid && rs_has_edge(job->shape->gaps, a, b))
        meet(job, (state){.matrix = rs_with_row_added(matrix, places[a], places[b])}, floor);
}

static void exchange_pivots(explorer *job, rs_pivots pattern, bool is_paid, unsigned floor) {
  const uint8_t *layers = job->patterns->layers;
  for (unsigned b = 1; b < job->shape->qubits; b++)
    for (unsigned a = 0; a < b; a++)
      for (unsigned which = 0; which < 4 && layers[b] == layers[a] + is_paid; which++) {
        state next = {.pattern = pattern};
        next.pattern.inputs[a][which % 2] = pattern.inputs[b][which / 2];
        next.pattern.inputs[b][which / 2] = pattern.inputs[a][which % 2];
        meet(job, next, floor);
      }
}

static void meet_neighbours(explorer *job, uint32_t at, bool is_paid, unsigned floor) {
  if (job->patterns)
    exchange_pivots(job, job->queue[at].pattern, is_paid, floor);
  else
    add_rows(job, job->queue[at].matrix, is_paid, floor);
}

static rs_status explore(explorer *job, uint32_t count, rs_control *control) {
  state identity = {.matrix = rs_matrices_of(&rs_identity_tableau, job->shape).x};
  if (job->patterns) identity.pattern = rs_pivots_of(job->patterns, &rs_identity_tableau);
  memset(job->floors, UNSEEN, count);
  meet(job, identity, 0);
  rs_status status = RS_OK;
  for (uint32_t first = 0, floor = 0; first < job->met && !status; floor++) {
    for (uint32_t at = first; at < job->met; at++) meet_neighbours(job, at, false, floor);
    for (uint32_t end = job->met; first < end; first++)
      meet_neighbours(job, first, true, floor + 1);
    control->level_done = (double)first / count;
    status = rs_check(control, 0);
  }
  return status;
}

rs_status rs_write_graph_floors(rs_output *output, const rs_shape *shape, bool linear) {
  rs_patterns patterns;
  rs_patterns_init(&patterns, shape);
  uint32_t count = linear ? rs_flag_count(shape->qubits) : patterns.count;
  rs_pages floors = {0}, queue = {0};
  rs_status status = RS_NO_MEMORY;
  rs_begin_phase(output, RS_FLOORS, 0);
  if (rs_pages_allocate(output, &floors, count) &&
      rs_pages_allocate(output, &queue, count * sizeof(state))) {
    explorer job = {shape, linear ? NULL : &patterns, floors.start, queue.start, 0};
    status = explore(&job, count, output->control);
  }
  if (!status) status = rs_append(output, floors.start, count, &output->header->floors_offset);
  int cause = errno;
  rs_pages_free(output, &floors);
  rs_pages_free(output, &queue);
  errno = cause;
  return status;
}
