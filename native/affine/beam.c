/* For functions beyond a proof. It puts TOFs on either side, keeps the functions that look most
 * simple, and asks of each whether the exact search can finish it. */
#include <stdlib.h>

#include "affine.h"

#define FINISHING_COST 6
#define MOST_STEPS 20
#define SEEN_PER_ENTRY 64

typedef struct {
  rs_truth_tables function;
  uint32_t score, parent;
  rs_gate_conjugate conjugate;
  bool is_inner; /* the conjugate was made before the parent, and not after */
} entry;

typedef struct {
  const rs_affine_table *table;
  rs_meter meter;
  size_t width;
  entry *entries;  /* of all steps, and then up to twice the width of candidates */
  size_t first;    /* of the candidates */
  size_t end;      /* of the candidates */
  uint32_t needed; /* score, once there are enough candidates */
  uint64_t *seen;  /* invariants; a newer one takes an older one's place */
} beam;

static int best_first(const void *left, const void *right) {
  const entry *a = left, *b = right;
  if (a->score != b->score) return a->score < b->score ? 1 : -1;
  /* qsort is not stable, and the result should not depend on the C library. */
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    if (a->function.wire[wire] != b->function.wire[wire])
      return a->function.wire[wire] < b->function.wire[wire] ? -1 : 1;
  return 0;
}

static void keep_the_best(beam *job) {
  qsort(job->entries + job->first, job->end - job->first, sizeof(entry), best_first);
  if (job->end - job->first < job->width) return;
  job->end = job->first + job->width;
  job->needed = job->entries[job->end - 1].score + 1;
}

static bool is_new(beam *job, const rs_truth_tables *f) {
  uint64_t invariant = job->table->spectrum->invariant(f, NULL);
  uint64_t *place = job->seen + rs_place(rs_hash(invariant), SEEN_PER_ENTRY * job->width);
  bool was_seen = *place == invariant;
  *place = invariant;
  return !was_seen;
}

/* Linearity alone leads to functions that are affine but for a few rows, and those are dear. They
 * have high degrees. */
static uint32_t score_of(const rs_affine_table *table, const rs_truth_tables *f) {
  return table->spectrum->linearity(f) *
         (uint32_t)(5 + 2 * rs_low_degree_dimensions(table->grades, f));
}

static void offer_conjugates(beam *job, uint32_t parent, const rs_kind *kind, bool is_inner) {
  rs_truth_tables f = job->entries[parent].function;
  if (is_inner) f = rs_truth_tables_inverse(&f);
  uint32_t span[RS_FORMS];
  rs_span(&f, span);
  for (const rs_flat *flat = kind->flats; flat < kind->flats + kind->count; flat++) {
    for (uint32_t rest = flat->directions; rest && rs_spend(&job->meter, 1); rest &= rest - 1) {
      rs_gate_conjugate conjugate = rs_conjugate_on(flat, rs_lowest(rest));
      rs_truth_tables next = rs_flip_rows(f, rs_flat_rows(flat, span), conjugate.direction);
      uint32_t score = score_of(job->table, &next);
      if (score < job->needed) continue;
      if (is_inner) next = rs_truth_tables_inverse(&next);
      if (!is_new(job, &next)) continue;
      job->entries[job->end++] = (entry){next, score, parent, conjugate, is_inner};
      if (job->end - job->first == 2 * job->width) keep_the_best(job);
    }
  }
}

/* Puts the conjugates that led to the entry around those that finish it. */
static void trace(const beam *job, uint32_t last, const rs_descent *finish, rs_descent *found) {
  const entry *way[MOST_STEPS];
  unsigned steps = 0, inner_count = 0;
  for (uint32_t at = last; at; at = job->entries[at].parent) way[steps++] = &job->entries[at];
  rs_gate_conjugate inner[MOST_STEPS];
  found->length = 0;
  while (steps--) {
    if (way[steps]->is_inner)
      inner[inner_count++] = way[steps]->conjugate;
    else
      found->conjugates[found->length++] = way[steps]->conjugate;
  }
  for (unsigned at = 0; at < finish->length; at++)
    found->conjugates[found->length++] = finish->conjugates[at];
  rs_append_inner_conjugates(found, inner, inner_count);
}

/* Returns the most that a still cheaper descent may cost. */
static int finish_candidates(beam *job, int spent, int at_most, rs_descent *found) {
  for (uint32_t at = (uint32_t)job->first; at < job->end && spent <= at_most;) {
    rs_descent finish = {0};
    int cost = RS_MIN(FINISHING_COST, at_most - spent);
    if (!rs_affine_descend(job->table, &job->entries[at].function, cost, &job->meter, &finish)) {
      at++;
      continue;
    }
    trace(job, at, &finish, found);
    at_most = spent - 1;
    for (unsigned conjugate = 0; conjugate < finish.length; conjugate++)
      at_most += rs_conjugate_cost(finish.conjugates[conjugate]);
  }
  return at_most;
}

static void run(beam *job, bool is_odd, int at_most, rs_descent *found) {
  const rs_kind *kinds = job->table->conjugates->kinds;
  int spent = 0;
  if (!is_odd) at_most = finish_candidates(job, spent, at_most, found);
  for (unsigned step = 0; step < MOST_STEPS && !job->meter.status; step++) {
    const rs_kind *kind = &kinds[is_odd && !step ? RS_TOF5 : RS_TOF];
    /* So near the end, the exact search has tried all that further steps could. */
    if (kind == &kinds[RS_TOF] && at_most - spent <= FINISHING_COST) return;
    uint32_t first = (uint32_t)job->first, end = (uint32_t)job->end;
    job->first = end;
    job->needed = 0;
    for (uint32_t at = first; at < end && !job->meter.status; at++) {
      offer_conjugates(job, at, kind, true);
      if (kind == &kinds[RS_TOF]) offer_conjugates(job, at, kind, false);
    }
    keep_the_best(job);
    spent += kind->cost;
    at_most = finish_candidates(job, spent, at_most, found);
  }
}

rs_status rs_affine_beam(const rs_affine_table *table, const rs_sbox *target, size_t width,
                         int at_most, rs_control *control, rs_descent *found) {
  *found = (rs_descent){.function = *target};
  bool is_odd = rs_sbox_is_odd(target);
  if (table->model.most_controls < (is_odd ? 4 : 2)) return RS_OK;
  beam job = {.table = table, .meter = rs_new_meter(control), .width = width, .end = 1};
  job.entries = calloc((MOST_STEPS + 1) * width + 1, sizeof *job.entries);
  job.seen = calloc(SEEN_PER_ENTRY * width, sizeof *job.seen);
  if (job.entries && job.seen) {
    job.entries[0].function = rs_truth_tables_of(target);
    run(&job, is_odd, at_most, found);
  } else {
    job.meter.status = RS_NO_MEMORY;
  }
  free(job.entries);
  free(job.seen);
  return rs_settle(&job.meter);
}
