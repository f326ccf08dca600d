/* Builds the table of five wires. Others use this header alone. */
#pragma once

#include "five/five.h"

typedef struct {
  unsigned most_controls;
  unsigned depth, listed_depth; /* at most two apart */
  bool pinned;                  /* see rs_header */
  uint64_t memory_bytes;
  uint64_t rung_words[RS5_MOST_DEPTH + 1];
  unsigned top_rung_bits; /* see rs_rung; the others have the most */
} rs5_plan;

/* Writes the table to the empty file, its header last, and fills `header` with the same. The file
 * does not depend on the instruction set or the threads. */
rs_status rs5_build(const rs5_plan *plan, rs_isa isa, rs_control *control, int file,
                    rs_header *header);
