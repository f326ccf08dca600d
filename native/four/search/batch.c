/* Many independent searches, one function to a thread at a time. */
#include "scan.h"

typedef struct {
  rs_table *table;
  rs_control *control;
  const rs_perm *functions;
  int16_t *costs;
  size_t count, next;
  int at_most;
  rs_status status;
} batch;

static void work(void *argument, unsigned worker) {
  batch *job = argument;
  rs_search_state search = {.table = job->table, .control = job->control, .worker = worker};
  rs_count_searchers(1);
  for (size_t i; !RS_LOAD(job->status) && (i = RS_FETCH_ADD(job->next, 1)) < job->count;) {
    /* The last functions may take over the cores of the workers that have finished. */
    search.threads = job->count - i <= job->control->threads ? job->control->threads : 1;
    rs_status status = rs_check(job->control, worker);
    if (!status) {
      status = rs_find_split(&search, &job->functions[i], 1, job->at_most);
      rs_count_work(&search);
    }
    if (status) RS_STORE(job->status, status);
    job->costs[i] = (int16_t)(search.best.rest ? search.best.cost : -1);
  }
  rs_count_searchers(-1);
}

rs_status rs_costs(rs_table *table, const rs_perm *functions, size_t count, int at_most,
                   rs_control *control, int16_t *costs) {
  batch job = {table, control, functions, costs, count, 0, at_most, RS_OK};
  rs_run_workers((unsigned)RS_MIN(control->threads, count), work, &job);
  return rs_file_status(table->file) ? RS_DAMAGED : job.status;
}
