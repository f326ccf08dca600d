/* Counts and lists the permutations that match a pattern. */
#include <stdlib.h>

#include "partial.h"

typedef struct {
  unsigned rows;
  uint16_t allowed[16]; /* the values that each row may take */
  uint64_t *ways;       /* by set of used values: 1 + the completions of the later rows, or 0 */
  uint64_t to_skip;
  rs_perm *next, *end;
} lister;

static uint64_t count_ways(lister *job, unsigned row, unsigned used) {
  if (row == job->rows) return 1;
  if (!job->ways[used]) {
    uint64_t ways = 1;
    for (unsigned left = job->allowed[row] & ~used; left; left &= left - 1)
      ways += count_ways(job, row + 1, used | (left & -left));
    job->ways[used] = ways;
  }
  return job->ways[used] - 1;
}

static rs_perm leave_other_wires(rs_perm f, unsigned rows) {
  for (unsigned x = rows; x < 16; x++) f |= (rs_perm)(rs_apply(f, x - rows) + rows) << 4 * x;
  return f;
}

static void list_from(lister *job, unsigned row, unsigned used, rs_perm f) {
  uint64_t ways = count_ways(job, row, used);
  if (ways <= job->to_skip) {
    job->to_skip -= ways;
  } else if (row == job->rows) {
    *job->next++ = leave_other_wires(f, job->rows);
  } else {
    for (unsigned left = job->allowed[row] & ~used; left && job->next < job->end; left &= left - 1)
      list_from(job, row + 1, used | (left & -left), f | (rs_perm)__builtin_ctz(left) << 4 * row);
  }
}

int64_t rs_completions(rs_pattern pattern, unsigned wires, uint64_t first, size_t room,
                       rs_perm *completions) {
  lister job = {.rows = 1u << wires, .to_skip = first};
  job.ways = calloc((size_t)1 << job.rows, sizeof *job.ways);
  if (!job.ways) return -1;
  for (unsigned row = 0; row < job.rows; row++)
    for (unsigned value = 0; value < job.rows; value++)
      if ((value & rs_apply(pattern.mask, row)) == rs_apply(pattern.value, row))
        job.allowed[row] |= (uint16_t)(1u << value);
  uint64_t total = count_ways(&job, 0, 0);
  if (room) {
    job.next = completions;
    job.end = completions + room;
    list_from(&job, 0, 0, 0);
  }
  free(job.ways);
  return (int64_t)total;
}
