#include "frames.h"

#define MOST_WORK_SHARE 0.3
#define LEAST_WORK 2e7 /* however late it is */
#define LOOK_WORK 2    /* of a word or a monomial */

typedef uint64_t polynomial[ORACLE_WORDS];

typedef struct {
  const rs_oracle_plan *plan;
  unsigned inputs, outputs, words;
  uint64_t *random, looks;
  polynomial monomials[RS_ORACLE_INPUTS];
  int32_t prices[ORACLE_ROWS]; /* of each monomial's gate */
  struct {
    rs_mct_gate gate;
    int64_t gain;
    double merit;
  } best;
} framing;

static void multiply(const framing *self, const uint64_t *from, unsigned input, uint64_t *to) {
  unsigned bit = 1u << input >> WORD_VARIABLES;
  if (!bit)
    for (unsigned at = 0; at < self->words; at++) to[at] = TIMES_VARIABLE(from[at], input);
  else
    for (unsigned at = self->words; at--;) to[at] = at & bit ? from[at] ^ from[at ^ bit] : 0;
}

static void differentiate(const framing *self, const uint64_t *from, unsigned input, uint64_t *to) {
  unsigned bit = 1u << input >> WORD_VARIABLES;
  for (unsigned at = 0; at < self->words; at++)
    to[at] = !bit       ? (from[at] & WITH_VARIABLE[input]) >> (1 << input)
             : at & bit ? 0
                        : from[at | bit];
}

static int64_t gain_from(framing *self, const uint64_t *monomials, const uint64_t *added) {
  int64_t gain = 0;
  self->looks += self->words;
  for (unsigned at = 0; at < self->words; at++)
    for (uint64_t left = added[at]; left; left &= left - 1, self->looks++) {
      unsigned bit = lowest_bit(left);
      gain += self->prices[64 * at + bit] * (2 * (int64_t)(monomials[at] >> bit & 1) - 1);
    }
  return gain;
}

static void consider(framing *self, unsigned controls, unsigned target, int64_t gain) {
  if (gain <= 0) return;
  double merit = (double)gain * (1 - self->plan->noise * random_fraction(self->random)) /
                 self->prices[controls < 1u << self->inputs ? controls : 1];
  if (merit <= self->best.merit) return;
  self->best.gate = (rs_mct_gate){controls, target};
  self->best.gain = gain, self->best.merit = merit;
}

/* Considers these controls, for which `added` is what each output gains, and their extensions. */
static void consider_input(framing *self, unsigned controls, unsigned target, polynomial *added) {
  int64_t gain = 0;
  for (unsigned output = 0; output < self->outputs; output++)
    gain += gain_from(self, self->monomials[output], added[output]);
  consider(self, controls, target, gain);
  if (count_bits(controls) == self->plan->frame_controls) return;
  polynomial products[RS_ORACLE_INPUTS];
  for (unsigned input = 0; input < (controls ? lowest_bit(controls) : self->inputs); input++) {
    if (input == target) continue;
    for (unsigned output = 0; output < self->outputs; output++)
      multiply(self, added[output], input, products[output]);
    consider_input(self, controls | 1u << input, target, products);
  }
}

static void choose_gate(framing *self) {
  self->best.merit = 0;
  polynomial slopes[RS_ORACLE_INPUTS];
  for (unsigned target = 0; target < self->inputs; target++) {
    for (unsigned output = 0; output < self->outputs; output++)
      differentiate(self, self->monomials[output], target, slopes[output]);
    consider_input(self, 0, target, slopes);
  }
  for (unsigned target = 0; target < self->outputs; target++)
    for (unsigned control = 0; control < self->outputs; control++)
      if (control != target)
        consider(self, 1u << (self->inputs + control), self->inputs + target,
                 gain_from(self, self->monomials[target], self->monomials[control]));
}

static void change_monomials(framing *self, rs_mct_gate gate) {
  for (unsigned output = 0; output < self->outputs; output++) {
    polynomial change;
    const uint64_t *added = change;
    if (gate.target < self->inputs) {
      differentiate(self, self->monomials[output], gate.target, change);
      for (unsigned left = gate.controls; left; left &= left - 1)
        multiply(self, change, lowest_bit(left), change);
    } else if (gate.target == self->inputs + output) {
      added = self->monomials[lowest_bit(gate.controls) - self->inputs];
    } else {
      continue;
    }
    for (unsigned at = 0; at < self->words; at++) self->monomials[output][at] ^= added[at];
  }
}

static void change_table(unsigned inputs, rs_mct_gate gate, uint16_t *values, uint16_t *cares) {
  unsigned flip = 1u << gate.target;
  for (unsigned x = 0; x < 1u << inputs; x++) {
    if (gate.target >= inputs) {
      /* The target output is now found from two, so the other matters wherever it does. */
      if (values[x] & gate.controls >> inputs) values[x] ^= (uint16_t)(flip >> inputs);
      if (cares[x] & flip >> inputs) cares[x] |= (uint16_t)(gate.controls >> inputs);
    } else if ((x & (gate.controls | flip)) == gate.controls) {
      uint16_t value = values[x], care = cares[x];
      values[x] = values[x | flip], cares[x] = cares[x | flip];
      values[x | flip] = value, cares[x | flip] = care;
    }
  }
}

rs_status rs_oracle_frame(annealing *run, const rs_oracle_plan *plan, const uint16_t *monomials,
                          uint16_t *values, uint16_t *cares, rs_mct_circuit *circuit) {
  unsigned inputs = run->oracle->inputs;
  framing self = {.plan = plan,
                  .inputs = inputs,
                  .outputs = run->oracle->outputs,
                  .words = words_for(inputs),
                  .random = &run->random};
  for (unsigned output = 0; output < self.outputs; output++)
    truth_table_of(monomials, inputs, output, self.monomials[output]);
  for (unsigned monomial = 0; monomial < 1u << inputs; monomial++)
    self.prices[monomial] = (int32_t)plan->prices[count_bits(monomial)];

  /* A gate that gains less than it costs may lead to better ones, so the best prefix is kept. */
  rs_status status = RS_OK;
  int64_t saved = 0, most_saved = 0;
  size_t kept = 0;
  for (unsigned count = 0; count < plan->frame_gates; count++) {
    if (run->work > LEAST_WORK && (status || run->work > MOST_WORK_SHARE * plan->work)) break;
    choose_gate(&self);
    run->work = LOOK_WORK * (double)self.looks;
    if (!(self.best.merit > 0)) break;
    rs_mct_gate gate = self.best.gate;
    change_monomials(&self, gate);
    rs_mct_append(circuit, gate.controls, gate.target);
    saved += self.best.gain - 2 * (int64_t)plan->prices[count_bits(gate.controls)];
    if (saved >= most_saved) most_saved = saved, kept = circuit->length;
    status = rs_check(run->control, 0);
  }
  circuit->length = kept;
  for (size_t at = 0; at < kept; at++) change_table(inputs, circuit->gates[at], values, cares);
  return status;
}
