/* An oracle as a frame, a sum of products, and the frame in reverse. */
#include <math.h>
#include <string.h>

#include "frames.h"

#define FINENESS 16     /* prices are multiplied by it, so that a NOT can cost part of one */
#define JOINT_SHARE 0.4 /* of the work, for all outputs together */

/* Each output is annealed alone first, since a step takes time in proportion to the list. */
static rs_status add_output(annealing *run, cube_list *all, unsigned output, double work) {
  const rs_oracle *oracle = run->oracle;
  uint64_t values[ORACLE_WORDS];
  truth_table_of(oracle->values, oracle->inputs, output, values);
  cube_list own;
  /* Its NOTs will serve the other outputs too. */
  uint32_t not_price = (uint32_t)(all->not_price / sqrt(oracle->outputs));
  if (!rs_cubes_open(&own, all->room / oracle->outputs, all->prices, not_price))
    return RS_NO_MEMORY;
  rs_cubes_expand(&own, values, oracle->inputs, output);
  rs_status status = rs_cubes_anneal(run, &own, work);
  for (size_t at = 0; at < own.count; at++) {
    cube next = cube_at(&own, at);
    rs_cubes_insert(all, output ? rs_cubes_best_gap(all, next, 0) : at, next);
  }
  rs_cubes_close(&own);
  return status;
}

static void append_gates(const cube_list *list, unsigned inputs, rs_mct_circuit *circuit) {
  for (size_t at = 0; at <= list->count; at++) {
    bool is_end = at == list->count;
    unsigned flipped = list->earlier[at] ^ (is_end ? 0 : list->earlier[at + 1]);
    for (; flipped; flipped &= flipped - 1) rs_mct_append(circuit, 0, lowest_bit(flipped));
    if (!is_end) rs_mct_append(circuit, list->literals[at], inputs + list->outputs[at]);
  }
}

/* The monomial with every input is absent just if the output is 1 on an even number of rows. */
static void make_even(const rs_oracle *oracle, uint16_t *values, uint16_t *monomials) {
  unsigned last = (1u << oracle->inputs) - 1, free_row = last + 1;
  for (unsigned row = 0; row <= last; row++)
    if (!oracle->cares[row] && (free_row > last || count_bits(row) > count_bits(free_row)))
      free_row = row;
  if (!monomials[last] || free_row > last) return;
  values[free_row] ^= 1;
  for (unsigned monomial = free_row; monomial <= last; monomial = (monomial + 1) | free_row)
    monomials[monomial] ^= 1;
}

static bool goes_on(rs_status status) { return status == RS_OK || status == RS_TIMED_OUT; }

rs_status rs_oracle_search(const rs_oracle *oracle, const rs_oracle_plan *plan, rs_control *control,
                           rs_mct_circuit *circuit) {
  annealing run = {NULL, control, plan->seed, 0};
  size_t rows = (size_t)1 << oracle->inputs;
  uint16_t values[ORACLE_ROWS], cares[ORACLE_ROWS], monomials[ORACLE_ROWS];
  memcpy(values, oracle->values, rows * sizeof *values);
  memcpy(cares, oracle->cares, rows * sizeof *cares);
  fill_without_monomials(values, cares, monomials, rows);
  if (oracle->outputs == 1 && shuns_full_cubes(plan->prices, oracle->inputs))
    make_even(oracle, values, monomials);
  rs_oracle framed = {oracle->inputs, oracle->outputs, values, cares};
  run.oracle = &framed;
  rs_status status = rs_oracle_frame(&run, plan, monomials, values, cares, circuit);
  size_t frame = circuit->length;

  uint32_t prices[RS_ORACLE_INPUTS + 1];
  for (unsigned at = 0; at <= RS_ORACLE_INPUTS; at++) prices[at] = FINENESS * plan->prices[at];
  cube_list all;
  if (!rs_cubes_open(&all, oracle->outputs * (rows + 8), prices, prices[0])) return RS_NO_MEMORY;
  double joint = oracle->outputs > 1 ? JOINT_SHARE * (plan->work - run.work) : 0;
  for (unsigned output = 0; output < oracle->outputs && goes_on(status); output++) {
    double work = (plan->work - joint - run.work) / (oracle->outputs - output);
    status = add_output(&run, &all, output, status ? 0 : work);
  }
  if (!status && joint > 0) status = rs_cubes_anneal(&run, &all, plan->work - run.work);
  append_gates(&all, oracle->inputs, circuit);
  rs_cubes_close(&all);
  while (frame--)
    rs_mct_append(circuit, circuit->gates[frame].controls, circuit->gates[frame].target);
  circuit->found = goes_on(status), circuit->work = run.work;
  return circuit->out_of_memory ? RS_NO_MEMORY : status;
}
