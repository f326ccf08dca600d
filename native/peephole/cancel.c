/* A gate and its inverse cancel if, on each of their wires, they lie in the same run: consecutive
 * ops that all only read the wire, or all only flip it. Ops and runs count from 1 here. */
#include <stdlib.h>

#include "state.h"

#define ROLES (RS_WIRE_READ | RS_WIRE_FLIPPED)

typedef struct {
  uint32_t first, ops, role, before;
} wire_run;

/* Equal ops that wait for an inverse. Only the last can lie in the wires' present runs. */
typedef struct {
  uint32_t example, last;
} pile;

typedef struct {
  const rs_op *ops;
  wire_run *runs;
  uint32_t run_count, *run_on; /* by wire */
  uint32_t *operand_on;        /* by wire, of the op in hand */
  pile *piles;
  size_t pile_mask;
  uint32_t *beneath; /* by op, in its pile */
  bool *is_cancelled;
} canceller;

static bool can_cancel(unsigned kind) { return kind <= RS_OP_SWAP || kind > RS_OP_OTHER; }
static unsigned inverse_of(unsigned kind) { return kind < RS_OP_S ? kind : kind ^ 1; }

static bool is_alike(const canceller *job, const rs_op *other, unsigned kind, uint32_t size) {
  if (other->kind != kind || other->size != size) return false;
  const uint32_t *operands = rs_operands(other);
  for (uint32_t i = 0; i < size; i++)
    if (job->operand_on[rs_wire_of(operands[i])] != operands[i]) return false;
  return true;
}

/* That of this kind on the operands of the op in hand, in any order; or else an unused one. */
static pile *pile_of(const canceller *job, const rs_op *op, unsigned kind) {
  uint64_t hash = kind;
  for (uint32_t i = 0; i < op->size; i++) hash += rs_scramble(rs_operands(op)[i]);
  for (;; hash++) {
    pile *found = &job->piles[hash & job->pile_mask];
    if (!found->example || is_alike(job, &job->ops[found->example - 1], kind, op->size))
      return found;
  }
}

static bool cancels(canceller *job, uint32_t number) {
  const rs_op *op = &job->ops[number - 1];
  const uint32_t *operands = rs_operands(op);
  pile *twins = pile_of(job, op, inverse_of(op->kind));
  if (!twins->last) return false;
  for (uint32_t i = 0; i < op->size; i++)
    if (job->runs[job->run_on[rs_wire_of(operands[i])]].first > twins->last) return false;
  job->is_cancelled[number] = job->is_cancelled[twins->last] = true;
  twins->last = job->beneath[twins->last];
  for (uint32_t i = 0; i < op->size; i++) {
    uint32_t *present = &job->run_on[rs_wire_of(operands[i])];
    if (!--job->runs[*present].ops) *present = job->runs[*present].before;
  }
  return true;
}

static void keep(canceller *job, uint32_t number) {
  const rs_op *op = &job->ops[number - 1];
  const uint32_t *operands = rs_operands(op);
  for (uint32_t i = 0; i < op->size; i++) {
    uint32_t role = operands[i] & ROLES, *present = &job->run_on[rs_wire_of(operands[i])];
    if (role == ROLES || !*present || job->runs[*present].role != role) {
      job->runs[++job->run_count] = (wire_run){number, 0, role, *present};
      *present = job->run_count;
    }
    job->runs[*present].ops++;
  }
  if (!can_cancel(op->kind)) return;
  pile *own = pile_of(job, op, op->kind);
  job->beneath[number] = own->last;
  *own = (pile){number, number};
}

static void cancel_all(canceller *job, size_t count) {
  for (uint32_t number = 1; number <= count; number++) {
    const rs_op *op = &job->ops[number - 1];
    const uint32_t *operands = rs_operands(op);
    for (uint32_t i = 0; i < op->size; i++) job->operand_on[rs_wire_of(operands[i])] = operands[i];
    if (!can_cancel(op->kind) || !cancels(job, number)) keep(job, number);
    for (uint32_t i = 0; i < op->size; i++) job->operand_on[rs_wire_of(operands[i])] = 0;
  }
}

rs_status rs_peephole_cancel_pairs(rs_peephole *run) {
  size_t count = run->now.count, operands = 0, piles = 2;
  for (size_t i = 0; i < count; i++) operands += run->now.ops[i].size;
  while (piles < 2 * count) piles *= 2;
  canceller job = {.ops = run->now.ops,
                   .runs = calloc(operands + 1, sizeof *job.runs),
                   .run_on = calloc(run->rules.width, sizeof *job.run_on),
                   .operand_on = calloc(run->rules.width, sizeof *job.operand_on),
                   .piles = calloc(piles, sizeof *job.piles),
                   .pile_mask = piles - 1,
                   .beneath = calloc(count + 1, sizeof *job.beneath),
                   .is_cancelled = calloc(count + 1, sizeof *job.is_cancelled)};
  rs_status status = RS_NO_MEMORY;
  if (job.runs && job.run_on && job.operand_on && job.piles && job.beneath && job.is_cancelled) {
    cancel_all(&job, count);
    rs_begin_stage(run);
    for (size_t i = 0; i < count; i++)
      if (!job.is_cancelled[i + 1]) rs_append_op(&run->next, &job.ops[i]);
    run->tally.changes += (count - run->next.count) / 2;
    run->tally.gains += (count - run->next.count) / 2;
    status = rs_end_stage(run);
  }
  void *owned[] = {job.runs, job.run_on, job.operand_on, job.piles, job.beneath, job.is_cancelled};
  for (size_t i = 0; i < sizeof owned / sizeof *owned; i++) free(owned[i]);
  return status;
}
