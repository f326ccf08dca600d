/* clifford/ builds the tables of Cliffords and of linear maps. Others use this header alone. */
#pragma once

#include "clifford/clifford.h"

typedef struct {
  unsigned qubits;
  rs_gaps gaps;
  bool linear;
  unsigned depth; /* the ranks below it are counted; all are, if the table turns out complete */
  uint64_t most_classes; /* if not 0, it ends before a top rung that would hold more */
  uint64_t memory_bytes;
  bool pinned; /* see rs_header */
} rs_clifford_plan;

/* As rs_build. A level's `functions` are linear maps, or else Cliffords without signs and up to
 * one-qubit gates on one side. */
rs_status rs_clifford_build(const rs_clifford_plan *plan, rs_isa isa, rs_control *control, int file,
                            rs_header *header);
