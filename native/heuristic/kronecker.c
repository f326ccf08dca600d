/* The first sum of products. On its top input x, a function is any two of f0, f1 and f0 ^ f1:
 * f0 ^ x(f0 ^ f1), or ~x f0 ^ x f1, or f1 ^ ~x(f0 ^ f1). Each part chooses for itself. */
#include "cubes.h"

#define REMEMBERED_INPUTS 3

/* How many cubes a form has, and how many literals and negated literals there are in them. */
typedef struct {
  uint32_t cubes, literals, negated;
} tally;

typedef struct {
  cube_list *list;
  uint64_t cube_weight, literal_weight, negation_weight;
  tally known[1 << (1 << REMEMBERED_INPUTS)];
} expansion;

enum { LOW, HIGH, SLOPE };

static const struct {
  uint8_t part, has_literal, negates;
} FORMS[3][2] = {
    {{LOW, 0, 0}, {SLOPE, 1, 0}},
    {{LOW, 1, 1}, {HIGH, 1, 0}},
    {{HIGH, 0, 0}, {SLOPE, 1, 1}},
};

static void split(const uint64_t *values, unsigned inputs, uint64_t parts[3][ORACLE_WORDS / 2]) {
  unsigned words = words_for(inputs - 1);
  bool is_narrow = inputs <= WORD_VARIABLES;
  for (unsigned at = 0; at < words; at++) {
    parts[HIGH][at] = is_narrow ? *values >> (1 << (inputs - 1)) : values[words + at];
    parts[LOW][at] = is_narrow ? *values ^ parts[HIGH][0] << (1 << (inputs - 1)) : values[at];
    parts[SLOPE][at] = parts[LOW][at] ^ parts[HIGH][at];
  }
}

static tally cheapest(expansion *self, const uint64_t *values, unsigned inputs, unsigned *form) {
  if (!inputs || (inputs <= WORD_VARIABLES && !*values)) return (tally){(uint32_t)*values, 0, 0};
  tally *known = inputs == REMEMBERED_INPUTS ? &self->known[*values] : NULL;
  if (known && known->cubes && !form) return *known;
  uint64_t parts[3][ORACLE_WORDS / 2], least = UINT64_MAX;
  split(values, inputs, parts);
  tally of_parts[3], best = {0};
  for (int part = 0; part < 3; part++)
    of_parts[part] = cheapest(self, parts[part], inputs - 1, NULL);
  for (unsigned choice = 0; choice < 3; choice++) {
    tally sum = {0};
    for (int half = 0; half < 2; half++) {
      tally part = of_parts[FORMS[choice][half].part];
      sum.cubes += part.cubes;
      sum.literals += part.literals + part.cubes * FORMS[choice][half].has_literal;
      sum.negated += part.negated + part.cubes * FORMS[choice][half].negates;
    }
    uint64_t weight = sum.cubes * self->cube_weight + sum.literals * self->literal_weight +
                      sum.negated * self->negation_weight;
    if (weight >= least) continue;
    least = weight, best = sum;
    if (form) *form = choice;
  }
  if (known) *known = best;
  return best;
}

static void append(expansion *self, const uint64_t *values, unsigned inputs, cube prefix) {
  unsigned form = 0;
  if (!cheapest(self, values, inputs, &form).cubes) return;
  if (!inputs) {
    rs_cubes_insert(self->list, rs_cubes_best_gap(self->list, prefix, 0), prefix);
    return;
  }
  uint64_t parts[3][ORACLE_WORDS / 2];
  split(values, inputs, parts);
  for (int half = 0; half < 2; half++) {
    cube longer = prefix;
    longer.literals |= (uint16_t)(FORMS[form][half].has_literal << (inputs - 1));
    longer.negated |= (uint16_t)(FORMS[form][half].negates << (inputs - 1));
    append(self, parts[FORMS[form][half].part], inputs - 1, longer);
  }
}

void rs_cubes_expand(cube_list *list, const uint64_t *values, unsigned inputs, unsigned output) {
  /* The prices are taken as a straight line through those of a usual cube and the next. */
  unsigned usual = inputs / 2;
  int64_t rise = (int64_t)list->prices[usual + 1] - list->prices[usual];
  rise = rise < 0 ? 0 : rise;
  int64_t base = list->prices[usual] - rise * usual;
  expansion self = {
      list, 4 * (uint64_t)(base < 1 ? 1 : base), 4 * (uint64_t)rise, list->not_price, {{0}}};
  /* With no negation, a form has a cube with every input only if it must. */
  if (shuns_full_cubes(list->prices, inputs)) self.negation_weight = UINT32_MAX;
  append(&self, values, inputs, (cube){.output = (uint16_t)output});
}
