/* Counts one worker's probes, and now and then asks the control whether it may go on. */
#pragma once

#include "run/control.h"

#define RS_PROBES_PER_CHECK 8192

typedef struct {
  rs_control *control;
  unsigned worker;
  uint64_t reported, unreported; /* together, what counts against the budget */
  rs_status status;
  /* If set, the work is cancelled once a task before this one has won. */
  const uint64_t *winner;
  uint64_t task;
} rs_meter;

static inline rs_meter rs_new_meter(rs_control *control) {
  return (rs_meter){.control = control, .status = rs_check(control, 0)};
}

/* For a task of the same search. It counts on from the first, and sees no other task's probes. */
static inline rs_meter rs_meter_for(const rs_meter *first, unsigned worker) {
  return (rs_meter){.control = first->control, .worker = worker, .reported = first->reported};
}

static inline rs_status rs_settle(rs_meter *meter) {
  rs_control *control = meter->control;
  RS_FETCH_ADD(control->probes, meter->unreported);
  meter->reported += meter->unreported;
  meter->unreported = 0;
  if (meter->status) return meter->status;
  if (meter->reported > control->probe_budget) return meter->status = RS_OVER_BUDGET;
  if (meter->winner && RS_LOAD(*meter->winner) < meter->task) return meter->status = RS_CANCELLED;
  return meter->status = rs_check(control, meter->worker);
}

/* Whether the work may go on. */
static inline bool rs_spend(rs_meter *meter, uint64_t probes) {
  if ((meter->unreported += probes) >= RS_PROBES_PER_CHECK) rs_settle(meter);
  return !meter->status;
}
