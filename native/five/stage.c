#include "stage.h"

#include "run/race.h"

typedef struct rs5_stage {
  rs5_search_state *search;
  rs5_task *run;
  const void *job;
  rs_race race;
} rs5_stage;

rs_status rs5_check_search(rs5_search_state *search, unsigned worker) {
  if (RS_LOAD(search->table->file->damaged)) return RS_DAMAGED;
  rs_status status = rs_check(search->control, worker);
  if (!status && RS_LOAD(search->probes) >= search->control->probe_budget) return RS_OVER_BUDGET;
  return status;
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
  rs_race_report(&stage->race, rs5_check_search(stage->search, worker->number));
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

rs_status rs5_run_stage(rs5_search_state *search, uint64_t tasks, double probes, rs5_task *run,
                        const void *job) {
  rs5_stage stage = {search, run, job, {.threads = search->control->threads, .end = tasks}};
  rs_status status = rs_run_race(&stage.race, probes, work, &stage);
  bool was_only_late = status == RS_TIMED_OUT || status == RS_OVER_BUDGET;
  return stage.race.winner != RS_NO_TASK && was_only_late ? RS_OK : status;
}
