/* Tries circuits gate by gate from the front. A gate moves the rows of the goals, and what is left
 * is a problem of the same kind. A branch ends once the goals' truth tables show that too few gates
 * remain. Of all shortest circuits, only the first in dictionary order is sure to be tried. */
#include "partial.h"

#include <stdlib.h>

#include "goals.h"
#include "truth_tables.h"

#define MOST_TRUTH_TABLE_GATES 4
#define TASK_GATES 2 /* a task is a group and so many first gates */
#define PROBES_BETWEEN_CHECKS 4096
#define SIZE_WORTH_THREADS 6
#define WIRE_SETS (1 << RS5_WIRES)

struct rs5_partial {
  const rs5_library *library;
  const rs5_request *request;
  unsigned size, task_gates, truth_table_gates;
  rs5_gate_set with_target[WIRE_SETS];
  uint32_t firing_rows[WIRE_SETS]; /* by controls */
  rs5_truth_table_set truth_tables[WIRE_SETS]
                                  [MOST_TRUTH_TABLE_GATES + 1]; /* by wires and gates; as needed */
  size_t group_count;
  rs5_group groups[];
};

typedef struct {
  const rs5_partial *job;
  const rs5_group *group;
  rs5_worker *worker;
  uint8_t numbers[RS5_LONGEST]; /* of the gates so far */
  bool stopped;
} branch;

static unsigned first_of(rs5_gate_set gates) {
  uint64_t low = (uint64_t)gates;
  return (unsigned)(low ? __builtin_ctzll(low) : 64 + __builtin_ctzll((uint64_t)(gates >> 64)));
}

/* The rows in which this wire, as it is, fails the goal. */
static inline uint32_t wrong_rows(const rs5_goals *goals, unsigned goal, unsigned wire) {
  uint32_t truth_table = RS5_WIRE_TRUTH_TABLES[wire];
  return (goals->ones[goal] & ~truth_table) | (goals->zeros[goal] & truth_table);
}

static inline bool is_met(const branch *at, const rs5_goals *goals, unsigned goal) {
  unsigned meeting = 0;
  for (unsigned wire = 0; wire < RS5_WIRES; wire++)
    meeting |= (unsigned)!wrong_rows(goals, goal, wire) << wire;
  return meeting & at->group->wires[goal];
}

/* The wires on which one gate may meet this goal. Its controls must be 1 in all the wrong rows,
 * and all such wires together must be 1 in no right row. */
static unsigned wires_one_gate_away(const branch *at, const rs5_goals *goals, unsigned goal) {
  unsigned wires = 0;
  for (unsigned left = at->group->wires[goal]; left; left &= left - 1) {
    unsigned target = (unsigned)__builtin_ctz(left), controls = 0;
    uint32_t wrong = wrong_rows(goals, goal, target);
    for (unsigned wire = 0; wire < RS5_WIRES; wire++)
      controls |= (unsigned)!(wrong & ~RS5_WIRE_TRUTH_TABLES[wire]) << wire;
    uint32_t firing = at->job->firing_rows[controls & ~(1u << target)];
    wires |= (unsigned)((firing & (goals->ones[goal] | goals->zeros[goal])) == wrong) << target;
  }
  return wires;
}

/* Each unmet goal ends on a wire of its own, with a last gate of its own. So one of them must be
 * met within `left - count + 1` gates, two within one more, and so on. */
static bool are_near_enough(branch *at, const rs5_goals *goals, const uint8_t *unmet,
                            unsigned count, unsigned left) {
  unsigned near = 0;
  for (unsigned gates = left - count + 1; gates <= RS_MIN(left, at->job->truth_table_gates);
       gates++) {
    if (gates == 1) continue; /* the caller has seen to it */
    unsigned wanted = gates + count - left, have = (unsigned)__builtin_popcount(near);
    for (unsigned i = 0; i < count && have < wanted; i++) {
      unsigned goal = unmet[i];
      if (near >> i & 1 ||
          !rs5_truth_tables_fit(&at->job->truth_tables[at->group->wires[goal]][gates],
                                goals->ones[goal], goals->zeros[goal], &at->worker->probes))
        continue;
      near |= 1u << i;
      have++;
    }
    if (have < wanted) return false;
  }
  return true;
}

/* The wires that the next gate may flip; none if `left` gates cannot meet the goals. */
static unsigned hopeful_targets(branch *at, const rs5_goals *goals, const uint8_t *unmet,
                                unsigned count, unsigned left) {
  unsigned targets = count < left ? WIRE_SETS - 1 : 0;
  for (unsigned i = 0; i < count && count == left; i++)
    targets |= wires_one_gate_away(at, goals, unmet[i]);
  return targets && are_near_enough(at, goals, unmet, count, left) ? targets : 0;
}

/* In the rows that matter, a useless gate does nothing, or what one with fewer controls does. */
static bool is_useless(const rs5_partial *job, unsigned controls, uint32_t rows) {
  uint32_t firing = job->firing_rows[controls] & rows;
  bool useless = !firing;
  for (unsigned left = controls; left; left &= left - 1)
    useless |= (job->firing_rows[controls ^ (left & -left)] & rows) == firing;
  return useless;
}

static bool is_answer(const branch *at) {
  const rs5_library *library = at->job->library;
  rs5_perm f = RS5_IDENTITY;
  for (unsigned i = 0; i < at->job->size; i++) {
    f = rs5_compose(&library->pairs[at->numbers[i]].f, &f);
    at->worker->gates[i] = library->gates[at->numbers[i]];
  }
  return rs5_fits_any(at->job->request, &f);
}

static bool extend(branch *at, const rs5_goals *goals, unsigned length, rs5_gate_set barred) {
  const rs5_partial *job = at->job;
  unsigned left = job->size - length, count = 0;
  uint8_t unmet[RS5_WIRES];
  uint32_t rows = 0;
  if (++at->worker->probes >= PROBES_BETWEEN_CHECKS) at->stopped = !rs5_go_on(at->worker);
  for (uint8_t goal = 0; goal < at->group->count; goal++) {
    rows |= goals->ones[goal] | goals->zeros[goal];
    unmet[count] = goal;
    count += !is_met(at, goals, goal);
  }
  if (count > left) return false;
  if (!left) return is_answer(at);
  rs5_gate_set gates = job->with_target[hopeful_targets(at, goals, unmet, count, left)] & ~barred;
  if (length < job->task_gates) gates &= rs5_only(at->numbers[length]);
  for (; gates && !at->stopped; gates &= gates - 1) {
    unsigned number = first_of(gates);
    rs5_gate gate = job->library->gates[number];
    if (rows != UINT32_MAX && is_useless(job, gate.controls, rows)) continue;
    uint32_t low_rows = job->library->low_rows[number];
    rs5_goals moved;
    for (unsigned goal = 0; goal < RS5_WIRES; goal++) {
      moved.ones[goal] = rs5_exchange_rows(goals->ones[goal], low_rows, gate.target);
      moved.zeros[goal] = rs5_exchange_rows(goals->zeros[goal], low_rows, gate.target);
    }
    at->numbers[length] = (uint8_t)number;
    if (extend(at, &moved, length + 1, rs5_barred_after(job->library, barred, number))) return true;
  }
  return false;
}

static bool try_first_gates(const void *argument, rs5_worker *worker) {
  const rs5_partial *job = argument;
  branch at = {
      .job = job, .group = &job->groups[worker->task % job->group_count], .worker = worker};
  uint64_t gates = worker->task / job->group_count;
  for (unsigned i = job->task_gates; i--; gates /= job->library->count)
    at.numbers[i] = (uint8_t)(gates % job->library->count);
  return extend(&at, &at.group->goals, 0, 0);
}

static rs_status list_truth_tables(rs5_search_state *search, rs5_partial *job, unsigned wires) {
  rs5_truth_table_set *sets = job->truth_tables[wires];
  rs_status status = sets[0].truth_tables ? RS_OK : rs5_truth_tables_of_wires(wires, &sets[0]);
  for (unsigned gates = 1; gates <= job->truth_table_gates && !status; gates++) {
    if (sets[gates].truth_tables) continue;
    search->probes += sets[gates - 1].count * job->library->count;
    status = rs5_check_search(search);
    if (!status)
      status =
          rs5_truth_tables_after(&sets[gates - 1], job->library, search->control, &sets[gates]);
  }
  return status;
}

rs_status rs5_deepen(rs5_search_state *search, rs5_partial *job) {
  job->size = search->size;
  job->truth_table_gates = RS_MIN((job->size + 1) / 2, MOST_TRUTH_TABLE_GATES);
  job->task_gates = job->size < SIZE_WORTH_THREADS ? 0 : TASK_GATES;
  for (size_t i = 0; i < job->group_count; i++)
    for (unsigned goal = 0; goal < job->groups[i].count; goal++) {
      rs_status status = list_truth_tables(search, job, job->groups[i].wires[goal]);
      if (status) return status;
    }
  uint64_t tasks = job->group_count;
  for (unsigned i = 0; i < job->task_gates; i++) tasks *= job->library->count;
  return rs5_run_stage(search, tasks, job->task_gates ? 1e9 : 0, try_first_gates, job);
}

rs5_partial *rs5_partial_open(const rs5_table *table, const rs5_request *request) {
  rs5_partial *job = calloc(1, sizeof *job + request->count * sizeof(rs5_group));
  if (!job) return NULL;
  const rs5_library *library = job->library = &table->library;
  job->request = request;
  job->group_count = rs5_group_patterns(request, job->groups);
  for (unsigned wires = 0; wires < WIRE_SETS; wires++) {
    for (unsigned x = 0; x < RS5_ROWS; x++)
      job->firing_rows[wires] |= (uint32_t)((x & wires) == wires) << x;
    for (unsigned g = 0; g < library->count; g++)
      if (wires >> library->gates[g].target & 1) job->with_target[wires] |= rs5_only(g);
  }
  return job;
}

void rs5_partial_close(rs5_partial *job) {
  for (unsigned wires = 0; job && wires < WIRE_SETS; wires++)
    for (unsigned gates = 0; gates <= MOST_TRUTH_TABLE_GATES; gates++)
      rs5_truth_tables_free(&job->truth_tables[wires][gates]);
  free(job);
}
