/* Runs of classical gates on at most four wires. A block stays open until something that does not
 * fit touches one of its wires, so it comes out in one piece. That needs no commutation. */
#include <stdlib.h>

#include "rewrite.h"

#define MAX_HARD_BLOCKS 4 /* that may use up their probes before the rest are passed over */

typedef struct {
  uint32_t wires[RS_SLOTS], wire_count;
  uint32_t first, last, length;
} block;

typedef struct {
  rs_peephole *run;
  block *homes;      /* by wire; an open block is kept at one of its own */
  block **open_on;   /* by wire */
  uint32_t *next_op; /* by op, in its block */
} gatherer;

static void close_block(gatherer *job, const block *done) {
  for (uint32_t i = 0; i < done->wire_count; i++) job->open_on[done->wires[i]] = NULL;
  for (uint32_t i = 0, at = done->first; i < done->length; i++, at = job->next_op[at]) {
    rs_op op = job->run->now.ops[at];
    op.opens_block = i == 0;
    rs_append_op(&job->run->next, &op);
  }
}

static void extend(gatherer *job, block *into, uint32_t first, uint32_t last, uint32_t length) {
  *(into->length ? &job->next_op[into->last] : &into->first) = first;
  into->last = last;
  into->length += length;
}

static bool absorb(gatherer *job, block *into, const block *other) {
  block wider = *into;
  for (uint32_t i = 0; i < other->wire_count; i++) {
    if (rs_place_of(other->wires[i], wider.wires, wider.wire_count) < wider.wire_count) continue;
    if (wider.wire_count == RS_SLOTS) return false;
    wider.wires[wider.wire_count++] = other->wires[i];
  }
  extend(job, &wider, other->first, other->last, other->length);
  for (uint32_t i = 0; i < other->wire_count; i++) job->open_on[other->wires[i]] = NULL;
  *into = wider;
  return true;
}

static block *longest_touched(const gatherer *job, const rs_op *op) {
  block *longest = NULL;
  for (uint32_t i = 0; i < op->size; i++) {
    block *touched = job->open_on[rs_wire_of(op->own[i])];
    if (touched && (!longest || touched->length > longest->length)) longest = touched;
  }
  return longest;
}

static void take_op(gatherer *job, uint32_t number) {
  const rs_op *op = &job->run->now.ops[number];
  block merged = {0};
  if (!rs_is_classical(op) || op->size > RS_SLOTS) {
    for (uint32_t i = 0; i < op->size; i++) {
      const block *touched = job->open_on[rs_wire_of(rs_operands(op)[i])];
      if (touched) close_block(job, touched);
    }
    extend(job, &merged, number, number, 1);
    close_block(job, &merged);
    return;
  }
  for (uint32_t i = 0; i < op->size; i++)
    merged.wires[merged.wire_count++] = rs_wire_of(op->own[i]);
  for (block *touched; (touched = longest_touched(job, op));)
    if (!absorb(job, &merged, touched)) close_block(job, touched);
  extend(job, &merged, number, number, 1);
  block *home = &job->homes[merged.wires[0]];
  *home = merged;
  for (uint32_t i = 0; i < merged.wire_count; i++) job->open_on[merged.wires[i]] = home;
}

rs_status rs_peephole_form_blocks(rs_peephole *run) {
  uint32_t width = run->rules.width;
  gatherer job = {run, malloc(width * sizeof *job.homes), calloc(width, sizeof *job.open_on),
                  calloc(run->now.count + 1, sizeof *job.next_op)};
  rs_status status = RS_NO_MEMORY;
  if (job.homes && job.open_on && job.next_op) {
    rs_begin_stage(run);
    for (uint32_t number = 0; number < run->now.count; number++) take_op(&job, number);
    for (uint32_t wire = 0; wire < width; wire++)
      if (job.open_on[wire]) close_block(&job, job.open_on[wire]);
    status = rs_end_stage(run);
  }
  free(job.homes);
  free(job.open_on);
  free(job.next_op);
  return status;
}

static void count_gates(rs_window window, int32_t amount, int32_t *gates_on) {
  for (const rs_op *op = window.ops; op < window.ops + window.count; op++)
    for (uint32_t i = 0; i < op->size && rs_is_classical(op); i++)
      gates_on[rs_wire_of(rs_operands(op)[i])] += amount;
}

/* Whether no other classical gate touches the block's wires. */
static bool stands_alone(rs_window window, int32_t *gates_on) {
  bool is_alone = true;
  count_gates(window, -1, gates_on);
  for (const rs_op *op = window.ops; op < window.ops + window.count; op++)
    for (uint32_t i = 0; i < op->size; i++) is_alone &= !gates_on[rs_wire_of(op->own[i])];
  count_gates(window, 1, gates_on);
  return is_alone;
}

rs_status rs_peephole_solve_blocks(rs_peephole *run) {
  rs_status status = rs_peephole_form_blocks(run);
  if (status) return status;
  int32_t *gates_on = calloc(run->rules.width, sizeof *gates_on);
  if (!gates_on) return RS_NO_MEMORY;
  const rs_op *ops = run->now.ops;
  size_t count = run->now.count;
  if (count) count_gates((rs_window){ops, count}, 1, gates_on);
  unsigned given_up[RS_FOR_PROOF + 1] = {0};
  rs_begin_stage(run);
  for (size_t first = 0, end; first < count; first = end) {
    for (end = first + 1; end < count && !ops[end].opens_block;) end++;
    rs_window window = {ops + first, end - first};
    rs_rewrite rewrite = {.length = 0};
    if (window.count > 2 && !run->status && !(run->status = rs_check(run->control, 0))) {
      rs_effort effort = stands_alone(window, gates_on) ? RS_FOR_PROOF : RS_FOR_BLOCK;
      if (given_up[effort] < MAX_HARD_BLOCKS)
        given_up[effort] += rs_search_window(run, window, 0, effort, &rewrite).gave_up;
    }
    rs_append_rewritten(run, window, &rewrite);
  }
  free(gates_on);
  return rs_end_stage(run);
}

rs_status rs_peephole_solve_whole(rs_peephole *run, rs_effort effort, bool *is_least) {
  rs_window window = {run->now.ops, run->now.count};
  for (size_t i = 0; i < window.count; i++)
    if (!rs_is_classical(&window.ops[i])) return RS_BAD_MODEL;
  if (run->rules.width > RS_SLOTS) return RS_BAD_MODEL;
  *is_least = !window.count;
  if (*is_least) return RS_OK;
  rs_rewrite rewrite;
  rs_begin_stage(run);
  rs_outcome outcome = rs_search_window(run, window, run->rules.width, effort, &rewrite);
  rs_append_rewritten(run, window, &rewrite);
  rs_status status = rs_end_stage(run);
  *is_least = rs_objective_of(run, (rs_window){run->now.ops, run->now.count}) <= outcome.bound;
  return status;
}
