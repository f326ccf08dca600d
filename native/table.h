/* A mapped table, and look-ups in it. An open table is safe to use from many threads. */
#pragma once

#include "control.h"
#include "kernel.h"
#include "set.h"

typedef struct {
  rs_header header; /* a private copy, so that no change to the file can move a bound */
  rs_gates gates;
  const rs_kernel *kernel;
  const uint8_t *bytes;
  rs_filter filter;
  const uint8_t *floors; /* or NULL */
  int file;
  int64_t opened_mtime_ns;
  int damaged;
} rs_table;

/* Checks the header's structure and maps the file, through a duplicate of `file`. Checksums are
 * the caller's to check. */
rs_status rs_table_open(int file, const rs_kernel *kernel, bool huge_pages, rs_table **opened);
void rs_table_close(rs_table *table);

/* RS_DAMAGED once the file has changed in place, a read has failed, or it has been condemned. */
rs_status rs_table_status(rs_table *table);
void rs_table_condemn(rs_table *table);

/* While a table is guarded, a read of a part that is gone gives zeros and condemns the table,
 * where it would otherwise kill the process with SIGBUS. */
bool rs_guard(rs_table *table);
void rs_unguard(rs_table *table);

static inline const rs_bucket *rs_set_of(const rs_table *table, unsigned level) {
  return (const rs_bucket *)(table->bytes + table->header.levels[level].set_offset);
}

/* The rank of `f`, or -1 if it lies beyond the table. Exact. */
int rs_rank(const rs_table *table, rs_perm f);

/* The first generator g such that f . g comes just before f on an optimal circuit, given that f
 * has this rank; -1 if there is none. */
int rs_step_back(const rs_table *table, rs_perm f, int rank);

#define RS_MAX_PATH 1024

/* Generators in the order in which they act; in a free-affine model, affine maps too. */
typedef struct {
  unsigned length;
  rs_perm steps[RS_MAX_PATH];
} rs_path;

/* Appends an optimal circuit for a function in the table. False if the table contradicts itself. */
bool rs_take_apart(const rs_table *table, rs_perm f, rs_path *path);
