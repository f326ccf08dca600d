/* The cheapest function that fits a pattern, by a search forward from the identity.
 *
 * A function's components span a space, and a gate adds at most one dimension to it. So a function
 * needs a further gate for each dimension of the wanted truth tables that its space lacks. */
#include <stdlib.h>
#include <string.h>

#include "frames.h"

#define ALL_WIRES ((1u << RS_SBOX_WIRES) - 1)
#define PROBES_FOR_TIES 4000000
#define PROBES_PER_FUNCTION 16
#define DEAD_ENDS (1 << 19)

/* No function with this span on the specified rows comes to fit at this cost. */
typedef struct {
  uint32_t span[RS_SBOX_WIRES];
  int cost;
} dead_end;

typedef struct {
  const rs_affine_table *table;
  const rs_sbox_pattern *pattern;
  uint32_t shared_rows;    /* that every truth table with a care cares for */
  uint32_t specified_rows; /* that any does */
  dead_end *dead_ends; /* a newer one takes an older one's place; NULL if all rows are specified */
  rs_meter meter;
  rs_gate_conjugate path[RS_MOST_AFFINE_COST];
  int64_t probes_left; /* once there is a descent */
  rs_descents *found;
  uint64_t fit_count;
  int *weights; /* of each descent */
} matching;

/* Truth tables on some rows, in echelon form: a function's span, and then the wanted ones. */
typedef struct {
  uint32_t rows, vectors[2 * RS_SBOX_WIRES + 1], pivots[2 * RS_SBOX_WIRES + 1];
  int held, count;
} basis;

static inline void extend(basis *space, uint32_t truth_table) {
  truth_table &= space->rows;
  for (int at = 0; at < space->count; at++)
    truth_table ^= space->vectors[at] & -(uint32_t)((truth_table & space->pivots[at]) != 0);
  space->vectors[space->count] = truth_table;
  space->pivots[space->count] = truth_table & -truth_table;
  space->count += truth_table != 0;
}

/* Returns how many dimensions `f` lacks of these wires' wanted truth tables, on these rows. */
static int find_lack(const matching *job, const rs_truth_tables *f, unsigned wires, uint32_t rows,
                     basis *space) {
  space->rows = rows;
  space->count = 0;
  extend(space, UINT32_MAX);
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) extend(space, f->wire[wire]);
  space->held = space->count;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    if (wires >> wire & 1 && job->pattern->cares.wire[wire])
      extend(space, job->pattern->values.wire[wire]);
  return space->count - space->held;
}

static inline void reduce_all(const basis *space, int first, int end, uint32_t *truth_tables,
                              unsigned count) {
  for (int at = first; at < end; at++) {
    uint32_t vector = space->vectors[at], pivot = space->pivots[at];
    for (unsigned i = 0; i < count; i++) truth_tables[i] ^= truth_tables[i] & pivot ? vector : 0;
  }
}

/* For each flat, whether adding its rows to a component could make up for something that lacks. */
__attribute__((noinline)) static void find_helpful(const basis *space, const rs_kind *kind,
                                                   const uint32_t span[RS_FORMS],
                                                   bool helps[RS_MOST_FLATS]) {
  uint32_t rows[RS_MOST_FLATS];
  unsigned count = kind->count;
  for (unsigned at = 0; at < count; at++)
    rows[at] = rs_flat_rows(&kind->flats[at], span) & space->rows;
  reduce_all(space, 0, space->held, rows, count);
  for (unsigned at = 0; at < count; at++) helps[at] = rows[at] != 0;
  reduce_all(space, space->held, space->count, rows, count);
  for (unsigned at = 0; at < count; at++) helps[at] &= rows[at] == 0;
}

/* Of all ties, those most like plain gates are kept. They make short circuits. */
static void keep(matching *job, const rs_truth_tables *f, rs_sbox_frame frame, unsigned length,
                 int weight) {
  rs_descents *found = job->found;
  job->fit_count++;
  size_t place = found->count;
  if (place == found->room) {
    place = 0;
    for (size_t at = 1; at < found->room; at++)
      if (job->weights[at] > job->weights[place]) place = at;
    if (job->weights[place] <= weight) return;
  } else {
    found->count++;
  }
  rs_truth_tables fitting = rs_in_frame(f, frame);
  found->descents[place] = (rs_descent){.function = rs_sbox_of(&fitting)};
  rs_append_inner_conjugates(&found->descents[place], job->path, length);
  job->weights[place] = weight;
}

static int weight_of(const rs_flat *flat, unsigned direction) {
  int weight = __builtin_popcount(direction);
  for (unsigned at = 0; at < sizeof flat->controls; at++)
    weight += __builtin_popcount(flat->controls[at] % RS_NEGATED);
  return weight;
}

static bool goes_on(matching *job, unsigned probes) {
  if (job->found->count) job->probes_left -= probes;
  return rs_spend(&job->meter, probes) && job->probes_left > 0;
}

/* The span's reduced echelon basis, less the constant. */
static dead_end end_at(const matching *job, const rs_truth_tables *f, int cost) {
  basis space;
  find_lack(job, f, 0, job->specified_rows, &space);
  dead_end end = {.cost = cost};
  for (int at = space.count - 1; at > 0; at--) {
    reduce_all(&space, at, at + 1, space.vectors + 1, (unsigned)at - 1);
    int place = 0;
    for (int other = 1; other < space.count; other++)
      place += space.pivots[other] < space.pivots[at];
    end.span[place] = space.vectors[at];
  }
  return end;
}

static void ascend(matching *job, const rs_truth_tables *f, int cost, unsigned length, int weight);

/* With free rows, many functions differ only there. */
static void ascend_unless_dead(matching *job, const rs_truth_tables *f, int cost, unsigned length,
                               int weight) {
  dead_end end = end_at(job, f, cost);
  uint64_t hash = (uint64_t)cost, fits_before = job->fit_count;
  for (unsigned at = 0; at < RS_SBOX_WIRES; at++) hash = RS_BEGIN_HASH(hash ^ end.span[at]);
  dead_end *known = job->dead_ends + rs_place(hash, DEAD_ENDS);
  if (!memcmp(known, &end, sizeof end)) return;
  ascend(job, f, cost, length, weight);
  if (job->fit_count == fits_before) *known = end;
}

static void ascend(matching *job, const rs_truth_tables *f, int cost, unsigned length, int weight) {
  basis space;
  int lack = find_lack(job, f, ALL_WIRES, job->shared_rows, &space);
  if (lack > cost) return;
  /* A truth table that cares for more rows than the others may lack something on those. */
  for (unsigned wire = 0; wire < RS_SBOX_WIRES && !lack; wire++)
    if (job->pattern->cares.wire[wire] & ~job->shared_rows)
      lack = find_lack(job, f, 1u << wire, job->pattern->cares.wire[wire], &space);
  uint32_t span[RS_FORMS];
  rs_span(f, span);
  if (!lack) {
    rs_fits fits = rs_fitting_forms(span, job->pattern);
    rs_sbox_frame frame;
    if (rs_list_frames(&fits, 1, &frame)) {
      keep(job, f, frame, length, weight);
      return;
    }
  }
  /* A circuit needs one TOF5 at most, and that one can come first. */
  unsigned kinds = length ? rs_even_kinds(job->table->model) : job->table->model.most_controls - 1;
  for (const rs_kind *kind = job->table->conjugates->kinds; kinds--; kind++) {
    int left = cost - kind->cost;
    if (left < 0 || lack > left + 1 || !goes_on(job, kind->count)) return;
    bool helps[RS_MOST_FLATS];
    if (lack > left) {
      find_helpful(&space, kind, span, helps);
      if (!memchr(helps, true, kind->count)) continue;
    }
    for (const rs_flat *flat = kind->flats; flat < kind->flats + kind->count; flat++) {
      if (lack > left && !helps[flat - kind->flats]) continue;
      uint32_t rows = rs_flat_rows(flat, span);
      for (uint32_t rest = flat->directions; rest; rest &= rest - 1) {
        if (!goes_on(job, PROBES_PER_FUNCTION)) return;
        unsigned direction = rs_lowest(rest);
        rs_truth_tables next = rs_flip_rows(*f, rows, direction);
        job->path[length] = rs_conjugate_on(flat, direction);
        (job->dead_ends && left ? ascend_unless_dead : ascend)(job, &next, left, length + 1,
                                                               weight + weight_of(flat, direction));
      }
    }
  }
}

rs_status rs_affine_match(const rs_affine_table *table, const rs_sbox_pattern *pattern, int at_most,
                          rs_control *control, rs_descents *found) {
  matching job = {.table = table,
                  .pattern = pattern,
                  .shared_rows = UINT32_MAX,
                  .meter = rs_new_meter(control),
                  .probes_left = PROBES_FOR_TIES,
                  .found = found,
                  .weights = calloc(found->room, sizeof(int))};
  if (!job.weights) return RS_NO_MEMORY;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) {
    if (pattern->cares.wire[wire]) job.shared_rows &= pattern->cares.wire[wire];
    job.specified_rows |= pattern->cares.wire[wire];
  }
  /* Without them it is only slower. */
  if (~job.specified_rows) job.dead_ends = calloc(DEAD_ENDS, sizeof *job.dead_ends);
  found->count = 0;
  while (found->lower_bound <= RS_MIN(at_most, RS_MOST_AFFINE_COST) && !job.meter.status) {
    ascend(&job, &RS_INPUT_TRUTH_TABLES, found->lower_bound, 0, 0);
    if (found->count || job.meter.status) break;
    found->lower_bound++;
  }
  free(job.weights);
  free(job.dead_ends);
  return rs_settle(&job.meter);
}
