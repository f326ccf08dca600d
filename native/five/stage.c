#include "stage.h"

#include "run/race.h"

#define SMALLEST_WAVE 8
#define WAVES_IN_BUDGET 32

typedef struct rs5_stage {
  rs5_search_state *search;
  rs5_task *run;
  const void *job;
  rs_race race;
} rs5_stage;

static rs_status check_worker(rs5_search_state *search, unsigned worker) {
  if (RS_LOAD(search->table->file->damaged)) return RS_DAMAGED;
  return rs_check(search->control, worker);
}

rs_status rs5_check_search(rs5_search_state *search) {
  rs_status status = check_worker(search, 0);
  return !status && search->probes >= search->control->probe_budget ? RS_OVER_BUDGET : status;
}

static void count_probes(rs5_worker *worker) {
  rs5_search_state *search = worker->stage->search;
  RS_FETCH_ADD(search->probes, worker->probes);
  RS_FETCH_ADD(search->lower_probes, worker->lower_probes);
  worker->probes = worker->lower_probes = 0;
}

bool rs5_go_on(rs5_worker *worker) {
  rs5_stage *stage = worker->stage;
  count_probes(worker);
  rs_race_report(&stage->race, check_worker(stage->search, worker->number));
  return rs_race_wants(&stage->race, worker->task);
}

static void offer_circuit(rs5_stage *stage, const rs5_worker *worker) {
  rs5_search_state *search = stage->search;
  if (!rs_race_take_lead(&stage->race, worker->task, 0)) return;
  search->found->size = (int)search->size;
  memcpy(search->found->gates, worker->gates, search->size * sizeof(rs5_gate));
  rs_race_release(&stage->race);
}

static void work(void *argument, unsigned number) {
  rs5_stage *stage = argument;
  rs5_worker worker = {.stage = stage, .number = number};
  while (rs_race_draw(&stage->race, number, &worker.task) && rs5_go_on(&worker))
    if (stage->run(stage->job, &worker)) offer_circuit(stage, &worker);
  count_probes(&worker);
}

/* A budget is looked at only between waves of tasks, when the probes are the same on any number of
 * threads. Waves double, until each takes a small share of it. */
static uint64_t end_of_wave(const rs5_search_state *search, uint64_t done, uint64_t their_probes) {
  uint64_t budget = search->control->probe_budget;
  if (budget == UINT64_MAX) return UINT64_MAX;
  uint64_t fitting = budget / WAVES_IN_BUDGET / (their_probes / (done + 1) + 1);
  return done + SMALLEST_WAVE + RS_MIN(done, fitting);
}

rs_status rs5_run_stage(rs5_search_state *search, uint64_t tasks, double probes, rs5_task *run,
                        const void *job) {
  rs5_stage stage = {search, run, job, {.threads = search->control->threads}};
  rs_race *race = &stage.race;
  for (uint64_t earlier_probes = search->probes; race->end < tasks;) {
    rs_status status = rs5_check_search(search);
    if (status) return status;
    uint64_t end = end_of_wave(search, race->end, search->probes - earlier_probes);
    race->next = race->end, race->end = RS_MIN(end, tasks);
    status = rs_run_race(race, probes, work, &stage);
    if (race->winner != RS_NO_TASK) return status == RS_TIMED_OUT ? RS_OK : status;
    if (status) return status;
  }
  return RS_OK;
}
