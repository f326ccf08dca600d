/* Lists one member of each class below the table's depth, cost by cost. The rung of the depth
 * itself takes the invariant of every conjugate after those, so its classes need not be told apart.
 */
#include "classes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "equivalence.h"
#include "output/output.h"

/* Costs up to 4 have 8,174 classes. */
#define MOST_CLASSES 16384
#define SLOTS (4 * MOST_CLASSES)

/* About two words for each class, or one at the top, where a false hit costs least in proportion.
 */
static const uint64_t RUNG_WORDS[RS_AFFINE_DEEPEST + 1] = {8, 8, 16, 256, 16384, 1 << 20};

typedef struct {
  rs_output output;
  rs_affine_model model;
  const rs_spectrum *spectrum;
  rs_coloured classes[MOST_CLASSES];
  size_t ends[RS_AFFINE_DEEPEST + 1]; /* of each cost's classes */
  size_t count;
  uint16_t slots[SLOTS]; /* one more than a class's number, by its invariant */
  bool is_full;

  /* The conjugates in hand. */
  const rs_kind *kind;
  size_t first_parent, parent_count;
  rs_rung top; /* with no words below the depth */
} builder;

static void add_if_new(builder *job, const rs_truth_tables *function) {
  rs_coloured f;
  rs_colour(job->spectrum, function, &f);
  /* To find an equivalence takes a few guesses, and to rule one out can take millions. So it is not
   * ruled out: to list a class twice would do no harm. */
  static const int64_t guesses[] = {16, 16384};
  uint64_t at = 0;
  for (unsigned round = 0; round < sizeof guesses / sizeof *guesses; round++)
    for (at = rs_place(rs_hash(f.finer_invariant), SLOTS); job->slots[at]; at = (at + 1) % SLOTS)
      if (rs_are_equivalent(&f, &job->classes[job->slots[at] - 1], guesses[round])) return;
  if ((job->is_full = job->count == MOST_CLASSES)) return;
  job->classes[job->count++] = f;
  job->slots[at] = (uint16_t)job->count;
}

static void add_to_rung(rs_rung rung, uint64_t invariant) {
  uint64_t bits, *word = rs_affine_word(rung, invariant, &bits);
  if (~RS_LOAD(*word) & bits) __atomic_fetch_or(word, bits, __ATOMIC_RELAXED);
}

static void add_children(void *argument, uint64_t task, unsigned worker) {
  builder *job = argument;
  rs_truth_tables parent = rs_truth_tables_of(&job->classes[job->first_parent + task].values);
  uint32_t span[RS_FORMS];
  rs_span(&parent, span);
  for (const rs_flat *flat = job->kind->flats; flat < job->kind->flats + job->kind->count; flat++) {
    for (uint32_t rest = flat->directions; rest; rest &= rest - 1) {
      rs_truth_tables child = rs_flip_rows(parent, rs_flat_rows(flat, span), rs_lowest(rest));
      if (job->top.words)
        add_to_rung(job->top, job->spectrum->invariant(&child, NULL));
      else
        add_if_new(job, &child);
    }
  }
  if (!worker) job->output.control->level_done = (double)task / (double)job->parent_count;
}

static rs_status add_level(builder *job, int cost) {
  rs_control *control = job->output.control;
  rs_status status = RS_OK;
  for (unsigned kind = 0; kind < rs_even_kinds(job->model) && !status; kind++) {
    job->kind = &rs_all_conjugates()->kinds[kind];
    int before = cost - job->kind->cost;
    if (before < 0) break;
    job->first_parent = before ? job->ends[before - 1] : 0;
    job->parent_count = job->ends[before] - job->first_parent;
    if (job->top.words) {
      status = rs_run_tasks(control, job->parent_count, add_children, job);
      continue;
    }
    for (size_t at = 0; at < job->parent_count && !(status = rs_check(control, 0)); at++)
      add_children(job, at, 0);
  }
  return job->is_full ? RS_NO_MEMORY : status;
}

static rs_status write_rung(builder *job, int cost, bool is_top) {
  rs_level *level = &job->output.header->levels[cost];
  rs_rung rung = {calloc(RUNG_WORDS[cost], sizeof(uint64_t)), RUNG_WORDS[cost],
                  RS_AFFINE_RUNG_BITS};
  if (!rung.words) return RS_NO_MEMORY;
  rs_begin_phase(&job->output, is_top ? RS_RUNGS : RS_LEVELS, (unsigned)cost);
  if (is_top) job->top = rung;
  rs_status status = add_level(job, cost);
  job->ends[cost] = job->count;
  for (size_t at = 0; at < job->count; at++) add_to_rung(rung, job->classes[at].invariant);
  level->classes = job->count - (cost ? job->ends[cost - 1] : 0);
  level->rung_words = rung.count;
  level->rung_bits = rung.bits;
  if (!status)
    status =
        rs_append(&job->output, rung.words, rung.count * sizeof(uint64_t), &level->rung_offset);
  int cause = errno;
  free(rung.words);
  errno = cause;
  return status;
}

static rs_status write_table(builder *job, int depth) {
  rs_header *header = job->output.header;
  header->depth = (uint32_t)depth;
  header->counted_depth = (uint32_t)depth - 1;
  memcpy(header->engine_bytes, &job->model, sizeof job->model);
  add_if_new(job, &RS_INPUT_TRUTH_TABLES);

  /* Every table has a set for cost 0. */
  rs_bucket set = {{job->classes[0].invariant}};
  header->levels[0] =
      (rs_level){.home_buckets = 1, .buckets = 1, .total_probes = 1, .longest_probe = 1};
  rs_status status = rs_append(&job->output, &set, sizeof set, &header->levels[0].set_offset);
  for (int cost = 0; cost <= depth && !status; cost++)
    status = write_rung(job, cost, cost == depth);
  return status ? status : rs_write_checksums_and_header(&job->output);
}

rs_status rs_affine_build(const rs_affine_model *model, const rs_affine_plan *plan, rs_isa isa,
                          rs_control *control, int file, rs_header *header) {
  if (plan->depth < 1 || plan->depth > RS_AFFINE_DEEPEST || model->most_controls < 1 ||
      model->most_controls > 4)
    return RS_BAD_MODEL;
  builder *job = calloc(1, sizeof *job);
  if (!job) return RS_NO_MEMORY;
  rs_begin_header(header, RS_AFFINE_CLASSES, sizeof(uint64_t), plan->pinned);
  job->output = (rs_output){.control = control, .header = header, .file = file};
  job->model = *model;
  job->spectrum = rs_spectrum_for(isa);
  rs_status status = write_table(job, (int)plan->depth);
  int cause = errno;
  free(job);
  errno = cause;
  return status;
}
