/* Exact look-ups of single functions. */
#pragma once

#include "table.h"

/* The rank of `f`, or -1 if it lies beyond the table. Exact. */
int rs_rank(const rs_table *table, rs_perm f);

/* The same. Where only a ladder holds `f`, `landing` is what the walk down left of it: the last
 * gates of an optimal circuit, as many as the exact depth. Elsewhere it is 0.
 * Pass 0, or a landing from the top rung that is known already, which saves that walk. */
int rs_rank_and_landing(const rs_table *table, rs_perm f, rs_perm *landing);

/* The first generator g such that f . g comes just before f on an optimal circuit, given that f
 * has this rank; -1 if there is none. */
int rs_step_back(const rs_table *table, rs_perm f, int rank);

#define RS_MAX_PATH 1024

/* Generators in the order in which they act; in a free-affine model, affine maps too. */
typedef struct {
  unsigned length;
  rs_perm steps[RS_MAX_PATH];
} rs_path;

/* Appends an optimal circuit for a function of this rank. False if the table contradicts itself. */
bool rs_take_apart(const rs_table *table, rs_perm f, int rank, rs_path *path);

/* guess.c. The same for a table with a ladder, faster, and not always by the same route. */
bool rs_guess_apart(const rs_table *table, rs_perm f, int rank, rs_path *path);
