/* affine/ builds the table of affine classes on five wires. Others use this header. */
#pragma once

#include "affine/table.h"

typedef struct {
  unsigned depth;
  bool pinned; /* see rs_header */
} rs_affine_plan;

/* Writes the table to the empty file, its header last, and fills `header` with the same. The file
 * does not depend on the instruction set or the threads. */
rs_status rs_affine_build(const rs_affine_model *model, const rs_affine_plan *plan, rs_isa isa,
                          rs_control *control, int file, rs_header *header);
