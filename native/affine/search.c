/* Tries each cost in turn, so the first descent found is a cheapest one. */
#include "affine.h"
#include "run/race.h"

#define LONG_SEARCH_COST 6 /* from here on, the searches after the openings are worth threads */

/* The searches for one target and one cost. Each begins with another opening: a first conjugate, or
 * for an odd target, the TOF5 that its circuit can be taken to start with. */
typedef struct {
  const rs_affine_table *table;
  const rs_meter *meter;
  const rs_sbox *target;
  rs_truth_tables truth_tables;
  bool is_odd;
  int cost;
  uint32_t span[RS_FORMS];
  rs_step_code steps[RS_MOST_EVEN_CONJUGATES];
  uint64_t count;
  uint64_t probes[RS_MOST_EVEN_CONJUGATES], all_probes; /* of the openings that have been tried */
  rs_race race;
  rs_descent best;
} openings;

static bool try_opening(const openings *job, uint64_t at, rs_meter *meter, rs_descent *descent) {
  *descent = (rs_descent){.function = *job->target};
  if (job->is_odd) {
    const rs_flat *pair = &job->table->conjugates->kinds[RS_TOF5].flats[at];
    rs_truth_tables even = rs_exchange_rows(job->truth_tables, pair->values);
    if (!rs_affine_descend(job->table, &even, job->cost - RS_TOF5_COST, meter, descent))
      return false;
    rs_gate_conjugate exchange = rs_conjugate_on(pair, rs_lowest(pair->directions));
    rs_append_inner_conjugates(descent, &exchange, 1);
    return true;
  }
  rs_descent_step step = rs_step_of(job->table->conjugates, job->span, job->steps[at]);
  rs_truth_tables next = rs_flip_rows(job->truth_tables, step.rows, step.conjugate.direction);
  descent->conjugates[descent->length++] = step.conjugate;
  return rs_affine_descend(job->table, &next, job->cost - rs_conjugate_cost(step.conjugate), meter,
                           descent);
}

static void try_openings(void *argument, unsigned worker) {
  openings *job = argument;
  uint64_t budget = job->meter->control->probe_budget, task;
  while (RS_LOAD(job->all_probes) <= budget && rs_race_draw(&job->race, worker, &task)) {
    rs_meter meter = rs_meter_for(job->meter, worker);
    meter.winner = &job->race.winner;
    meter.task = task;
    rs_descent descent;
    bool has_won = try_opening(job, task, &meter, &descent);
    rs_race_report(&job->race, rs_settle(&meter));
    RS_FETCH_ADD(job->all_probes, job->probes[task] = meter.reported - job->meter->reported);
    if (!has_won || !rs_race_take_lead(&job->race, task, 0)) continue;
    job->best = descent;
    rs_race_release(&job->race);
  }
}

/* Charges what one thread would have spent, so that a budget ends any run at the same opening. */
static bool is_within_budget(const openings *job, rs_meter *meter) {
  for (uint64_t task = 0; task < RS_MIN(job->race.next, job->count) && task <= job->race.winner;
       task++)
    meter->reported += job->probes[task];
  return meter->reported <= meter->control->probe_budget;
}

/* Adds descents of exactly this cost; the target has none cheaper. Returns whether to look on for
 * ties, which is so only where that is quick. */
static bool search_at(const rs_affine_table *table, const rs_sbox *target, int cost,
                      rs_meter *meter, rs_descents *found) {
  openings job;
  job.table = table;
  job.meter = meter;
  job.target = target;
  job.truth_tables = rs_truth_tables_of(target);
  job.is_odd = rs_sbox_is_odd(target);
  job.cost = cost;
  if (rs_truth_tables_are_affine(&job.truth_tables)) {
    found->descents[found->count++] = (rs_descent){.function = *target};
    return true;
  }
  if (job.is_odd && (cost < RS_TOF5_COST || table->model.most_controls < 4)) return true;
  job.count = job.is_odd ? table->conjugates->kinds[RS_TOF5].count
                         : rs_list_descent_steps(table, &job.truth_tables, cost, meter, job.span,
                                                 job.steps);
  if (!rs_spend(meter, RS_TOF_FLATS)) return false;

  int left = cost - (job.is_odd ? RS_TOF5_COST : 1);
  if (left < LONG_SEARCH_COST) {
    for (uint64_t at = 0; at < job.count && found->count < found->room && !meter->status; at++) {
      if (!try_opening(&job, at, meter, &found->descents[found->count])) continue;
      found->count++;
      if (!job.is_odd) break; /* The graph finds the others. */
    }
    return true;
  }
  if (rs_settle(meter)) return false;
  job.all_probes = meter->reported;
  job.race = (rs_race){.threads = meter->control->threads, .end = job.count};
  rs_status status = rs_run_race(&job.race, 1085.0 * (double)job.count, try_openings, &job);
  if (!is_within_budget(&job, meter))
    meter->status = RS_OVER_BUDGET;
  else if (job.race.winner != RS_NO_TASK)
    found->descents[found->count++] = job.best;
  else
    meter->status = status;
  return !found->count;
}

rs_status rs_affine_search(const rs_affine_table *table, const rs_sbox *targets, size_t count,
                           int at_most, rs_control *control, rs_descents *found) {
  rs_meter meter = rs_new_meter(control);
  rs_count_searchers(1);
  found->count = 0;
  while (found->lower_bound <= RS_MIN(at_most, RS_MOST_AFFINE_COST) && !meter.status) {
    for (size_t at = 0; at < count && found->count < found->room && !meter.status; at++)
      if (!search_at(table, &targets[at], found->lower_bound, &meter, found)) break;
    if (found->count || meter.status) break;
    found->lower_bound++;
  }
  rs_count_searchers(-1);
  rs_settle(&meter);
  rs_status damage = rs_file_status(table->file);
  return damage ? damage : meter.status;
}
