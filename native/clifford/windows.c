/* Replaces the steps on a few qubits, which commuting brings together, by the fewest that do the
 * same. Each sweep grows one window at random from every step. On a graph, a window grows only
 * while the edges of the table can be laid on its own. */
#include <stdlib.h>
#include <string.h>

#include "clifford.h"

#define OUTSIDE 0xFF
#define PROBES_PER_WINDOW 200000
/* Exchanging a window for another as short opens new ones, but costs a pass over the circuit. */
#define LONGEST_WITH_EXCHANGES 4096

enum { BEFORE, INSIDE, AFTER };

typedef struct {
  uint8_t place;         /* in the window, or OUTSIDE */
  uint8_t inside, after; /* a bit for each Pauli that the steps of that part have here */
} qubit_marks;

typedef struct {
  const rs_clifford_table *table;
  const rs_neighbours *graph;
  rs_control control;
  rs_controlled_pauli *steps, *spare;
  size_t count, horizon;
  qubit_marks *marks;
  uint8_t *parts; /* of each step from the first one on */
  uint16_t members[RS_QUBITS];
  unsigned size;
  uint64_t chance;
} sweeper;

static unsigned draw(sweeper *job, unsigned choices) {
  return (unsigned)rs_place(rs_hash(++job->chance), choices);
}

/* Places are shuffled, so that the search comes upon other circuits of the same length. */
static void admit(sweeper *job, uint16_t qubit) {
  unsigned last = job->size++, place = draw(job, job->size);
  job->members[last] = qubit;
  job->members[last] = job->members[place];
  job->members[place] = qubit;
  job->marks[job->members[last]].place = (uint8_t)last;
  job->marks[qubit].place = (uint8_t)place;
}

static bool are_neighbours(const rs_neighbours *graph, unsigned a, unsigned b) {
  for (uint32_t at = graph->starts[a]; at < graph->starts[a + 1]; at++)
    if (graph->qubits[at] == b) return true;
  return false;
}

/* Reorders them from `place` on, so that every edge of the table among them is one of the graph. */
static bool lay_table(const sweeper *job, uint16_t *qubits, unsigned size, unsigned place) {
  for (unsigned at = place; at < size; at++) {
    uint16_t qubit = qubits[at];
    bool fits = true;
    for (unsigned before = 0; before < place && fits; before++)
      fits = !rs_has_edge(job->table->shape.gaps, before, place) ||
             are_neighbours(job->graph, qubits[before], qubit);
    if (!fits) continue;
    qubits[at] = qubits[place], qubits[place] = qubit;
    if (lay_table(job, qubits, size, place + 1)) return true;
    qubits[place] = qubits[at], qubits[at] = qubit;
  }
  return place == size;
}

static bool try_to_admit(sweeper *job, uint16_t qubit) {
  if (!job->graph) return admit(job, qubit), true;
  uint16_t members[RS_QUBITS];
  memcpy(members, job->members, sizeof members);
  unsigned place = draw(job, job->size + 1);
  members[job->size] = members[place];
  members[place] = qubit;
  if (!lay_table(job, members, job->size + 1, 0)) return false;
  memcpy(job->members, members, sizeof members);
  job->size++;
  for (uint8_t i = 0; i < job->size; i++) job->marks[members[i]].place = i;
  return true;
}

static bool is_shut_in(const sweeper *job) {
  unsigned open = 0;
  for (unsigned i = 0; i < job->size; i++) {
    unsigned after = job->marks[job->members[i]].after;
    open += !(after & (after - 1));
  }
  return open < 2;
}

/* Sorts the steps from `first` on into three parts, and returns how far the window reaches. Steps
 * commute if they have the same Pauli on each qubit that they share. */
static size_t sort_steps(sweeper *job, size_t first, unsigned most_qubits) {
  const rs_controlled_pauli *steps = job->steps + first;
  size_t reach = 0, seen = 0;
  for (size_t end = RS_MIN(job->count - first, job->horizon); seen < end;) {
    rs_controlled_pauli step = steps[seen];
    qubit_marks *a = &job->marks[step.a], *b = &job->marks[step.b];
    unsigned p = 1u << step.p, q = 1u << step.q;
    unsigned members = (unsigned)(a->place != OUTSIDE) + (b->place != OUTSIDE);
    bool is_held_back = (a->after & ~p) | (b->after & ~q);
    if (!is_held_back && members == 1 && job->size < most_qubits && draw(job, 4))
      members += try_to_admit(job, a->place == OUTSIDE ? step.a : step.b);
    if (!is_held_back && members == 2) {
      a->inside |= (uint8_t)p;
      b->inside |= (uint8_t)q;
      job->parts[seen++] = INSIDE;
      reach = seen;
    } else if (is_held_back || (a->inside & ~p) | (b->inside & ~q)) {
      a->after |= (uint8_t)p;
      b->after |= (uint8_t)q;
      job->parts[seen++] = AFTER;
      if (members && is_shut_in(job)) break;
    } else {
      job->parts[seen++] = BEFORE;
    }
  }
  for (size_t i = 0; i < seen; i++) {
    qubit_marks *a = &job->marks[steps[i].a], *b = &job->marks[steps[i].b];
    a->inside = a->after = b->inside = b->after = 0;
  }
  return reach;
}

/* `rest` is the inverse of the one-qubit gates by which the new steps differ from the old. They
 * move to the circuit's end, and change the steps that they pass. */
static void replace(sweeper *job, size_t first, size_t reach, const rs_clifford_found *found,
                    const rs_tableau *rest) {
  rs_controlled_pauli *steps = job->steps + first;
  size_t kept = 0, later = 0, tail = job->count - first - reach;
  for (size_t i = 0; i < reach; i++) {
    if (job->parts[i] == BEFORE) steps[kept++] = steps[i];
    if (job->parts[i] == AFTER) job->spare[later++] = steps[i];
  }
  for (int i = 0; i < found->cost; i++) {
    rs_controlled_pauli step = found->steps[i];
    steps[kept++] =
        (rs_controlled_pauli){job->members[step.a], job->members[step.b], step.p, step.q};
  }
  memcpy(steps + kept, job->spare, later * sizeof *steps);
  memmove(steps + kept + later, steps + reach, tail * sizeof *steps);
  job->count = first + kept + later + tail;
  unsigned blocks[RS_QUBITS];
  for (unsigned i = 0; i < job->size; i++) blocks[i] = rs_tableau_block(rest, i, i);
  for (rs_controlled_pauli *step = steps + kept; step < job->steps + job->count; step++) {
    unsigned a = job->marks[step->a].place, b = job->marks[step->b].place;
    if (a != OUTSIDE) step->p = rs_block_image(blocks[a], step->p);
    if (b != OUTSIDE) step->q = rs_block_image(blocks[b], step->q);
  }
}

static rs_status improve(sweeper *job, size_t first, bool exchanges) {
  sort_steps(job, first, job->table->qubits);
  /* Now that its qubits are known, the window also takes steps that came before they joined. */
  size_t reach = sort_steps(job, first, 0);
  rs_tableau window = rs_identity_tableau;
  int length = 0;
  for (size_t i = 0; i < reach; i++) {
    if (job->parts[i] != INSIDE) continue;
    rs_controlled_pauli step = job->steps[first + i];
    rs_apply_step(&window, (rs_controlled_pauli){job->marks[step.a].place, job->marks[step.b].place,
                                                 step.p, step.q});
    length++;
  }
  if (length < 2) return RS_OK;
  rs_clifford_found found;
  rs_status status = rs_shortest_steps(job->table, &window, 1, job->size, length - !exchanges,
                                       &job->control, &found);
  if (found.cost >= 0) {
    rs_tableau rest = rs_inverse_tableau(&window);
    for (int i = 0; i < found.cost; i++) rs_apply_step(&rest, found.steps[i]);
    replace(job, first, reach, &found, &rest);
  }
  return status == RS_OVER_BUDGET ? RS_OK : status;
}

static rs_status sweep(sweeper *job, bool exchanges, rs_control *control) {
  rs_status status = RS_OK;
  for (size_t first = 0; first + 1 < job->count && !status && !(status = rs_check(control, 0));) {
    size_t before = job->count;
    job->size = 0;
    admit(job, job->steps[first].a);
    if (try_to_admit(job, job->steps[first].b)) status = improve(job, first, exchanges);
    for (unsigned i = 0; i < job->size; i++) job->marks[job->members[i]].place = OUTSIDE;
    first += job->count == before;
  }
  return status;
}

/* A window begins at its first gate, so another order of the steps that commute gives other
 * windows. */
static void reorder(sweeper *job, bool late) {
  rs_controlled_pauli *steps = job->steps;
  for (size_t done = 1; done < job->count; done++) {
    size_t at = late ? job->count - 1 - done : done;
    rs_controlled_pauli moved = steps[at];
    for (unsigned left = draw(job, 16); left && at != (late ? job->count - 1 : 0); left--) {
      size_t to = late ? at + 1 : at - 1;
      rs_controlled_pauli other = steps[to];
      if ((moved.a == other.a && moved.p != other.p) ||
          (moved.a == other.b && moved.p != other.q) ||
          (moved.b == other.a && moved.q != other.p) || (moved.b == other.b && moved.q != other.q))
        break;
      steps[at] = other;
      steps[at = to] = moved;
    }
  }
}

rs_status rs_clifford_windows(const rs_clifford_table *table, const rs_neighbours *graph,
                              rs_controlled_pauli *steps, size_t *count, unsigned qubits,
                              unsigned patience, unsigned most_sweeps, uint64_t seed,
                              rs_control *control) {
  sweeper job = {
      .table = table, .graph = graph, .steps = steps, .count = *count, .horizon = 256 + 4 * qubits};
  job.control = (rs_control){.deadline = control->deadline, .probe_budget = PROBES_PER_WINDOW};
  job.chance = seed * UINT64_C(0xD1342543DE82EF95); /* far apart, as it counts up */
  job.spare = malloc(job.horizon * sizeof *job.spare);
  job.parts = malloc(job.horizon);
  job.marks = malloc(qubits * sizeof *job.marks);
  rs_status status = job.spare && job.parts && job.marks ? RS_OK : RS_NO_MEMORY;
  for (unsigned i = 0; i < qubits && !status; i++) job.marks[i] = (qubit_marks){OUTSIDE, 0, 0};
  for (unsigned idle = 0, sweeps = 0; idle < patience && sweeps < most_sweeps && !status;
       sweeps++) {
    size_t before = job.count;
    status = sweep(&job, idle && job.count <= LONGEST_WITH_EXCHANGES, control);
    reorder(&job, sweeps % 2);
    idle = job.count < before ? 0 : idle + 1;
  }
  *count = job.count;
  control->probes += job.control.probes;
  free(job.spare);
  free(job.parts);
  free(job.marks);
  return rs_file_status(table->file) ? RS_DAMAGED : status;
}
