/* Puts the ops back in the order of the input, keeping their order on every wire. */
#include <stdlib.h>

#include "state.h"

#define NONE UINT32_MAX

/* Each op has a link for each wire. One that is not classical has another, on a wire past the
 * last. */
typedef struct {
  const rs_op *ops;
  uint32_t *first_link, *waits_for; /* by op */
  uint32_t *follower;               /* by link */
  uint32_t *last_link;              /* by wire, plus 1 */
  uint64_t *ready;                  /* a heap of positions, each above its op's number */
  size_t ready_count;
} sorter;

static void make_ready(sorter *job, uint32_t number) {
  uint64_t key = (uint64_t)job->ops[number].position << 32 | number;
  size_t at = job->ready_count++;
  for (; at && job->ready[(at - 1) / 2] > key; at = (at - 1) / 2)
    job->ready[at] = job->ready[(at - 1) / 2];
  job->ready[at] = key;
}

static uint32_t take_earliest(sorter *job) {
  uint64_t *heap = job->ready, earliest = heap[0], last = heap[--job->ready_count];
  size_t at = 0;
  for (size_t child = 1; child < job->ready_count; at = child, child = 2 * child + 1) {
    child += child + 1 < job->ready_count && heap[child + 1] < heap[child];
    if (heap[child] >= last) break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  return (uint32_t)earliest;
}

static void link_ops(sorter *job, size_t count, uint32_t width) {
  uint32_t link = 0;
  for (uint32_t number = 0; number < count; number++) {
    const rs_op *op = &job->ops[number];
    for (uint32_t i = 0; i < op->size + !rs_is_classical(op); i++) {
      uint32_t *last = &job->last_link[i < op->size ? rs_wire_of(rs_operands(op)[i]) : width];
      if (*last) {
        job->follower[*last - 1] = number;
        job->waits_for[number]++;
      }
      job->follower[link] = NONE;
      *last = ++link;
    }
    job->first_link[number + 1] = link;
    if (!job->waits_for[number]) make_ready(job, number);
  }
}

static void write_new_gate(rs_peephole *run, const uint32_t *operands, uint32_t size) {
  rs_peephole_result *result = &run->result;
  uint32_t end = result->ends[result->new_gates];
  for (uint32_t i = 0; i < size; i++) result->wires[end++] = rs_wire_of(operands[i]);
  result->operations[result->count++] = (uint32_t)(run->operations + result->new_gates);
  result->ends[++result->new_gates] = end;
}

static void write_op(rs_peephole *run, const rs_op *op) {
  if (op->source != RS_NEW_OP) {
    for (uint32_t i = 0; i <= op->is_pair; i++)
      run->result.operations[run->result.count++] = op->source + i;
    return;
  }
  if (op->kind == RS_OP_INVERSE_PERES) write_new_gate(run, op->own, 2);
  write_new_gate(run, rs_operands(op), op->size);
  if (op->kind == RS_OP_PERES) write_new_gate(run, op->own, 2);
}

rs_status rs_peephole_write(rs_peephole *run, const rs_peephole_result **result) {
  size_t count = run->now.count, links = count, width = run->rules.width;
  for (size_t i = 0; i < count; i++) links += run->now.ops[i].size;
  free(run->result.operations);
  uint32_t *output = run->result.operations = calloc(5 * count + 1 + links, sizeof *output);
  uint32_t *scratch = calloc(2 * count + 1 + links + width + 1, sizeof *scratch);
  sorter job = {.ops = run->now.ops, .ready = malloc((count + 1) * sizeof *job.ready)};
  bool has_memory = output && scratch && job.ready;
  if (has_memory) {
    run->result = (rs_peephole_result){output, output + 2 * count, output + 4 * count + 1, 0, 0};
    job.first_link = scratch;
    job.waits_for = job.first_link + count + 1;
    job.follower = job.waits_for + count;
    job.last_link = job.follower + links;
    link_ops(&job, count, run->rules.width);
  }
  while (job.ready_count) {
    uint32_t number = take_earliest(&job);
    write_op(run, &job.ops[number]);
    for (uint32_t link = job.first_link[number]; link < job.first_link[number + 1]; link++)
      if (job.follower[link] != NONE && !--job.waits_for[job.follower[link]])
        make_ready(&job, job.follower[link]);
  }
  free(scratch);
  free(job.ready);
  *result = &run->result;
  return has_memory ? RS_OK : RS_NO_MEMORY;
}
