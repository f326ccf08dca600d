/* Breadth-first search over flags. Each level is closed under the free CNOTs before any rising one
 * is tried, so a flag is first met at its floor. */
#include "flags.h"

#include <errno.h>
#include <string.h>

#include "clifford/floors.h"

#define UNSEEN 0xFF
#define IDENTITY UINT64_C(0x201008040201)

typedef struct {
  const rs_shape *shape;
  uint8_t *floors;
  rs_columns *queue; /* a matrix for each flag that has been met */
  uint32_t count;
} explorer;

static void meet(explorer *job, rs_columns matrix, unsigned floor) {
  uint8_t *place = &job->floors[rs_flag_number(matrix, job->shape->qubits)];
  if (*place != UNSEEN) return;
  *place = (uint8_t)floor;
  job->queue[job->count++] = matrix;
}

static void meet_neighbours(explorer *job, rs_columns matrix, bool rising, unsigned floor) {
  const uint8_t *places = job->shape->places;
  for (unsigned a = 0; a < job->shape->qubits; a++)
    for (unsigned b = 0; b < job->shape->qubits; b++)
      if (a != b && (places[a] < places[b]) == rising && rs_has_edge(job->shape->gaps, a, b))
        meet(job, rs_with_row_added(matrix, places[a], places[b]), floor);
}

static rs_status explore(explorer *job, rs_control *control) {
  uint32_t flags = rs_flag_count(job->shape->qubits);
  memset(job->floors, UNSEEN, flags);
  meet(job, IDENTITY, 0);
  rs_status status = RS_OK;
  for (uint32_t first = 0, floor = 0; first < job->count && !status; floor++) {
    for (uint32_t at = first; at < job->count; at++)
      meet_neighbours(job, job->queue[at], false, floor);
    for (uint32_t end = job->count; first < end; first++)
      meet_neighbours(job, job->queue[first], true, floor + 1);
    control->level_done = (double)first / flags;
    status = rs_check(control, 0);
  }
  return status;
}

rs_status rs_write_flag_floors(rs_output *output, const rs_shape *shape) {
  size_t flags = rs_flag_count(shape->qubits);
  rs_pages floors = {0}, queue = {0};
  rs_status status = RS_NO_MEMORY;
  rs_begin_phase(output, RS_FLOORS, 0);
  if (rs_pages_allocate(output, &floors, flags) &&
      rs_pages_allocate(output, &queue, flags * sizeof(rs_columns)))
    status = explore(&(explorer){shape, floors.start, queue.start, 0}, output->control);
  if (!status) status = rs_append(output, floors.start, flags, &output->header->floors_offset);
  int cause = errno;
  rs_pages_free(output, &floors);
  rs_pages_free(output, &queue);
  errno = cause;
  return status;
}
