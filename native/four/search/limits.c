/* Holds a search to its limits, and counts its work. */
#include "scan.h"

rs_status rs_check_search(rs_search_state *search, unsigned worker) {
  rs_status status = rs_check(search->control, search->worker + worker);
  if (RS_LOAD(search->table->file->damaged)) return RS_DAMAGED;
  if (!status && RS_LOAD(search->probes) >= search->control->probe_budget) return RS_OVER_BUDGET;
  return status;
}

void rs_count_work(const rs_search_state *search) {
  RS_FETCH_ADD(search->control->probes, search->probes);
  RS_FETCH_ADD(search->control->lower_probes, search->lower_probes);
  RS_FETCH_ADD(search->table->probes, search->probes);
  RS_FETCH_ADD(search->table->searches, 1);
}
