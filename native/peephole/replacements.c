#include "replacements.h"

#include "simulate.h"

#define MOST_WIRES 64
#define MOST_INPUTS 6 /* whose rows fit one word */
#define MOST_OPS 128

/* Wires that are never flipped or negated, and control the very same ops, act as one input. */
typedef struct {
  uint32_t wire;
  bool is_apart;
  uint64_t controls[MOST_OPS / 64];
} use;

typedef struct {
  use uses[MOST_WIRES];
  unsigned count;
  size_t ops;
} survey;

static bool note_uses(survey *all, const rs_op *ops, size_t count) {
  for (size_t at = 0; at < count; at++, all->ops++)
    for (uint32_t i = 0; i < ops[at].size; i++) {
      uint32_t operand = rs_operands(&ops[at])[i];
      use *found = all->uses;
      while (found < all->uses + all->count && found->wire != rs_wire_of(operand)) found++;
      if (found == all->uses + MOST_WIRES) return false;
      if (found == all->uses + all->count)
        all->uses[all->count++] = (use){.wire = rs_wire_of(operand)};
      if (rs_holds(operand) && all->ops < MOST_OPS)
        found->controls[all->ops / 64] |= UINT64_C(1) << all->ops % 64;
      else
        found->is_apart = true;
    }
  return true;
}

static bool act_as_one(const use *a, const use *b) {
  return !a->is_apart && !b->is_apart && a->controls[0] == b->controls[0] &&
         a->controls[1] == b->controls[1];
}

static void run_ops(const rs_op *ops, size_t count, uint64_t *truth_tables) {
  for (size_t at = 0; at < count; at++)
    rs_run_on_truth_tables(truth_tables, 1, ops[at].kind, rs_operands(&ops[at]), ops[at].size);
}

bool rs_do_the_same(const rs_op *old, size_t old_count, const rs_op *fresh, size_t fresh_count,
                    uint64_t *truth_tables) {
  survey all;
  all.count = 0;
  all.ops = 0;
  if (!note_uses(&all, old, old_count) || !note_uses(&all, fresh, fresh_count)) return false;
  uint64_t starts[MOST_WIRES], ends[MOST_WIRES];
  for (unsigned i = 0, inputs = 0; i < all.count; i++) {
    unsigned twin = 0;
    while (twin < i && !act_as_one(&all.uses[twin], &all.uses[i])) twin++;
    if (twin == i && inputs == MOST_INPUTS) return false;
    truth_tables[all.uses[i].wire] = starts[i] =
        twin < i ? starts[twin] : rs_input_truth_table(inputs++);
  }
  run_ops(old, old_count, truth_tables);
  for (unsigned i = 0; i < all.count; i++) {
    ends[i] = truth_tables[all.uses[i].wire];
    truth_tables[all.uses[i].wire] = starts[i];
  }
  run_ops(fresh, fresh_count, truth_tables);
  for (unsigned i = 0; i < all.count; i++)
    if (truth_tables[all.uses[i].wire] != ends[i]) return false;
  return true;
}
