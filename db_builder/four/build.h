/* Builds a table of up to four wires by breadth-first search from the identity. Others use this
 * header alone. */
#pragma once

#include "four/kernels/kernel.h"
#include "four/set.h"
#include "run/control.h"

typedef struct {
  uint64_t words;
  unsigned bits;  /* see rs_rung */
  rs_zones zones; /* only the top rung may have them */
} rs_rung_plan;

typedef struct {
  unsigned depth;            /* the deepest rank to reach */
  unsigned filter_bits;      /* for each class */
  uint32_t coarse_bits;      /* the same for the coarse filter; 0 for none */
  bool floors;               /* see rs_header */
  uint64_t exact_classes;    /* a level that would take the sets past this is the last one */
  uint64_t most_classes;     /* a level that would take the table past this is not begun */
  uint64_t top_classes;      /* the level at `depth` gets a set of its own up to this size */
  uint64_t scratch_bytes;    /* for telling new classes from old; less means more passes */
  uint64_t memory_bytes;     /* for everything */
  uint64_t listed_functions; /* the most in the lists of a table with a ladder */
  bool pinned;               /* see rs_header */
  /* A ladder takes the filters' place. Its rungs, lowest first, end at `depth`, and the sets end at
   * the lowest. The top rank is not counted. */
  unsigned rung_count;
  rs_rung_plan rungs[RS_MAX_RUNGS];
} rs_plan;

/* Writes the table to the empty file, its header last, and fills `header` with the same. The file
 * does not depend on the instruction set or the threads. */
rs_status rs_build(const rs_model *model, const rs_plan *plan, rs_isa isa, rs_control *control,
                   int file, rs_header *header);
