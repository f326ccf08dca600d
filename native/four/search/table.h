/* An open table of functions on four wires. It is safe to use from many threads. */
#pragma once

#include "four/kernels/kernel.h"
#include "four/set.h"

typedef struct {
  rs_file *file;
  const char *kernel_name;
  const rs_header *header;
  rs_gates gates;
  const rs_kernel *kernel;
  rs_filter filter;          /* unless it has a ladder */
  const uint8_t *floors;     /* or NULL */
  uint64_t searches, probes; /* so far, which show when a deeper table would repay its building */
} rs_table;

/* A table with a ladder is checked as it is read. Any other is checked whole, here. */
rs_status rs_table_init(rs_table *table, rs_isa isa, rs_control *control);
