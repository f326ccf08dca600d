/* Each round cuts the network into stretches anew, and sweeps those side by side. Every other round
 * is on its inverse. The cuts depend on the seed alone, so the threads do not change the result. */
#include <stdlib.h>
#include <string.h>

#include "run/random.h"
#include "stretch.h"

#define STEPS_PER_WIRE 12  /* of a stretch, so that it is deep enough for windows */
#define HORIZON_PER_STEP 4 /* operations, for each step of a stretch */
#define SHORTEST_STRETCH 96
#define LONGEST_STRETCH 4096

typedef struct {
  const rs_window_tables *tables;
  const rs_window_plan *plan;
  rs_control *control;
  rs_network network, best;
  uint64_t chance;
  size_t stretch_steps;
  rs_stretch *stretches;
  rs_local *frames;       /* two for each stretch */
  uint32_t *last_stretch; /* of each wire */
  rs_beam *beams[RS_MAX_THREADS];
} job;

static size_t count_steps(const rs_network *network) {
  size_t steps = 0;
  for (size_t at = 0; at < network->count; at++) steps += network->ops[at].kind == RS_STEP;
  return steps;
}

static rs_stretch *new_stretch(job *j, size_t number, rs_op *first) {
  rs_network *network = &j->network;
  bool frees_end = network->is_inverted ? j->plan->frees_inputs : j->plan->frees_outputs;
  j->stretches[number] = (rs_stretch){
      .tables = j->tables,
      .plan = j->plan,
      .ops = first,
      .frame = j->frames + 2 * number * network->wires,
      .chance = next_random(&j->chance),
      .outputs = frees_end ? network->outputs : NULL,
      .last_stretch = j->last_stretch,
      .number = (uint32_t)number,
  };
  return &j->stretches[number];
}

/* The first stretch has a random length, and the last takes in a short rest. */
static size_t cut(job *j, size_t steps) {
  size_t count = 0, length = j->stretch_steps;
  size_t room = steps <= length ? steps : length / 4 + random_below(&j->chance, (unsigned)length);
  rs_stretch *stretch = new_stretch(j, count++, j->network.ops);
  for (rs_op *op = j->network.ops; op < j->network.ops + j->network.count; op++) {
    if (op->kind == RS_STEP) {
      if (!room) {
        stretch = new_stretch(j, count++, op);
        room = steps < length + length / 4 ? steps : length;
      }
      room--, steps--;
    }
    j->last_stretch[op->a] = j->last_stretch[op->b] = stretch->number;
    stretch->count++;
  }
  return count;
}

static void sweep(void *argument, uint64_t task, unsigned worker) {
  job *j = argument;
  if (!j->beams[worker]) j->beams[worker] = rs_beam_new(j->plan->beam_width);
  if (j->beams[worker])
    rs_sweep_stretch(&j->stretches[task], j->beams[worker], j->control, worker);
  else
    j->stretches[task].status = RS_NO_MEMORY;
}

/* Closes the gaps, and takes what each stretch has left at its end through the later ones. */
static void join(job *j, size_t count) {
  rs_network *network = &j->network;
  rs_local *frame = j->frames + network->wires;
  network->count = 0;
  for (rs_stretch *stretch = j->stretches; stretch < j->stretches + count; stretch++) {
    for (size_t at = 0; at < stretch->count; at++) {
      rs_op op = stretch->ops[at];
      rs_pass_frame(network->locals, frame, &op);
      network->ops[network->count++] = op;
    }
    for (unsigned wire = 0; wire < network->wires; wire++)
      frame[wire] = rs_local_after(network->locals, stretch->frame[wire], frame[wire]),
      stretch->frame[wire] = 0;
  }
  rs_end_frame(network, frame);
}

static rs_status run_round(job *j, size_t steps) {
  size_t count = cut(j, steps);
  rs_status status = rs_run_tasks(j->control, count, sweep, j);
  for (size_t at = 0; at < count; at++)
    if (j->stretches[at].status && (!status || status == RS_TIMED_OUT))
      status = j->stretches[at].status;
  join(j, count);
  return status;
}

/* The fewest steps, and then the fewest layers, end up in `best`. */
static rs_status run_rounds(job *j) {
  size_t fewest = SIZE_MAX;
  long shallowest = 0;
  rs_status status = RS_OK;
  for (unsigned round = 0, idle = 0;; round++) {
    rs_move_rotations(&j->network, HORIZON_PER_STEP * j->stretch_steps, j->frames, &j->chance);
    if (rs_sort_in_layers(&j->network) < 0) return RS_NO_MEMORY;
    rs_invert_network(&j->network);
    long depth = rs_sort_in_layers(&j->network);
    if (depth < 0) return RS_NO_MEMORY;
    size_t steps = count_steps(&j->network);
    idle = steps < fewest ? 0 : idle + 1;
    if (steps < fewest || (steps == fewest && depth < shallowest))
      fewest = steps, shallowest = depth, rs_network_copy(&j->best, &j->network);
    if (status || round == j->plan->rounds || idle == j->plan->patience || steps < 2) return status;
    status = run_round(j, steps);
  }
}

rs_status rs_rewrite_windows(const rs_window_tables *tables, const rs_elementary_gate *gates,
                             size_t count, const rs_window_plan *plan, rs_control *control,
                             rs_windowed_circuit *result) {
  *result = (rs_windowed_circuit){0};
  job j = {tables, plan, control, .chance = plan->seed,
           .stretch_steps = STEPS_PER_WIRE * plan->wires};
  if (j.stretch_steps < SHORTEST_STRETCH) j.stretch_steps = SHORTEST_STRETCH;
  if (j.stretch_steps > LONGEST_STRETCH) j.stretch_steps = LONGEST_STRETCH;
  size_t most_stretches = count / j.stretch_steps + 2;
  j.stretches = malloc(most_stretches * sizeof *j.stretches);
  j.frames = calloc(2 * most_stretches, plan->wires + 1);
  j.last_stretch = malloc((plan->wires + 1) * sizeof *j.last_stretch);
  rs_status status = RS_NO_MEMORY;
  if (j.stretches && j.frames && j.last_stretch &&
      rs_network_init(&j.network, &tables->locals, gates, count, plan->wires) &&
      rs_network_init(&j.best, &tables->locals, gates, count, plan->wires) &&
      rs_read_gates(&j.network, count))
    status = run_rounds(&j);
  if (status == RS_OK || status == RS_TIMED_OUT) {
    if (j.best.is_inverted) rs_invert_network(&j.best);
    if (!rs_write_gates(&j.best, result)) status = RS_NO_MEMORY;
  }
  for (unsigned worker = 0; worker < RS_MAX_THREADS; worker++) free(j.beams[worker]);
  rs_network_free(&j.network), rs_network_free(&j.best);
  free(j.stretches), free(j.frames), free(j.last_stretch);
  return status;
}
