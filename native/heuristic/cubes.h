/* An exclusive sum of products, in the order of its gates, with the NOTs that this order needs. */
#pragma once

#include "bits.h"
#include "heuristic.h"

#define ORACLE_ROWS (1 << RS_ORACLE_INPUTS)
#define ORACLE_WORDS (ORACLE_ROWS / 64)
#define NO_CUBE SIZE_MAX

typedef struct {
  uint16_t literals, negated; /* the second lies within the first */
  uint16_t output;
} cube;

/* Gap g lies just before cube g. For each input, `earlier[g]` says whether the last cube before the
 * gap to use it negates it, and `later[g]` whether the next one does. The ends negate nothing. */
typedef struct {
  uint16_t *literals, *negated, *outputs, *earlier, *later;
  size_t count, room;
  const uint32_t *prices; /* by number of literals */
  uint32_t not_price;
  int64_t cost;
} cube_list;

bool rs_cubes_open(cube_list *list, size_t room, const uint32_t *prices, uint32_t not_price);
void rs_cubes_close(cube_list *list);
void rs_cubes_copy(const cube_list *from, cube_list *to);

static inline cube cube_at(const cube_list *list, size_t at) {
  return (cube){list->literals[at], list->negated[at], list->outputs[at]};
}

/* The inputs in which two cubes differ. */
static inline unsigned differences(cube a, cube b) {
  return (a.literals ^ b.literals) | (a.negated ^ b.negated);
}

/* A cube with every input may have no wire to borrow, and so be far dearer than any other. */
static inline bool shuns_full_cubes(const uint32_t *prices, unsigned inputs) {
  return inputs > 2 && prices[inputs] > 4 * prices[inputs - 1];
}

/* What the NOTs cost that this cube alone needs. */
int64_t rs_cubes_detour(const cube_list *list, size_t at);

void rs_cubes_insert(cube_list *list, size_t gap, cube added);
void rs_cubes_remove(cube_list *list, size_t at);

/* These two look from `start` onwards, and then from the beginning. The first gives a gap where the
 * cube needs the fewest NOTs. The second gives a cube of the same output that differs in at most
 * `distance` inputs, from 1 to 3, and is none of the `excluded`; or NO_CUBE. */
size_t rs_cubes_best_gap(const cube_list *list, cube added, size_t start);
size_t rs_cubes_near(const cube_list *list, cube own, unsigned distance, size_t start,
                     const size_t *excluded, size_t excluded_count);

/* Reverses the cubes between two gaps, if that adds at most `allowance` to the cost. */
void rs_cubes_try_reversal(cube_list *list, size_t first, size_t last, int64_t allowance);

/* Appends the cheapest pseudo-Kronecker form of one output, whose values are a bit string. */
void rs_cubes_expand(cube_list *list, const uint64_t *values, unsigned inputs, unsigned output);

typedef struct {
  const rs_oracle *oracle;
  rs_control *control;
  uint64_t random;
  double work; /* done so far */
} annealing;

/* Leaves the cheapest list met in so much more `work`. */
rs_status rs_cubes_anneal(annealing *run, cube_list *list, double work);
