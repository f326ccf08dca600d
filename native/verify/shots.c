/* Sends basis states through one circuit and back through another. */
#include "sparse.h"

#define WORK_PER_LOOK (1 << 18)
#define MAX_ERROR 1e-4 /* a shot that has rounded away more shows too little */

static const rs_amplitude PAULIS[4][4] = {
    {{1, 0}, {0, 0}, {0, 0}, {1, 0}},
    {{0, 0}, {1, 0}, {1, 0}, {0, 0}},
    {{0, 0}, {0, -1}, {0, 1}, {0, 0}},
    {{1, 0}, {0, 0}, {0, 0}, {-1, 0}},
};

typedef struct {
  const rs_gate_list *source, *other;
  unsigned wires;
  rs_shot *shots;
  rs_control *control;
  int lacks_memory;
} job;

typedef struct {
  job *job;
  rs_shot *shot;
  unsigned worker;
  uint64_t next_look;
  rs_sparse state;
} flight;

static unsigned pauli_for(uint64_t seed, uint32_t hole) {
  uint64_t mixed = (seed + hole) * 0x9E3779B97F4A7C15;
  return (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9 >> 62;
}

/* Gates `from` to `to` - 1, or their inverse. */
static bool follow(flight *run, const rs_gate_list *circuit, size_t from, size_t to,
                   bool backwards) {
  const rs_frame *frame = &run->state.frame;
  for (size_t done = 0; done < to - from; done++) {
    size_t at = backwards ? to - 1 - done : from + done;
    const rs_matrix_gate *gate = circuit->gates + circuit->order[at];
    const rs_amplitude *matrix = gate->matrix;
    rs_amplitude adjoint[4];
    if (gate->hole) matrix = PAULIS[pauli_for(run->shot->seed, gate->hole)];
    if (backwards) amp_adjoint(matrix, adjoint), matrix = adjoint;
    const uint32_t *controls = circuit->controls + gate->first_control;
    if (!rs_sparse_apply(&run->state, matrix, gate->target, controls, gate->controls)) return false;
    if (frame->work < run->next_look) continue;
    run->next_look = frame->work + WORK_PER_LOOK;
    if (frame->work > run->shot->max_work || rs_check(run->job->control, run->worker) != RS_OK)
      return false;
  }
  return true;
}

static void flip_to_or_from_zero(flight *run) {
  for (unsigned wire = 0; wire < run->job->wires; wire++)
    if (run->shot->bits[wire]) rs_sparse_apply(&run->state, PAULIS[1], wire, NULL, 0);
}

static rs_shot_end shoot(flight *run) {
  const rs_gate_list *source = run->job->source, *other = run->job->other;
  rs_shot *shot = run->shot;
  flip_to_or_from_zero(run);
  if (!follow(run, source, 0, shot->cut, true) || !follow(run, other, 0, other->length, false) ||
      !follow(run, source, shot->cut, source->length, true))
    return RS_SHOT_UNFINISHED;
  flip_to_or_from_zero(run);
  for (unsigned wire = 0; wire < run->job->wires; wire++) {
    double stray;
    if (!rs_sparse_read(&run->state, wire, &stray)) return RS_SHOT_UNFINISHED;
    if (!(stray <= shot->tolerance + run->state.frame.error)) return RS_SHOT_STRAYED;
  }
  shot->phase = rs_sparse_at_zero(&run->state);
  return run->state.frame.error > MAX_ERROR ? RS_SHOT_UNFINISHED : RS_SHOT_RETURNED;
}

static void run_shot(void *context, uint64_t number, unsigned worker) {
  job *all = context;
  flight one = {
      .job = all, .shot = all->shots + number, .worker = worker, .next_look = WORK_PER_LOOK};
  if (rs_sparse_open(&one.state, all->wires)) {
    one.shot->end = shoot(&one);
    one.shot->error = one.state.frame.error;
    one.shot->work = one.state.frame.work;
  } else {
    RS_STORE(all->lacks_memory, 1);
  }
  rs_sparse_close(&one.state);
}

rs_status rs_run_shots(const rs_gate_list *source, const rs_gate_list *other, unsigned wires,
                       rs_shot *shots, size_t count, rs_control *control) {
  job all = {source, other, wires, shots, control, 0};
  for (size_t at = 0; at < count; at++) shots[at].end = RS_SHOT_UNFINISHED;
  rs_status status = rs_run_tasks(control, count, run_shot, &all);
  return all.lacks_memory ? RS_NO_MEMORY : status;
}
