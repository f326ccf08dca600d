#include "state.h"

#include <stdlib.h>
#include <string.h>

static void read_ops(rs_peephole *run, size_t words) {
  rs_op_list *list = &run->now;
  uint32_t number = 0;
  for (uint32_t *at = run->words; at < run->words + words; at += 1 + rs_op_size(at)) {
    rs_op op = rs_make_op(rs_op_kind_of(at), at + 1, rs_op_size(at));
    op.source = op.position = number++;
    bool may_pair = run->rules.library == RS_PERES_GATES && list->count;
    if (!may_pair || !rs_join_peres(&list->ops[list->count - 1], &op)) rs_append_op(list, &op);
  }
}

rs_status rs_peephole_open(const rs_peephole_rules *rules, rs_words circuit, rs_control *control,
                           rs_peephole **opened) {
  size_t operations;
  if (!rules->width || !rs_words_fit(circuit, rules->width, &operations)) return RS_BAD_MODEL;
  rs_peephole *run = calloc(1, sizeof *run);
  if (!run) return RS_NO_MEMORY;
  run->rules = *rules;
  run->control = control;
  run->chance = rules->seed;
  run->operations = operations;
  run->words = malloc((circuit.count + 1) * sizeof *run->words);
  run->truth_tables = malloc(rules->width * sizeof *run->truth_tables);
  if (run->words) {
    if (circuit.count) memcpy(run->words, circuit.words, circuit.count * sizeof *run->words);
    read_ops(run, circuit.count);
  }
  if (!run->words || !run->truth_tables || run->now.is_incomplete) {
    rs_peephole_close(run);
    return RS_NO_MEMORY;
  }
  *opened = run;
  return RS_OK;
}

void rs_peephole_close(rs_peephole *run) {
  while (run->wide) {
    rs_wide_operands *first = run->wide;
    run->wide = first->next;
    free(first);
  }
  void *owned[] = {run->now.ops,           run->next.ops, run->marked.ops, run->words,
                   run->result.operations, run->answers,  run->stretch,    run->truth_tables};
  for (size_t i = 0; i < sizeof owned / sizeof *owned; i++) free(owned[i]);
  free(run);
}

const rs_peephole_tally *rs_peephole_tally_of(const rs_peephole *run) { return &run->tally; }

void rs_peephole_forget_tables(rs_peephole *run) { memset(run->tables, 0, sizeof run->tables); }

void rs_peephole_wake_all(rs_peephole *run) {
  for (size_t i = 0; i < run->now.count; i++) run->now.ops[i].awake = true;
}

void rs_peephole_mirror(rs_peephole *run) {
  rs_op *ops = run->now.ops;
  for (size_t i = 0, count = run->now.count; i < count; i++) {
    rs_op op = ops[i];
    if (i < count / 2) {
      ops[i] = ops[count - 1 - i];
      ops[count - 1 - i] = op;
    }
    if (ops[i].kind == RS_OP_PERES || ops[i].kind == RS_OP_INVERSE_PERES)
      ops[i].kind = RS_OP_PERES + RS_OP_INVERSE_PERES - ops[i].kind;
    ops[i].awake = true;
  }
}

rs_status rs_peephole_mark(rs_peephole *run) {
  run->marked.count = 0;
  rs_append_ops(&run->marked, run->now.ops, run->now.count);
  return run->marked.is_incomplete ? RS_NO_MEMORY : RS_OK;
}

rs_status rs_peephole_undo(rs_peephole *run) {
  if (run->marked.is_incomplete) return RS_NO_MEMORY;
  rs_begin_stage(run);
  rs_append_ops(&run->next, run->marked.ops, run->marked.count);
  return rs_end_stage(run);
}
