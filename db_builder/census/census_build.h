/* Builds the census's table. Others use this header. */
#pragma once

#include "census/census.h"

typedef struct {
  unsigned wires, depth;
  bool pinned;
  uint64_t memory_bytes;
} rs_census_plan;

/* Fills the empty file, and the header. */
rs_status rs_census_build(const rs_census_plan *plan, rs_isa isa, rs_control *control, int file,
                          rs_header *header);
