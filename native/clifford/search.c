/* Iterative deepening, which undoes the target step by step. A branch is cut only where a rung or a
 * floor says that too few steps are left, and it succeeds only on reaching one-qubit gates. So a
 * false hit costs time and nothing else. */
#include <stdlib.h>
#include <string.h>

#include "clifford.h"
#include "revisits.h"

#define NODES_PER_LOOK 256
#define NODES_BEFORE_MEMORY 2048

typedef struct {
  const rs_clifford_table *table;
  rs_control *control;
  rs_clifford_found *found;
  rs_step_set usable;
  int depth;
  uint64_t probes, nodes;
  bool has_every_qubit; /* so that the table's symmetries are the search's too */
  rs_revisits *visited;
  rs_status status;
  rs_brood brood;
} searcher;

static void screen(searcher *job, int rank, bool *passed) {
  rs_screen_brood(job->table, &job->brood, (unsigned)rank, passed);
  job->probes += job->brood.count;
}

static bool may_go_on(searcher *job) {
  if (job->probes > job->control->probe_budget) job->status = RS_OVER_BUDGET;
  if (!job->status && ++job->nodes % NODES_PER_LOOK == 0)
    job->status = RS_LOAD(job->table->file->damaged) ? RS_DAMAGED : rs_check(job->control, 0);
  return !job->status;
}

/* Of the orders of steps that commute, only the first in the alphabet is tried. So after `step`,
 * one that commutes with it must be later in the alphabet, and not barred already. */
static rs_step_set barred_after(const rs_alphabet *alphabet, rs_step_set barred, unsigned step) {
  for (unsigned word = 0; word < step / 64; word++) barred.words[word] = UINT64_MAX;
  barred.words[step / 64] |= UINT64_MAX >> (63 - step % 64);
  for (unsigned word = 0; word < 3; word++)
    barred.words[word] &= alphabet->commuting[step].words[word];
  return barred;
}

/* The rungs do not see constants, so a search for one meets the same maps again and again. So does
 * one that begins far above the rungs, and there a symmetric Clifford has few classes around it. */
static bool is_revisit(searcher *job, const rs_tableau *left, unsigned constant, int budget) {
  const rs_clifford_table *table = job->table;
  if (job->nodes < NODES_BEFORE_MEMORY) return false;
  if (table->linear)
    return (constant || budget > job->depth) && rs_is_map_revisited(&job->visited, left, budget);
  return job->has_every_qubit && budget > job->depth + 1 &&
         rs_is_class_revisited(&job->visited, &table->shape, table->colour, &job->brood, left,
                               budget);
}

static bool undo(searcher *job, const rs_tableau *left, int taken, int budget, rs_step_set barred) {
  if (rs_is_local(left)) {
    job->found->cost = taken;
    return true;
  }
  if (!budget || !may_go_on(job)) return false;
  const rs_alphabet *alphabet = &job->table->alphabet;
  unsigned constant = rs_constant_of(left);
  if (is_revisit(job, left, constant, budget)) return false;
  rs_step_set allowed = rs_steps_without(job->usable, barred);
  uint8_t chosen[RS_MOST_STEPS];
  unsigned count =
      rs_list_steps(constant ? allowed : rs_steps_without(allowed, alphabet->nots), chosen);

  /* A constant takes at least one NOT, which leaves a step fewer for the linear part. */
  int rank = budget - 1 - (constant != 0);
  bool passed[RS_BROOD_ROOM], is_screened = rank >= 0 && rank <= job->depth;
  if (is_screened) {
    rs_breed(&job->brood, left, alphabet, chosen, count);
    screen(job, rank, passed);
  } else {
    job->probes += job->table->floors ? count : 0;
    memset(passed, rank >= 0, sizeof passed);
  }
  for (unsigned i = 0; i < count && !job->status; i++) {
    rs_controlled_pauli step = alphabet->steps[chosen[i]];
    bool is_last_not = !step.p && constant == 1u << step.a;
    if (!passed[i] && !is_last_not) continue;
    rs_tableau next = *left;
    rs_apply_step(&next, step);
    if (!is_screened && !rs_passes_floors(job->table, &next, rank + is_last_not)) continue;
    job->found->steps[taken] = step;
    /* A true hit has some way down, and with nothing barred the first that is tried will do. */
    bool is_hit = is_screened && !rs_constant_of(&next);
    if (undo(job, &next, taken + 1, budget - 1,
             is_hit ? (rs_step_set){{0}} : barred_after(alphabet, barred, chosen[i])))
      return true;
  }
  return false;
}

static bool fits_budget(searcher *job, const rs_tableau *inverse, int budget) {
  int rank = budget - (rs_constant_of(inverse) != 0);
  bool passed = rank >= 0 && rs_passes_floors(job->table, inverse, rank);
  if (passed && rank <= job->depth) {
    job->brood.count = 1;
    rs_set_child(&job->brood, 0, inverse);
    screen(job, rank, &passed);
  }
  return passed && undo(job, inverse, 0, budget, (rs_step_set){{0}});
}

rs_status rs_shortest_steps(const rs_clifford_table *table, const rs_tableau *targets, size_t count,
                            unsigned qubits, int at_most, rs_control *control,
                            rs_clifford_found *found) {
  searcher job = {.table = table,
                  .control = control,
                  .found = found,
                  .usable = table->alphabet.within[qubits],
                  .has_every_qubit = qubits == table->qubits,
                  .depth = (int)table->file->header.depth};
  *found = (rs_clifford_found){.cost = -1};
  for (int budget = 0; budget <= RS_MIN(at_most, RS_LONGEST_PATH); budget++) {
    for (size_t i = 0; i < count && found->cost < 0 && may_go_on(&job); i++) {
      /* The steps that undo the inverse are, in that order, those of the target. */
      rs_tableau inverse = rs_inverse_tableau(&targets[i]);
      if (fits_budget(&job, &inverse, budget)) found->target = i;
    }
    if (job.status || found->cost >= 0) break;
    found->lower_bound = budget + 1;
  }
  free(job.visited);
  control->probes += job.probes;
  return job.status;
}

rs_status rs_clifford_search(const rs_clifford_table *table, const uint16_t *rows, size_t count,
                             unsigned qubits, int at_most, rs_control *control,
                             rs_clifford_found *found) {
  rs_tableau *targets = malloc(count * sizeof *targets);
  if (!targets) return RS_NO_MEMORY;
  for (size_t target = 0; target < count; target++) {
    targets[target] = rs_identity_tableau;
    for (unsigned i = 0; i < qubits; i++) {
      targets[target].x[i] = (int16_t)*rows++;
      targets[target].z[i] = (int16_t)*rows++;
    }
  }
  rs_status status = rs_shortest_steps(table, targets, count, qubits, at_most, control, found);
  free(targets);
  return rs_file_status(table->file) ? RS_DAMAGED : status;
}
