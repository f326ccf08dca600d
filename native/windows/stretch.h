/* One thread's sweep over a stretch of a network. */
#pragma once

#include "block.h"

typedef struct {
  const rs_window_tables *tables;
  const rs_window_plan *plan;
  rs_op *ops;
  size_t count;    /* falls as it gains */
  rs_local *frame; /* the one-qubit Cliffords that it leaves at its end */
  uint64_t chance;
  /* If qubits may end anywhere, the circuit's outputs and each wire's last stretch. It touches only
   * the outputs of which it is that stretch. */
  rs_terminal *outputs;
  const uint32_t *last_stretch;
  uint32_t number;
  rs_status status;
} rs_stretch;

void rs_sweep_stretch(rs_stretch *stretch, rs_beam *beam, rs_control *control, unsigned worker);
