/* What the stages of one run share. */
#pragma once

#include "ops.h"
#include "peephole.h"

typedef struct rs_wide_operands {
  struct rs_wide_operands *next;
  uint32_t operands[];
} rs_wide_operands;

struct rs_peephole {
  rs_peephole_rules rules;
  rs_control *control;
  rs_status status; /* Once it is not RS_OK, a stage only copies the rest. */
  rs_peephole_tally tally;
  uint64_t chance;

  rs_op_list now, next, marked;
  uint32_t *words;        /* of the input, for its wide ops */
  rs_wide_operands *wide; /* of new wide ops */
  size_t operations;      /* in the input */
  rs_peephole_result result;

  struct {
    bool was_asked;
    rs_peephole_table opened;
  } tables[3][5][5][64]; /* by objective, library, wires and edges */
  struct rs_remembered *answers;
  size_t answer_mask;
  struct rs_stretch *stretch;
  uint64_t *truth_tables; /* one for each wire, for checks */
};

static inline uint64_t rs_scramble(uint64_t x) {
  x = (x ^ x >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  x = (x ^ x >> 27) * UINT64_C(0x94D049BB133111EB);
  return x ^ x >> 31;
}

/* The same numbers in every run. */
static inline unsigned rs_draw_below(rs_peephole *run, unsigned limit) {
  return (unsigned)((rs_scramble(run->chance += UINT64_C(0x9E3779B97F4A7C15)) >> 32) % limit);
}

/* A stage writes `next`, which takes the place of `now` at its end. */
static inline void rs_begin_stage(rs_peephole *run) {
  run->status = RS_OK;
  run->next.count = 0;
  run->next.is_incomplete = false;
}

static inline rs_status rs_end_stage(rs_peephole *run) {
  if (run->next.is_incomplete) return RS_NO_MEMORY;
  rs_op_list old = run->now;
  run->now = run->next;
  run->next = old;
  return run->status;
}
