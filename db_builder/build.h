/* Builds a table file by breadth-first search from the identity. */
#pragma once

#include "control.h"
#include "kernel.h"
#include "set.h"

typedef struct {
  unsigned depth;         /* the deepest rank to reach */
  unsigned filter_bits;   /* for each class */
  uint32_t coarse_bits;   /* the same for the coarse filter; 0 for none */
  bool floors;            /* see rs_header */
  uint64_t exact_classes; /* a level that would take the sets past this is the last one */
  uint64_t most_classes;  /* a level that would take the table past this is not begun */
  uint64_t top_classes;   /* the level at `depth` gets a set of its own up to this size */
  uint64_t scratch_bytes; /* for telling new classes from old; less means more passes */
  uint64_t memory_bytes;  /* for everything */
} rs_plan;

/* Writes the sections to the empty file, and fills `header` except for its checksums and time.
 * The caller writes the header. The sets do not depend on the kernel, the threads or the memory. */
rs_status rs_build(const rs_model *model, const rs_plan *plan, const rs_kernel *kernel,
                   rs_control *control, int file, rs_header *header);
