/* Breadth-first search over classes, with a set of canonical forms for each rank. The top rank has
 * no set: its rung is simply given every child of the rank below.
 *
 * Steps are added to each form and to its inverse. That reaches every class both ways round, so the
 * children that do not face forward are left out. */
#include "clifford_build.h"

#include <errno.h>
#include <stdlib.h>

#include "clifford/canonical.h"
#include "floors.h"
#include "output/output.h"

#define SLOTS_PER_TASK 256
#define LONGEST_PROBE 512
/* A false hit costs a probe of the rung below for each step, so the rungs are not thin. */
#define BITS_PER_CLASS 48
#define TOP_BITS_PER_CLASS 16
/* But graphs are many, and their steps few. */
#define GRAPH_BITS_PER_CLASS 20
#define GRAPH_TOP_BITS_PER_CLASS 12
#define SPARE_WORDS 512

/* The two rows past the qubits are free, so one of them says how far a slot has been written. */
enum { EMPTY, CLAIMED, FILLED };
typedef union {
  rs_tableau tableau;
  int16_t rows[16];
} slot;
#define STATE 7

typedef struct {
  rs_brood brood;
  rs_canonizer canonizer;
} workspace;

typedef struct builder builder;
typedef void visitor(builder *job, workspace *own, const rs_tableau *form);

struct builder {
  const rs_clifford_plan *plan;
  rs_output output;
  rs_colouring *colour;
  rs_shape shape;
  rs_alphabet alphabet;
  uint8_t steps[RS_MOST_STEPS];
  unsigned step_count;
  rs_pages sets[RS_LONGEST_PATH + 1], rung, workspaces;
  unsigned source; /* the rank that is being visited */
  visitor *visit;
  int is_crowded;
};

static uint64_t slot_count(const rs_pages *set) { return set->bytes / sizeof(slot); }

static slot *home_of(const rs_pages *set, uint64_t hash) {
  return (slot *)set->start + rs_place(hash, slot_count(set) - LONGEST_PROBE);
}

static rs_tableau form_in(const slot *place) {
  rs_tableau form = place->tableau;
  form.x[STATE] = 0;
  return form;
}

static bool holds(const slot *place, rs_tableau form) {
  form.x[STATE] = FILLED;
  return rs_same_tableau(&place->tableau, &form);
}

static bool is_in(const rs_pages *set, const rs_tableau *form, uint64_t hash) {
  for (const slot *at = home_of(set, hash), *end = at + LONGEST_PROBE; at < end && at->rows[STATE];
       at++)
    if (holds(at, *form)) return true;
  return false;
}

/* Whether it is new. Threads may share the set. */
static bool insert(builder *job, const rs_pages *set, const rs_tableau *form, uint64_t hash) {
  for (slot *at = home_of(set, hash), *end = at + LONGEST_PROBE; at < end; at++) {
    int16_t *state = &at->rows[STATE], seen = __atomic_load_n(state, __ATOMIC_ACQUIRE);
    if (seen == EMPTY && __atomic_compare_exchange_n(state, &seen, CLAIMED, false, __ATOMIC_ACQUIRE,
                                                     __ATOMIC_ACQUIRE)) {
      for (unsigned i = 0; i < RS_QUBITS; i++) {
        at->rows[i] = form->x[i];
        at->rows[8 + i] = form->z[i];
      }
      __atomic_store_n(state, FILLED, __ATOMIC_RELEASE);
      return true;
    }
    while (seen != FILLED) seen = __atomic_load_n(state, __ATOMIC_ACQUIRE);
    if (holds(at, *form)) return false;
  }
  RS_STORE(job->is_crowded, 1);
  return false;
}

/* A child of rank r has rank r - 1, r or r + 1. */
static void add_new_forms(builder *job, unsigned rank, const rs_form *forms, unsigned count) {
  uint64_t hashes[RS_MOST_STEPS], classes = 0, members = 0;
  uint64_t symmetries = rs_symmetry_count(&job->shape, job->plan->linear);
  unsigned lowest = rank < 2 ? 0 : rank - 2;
  for (unsigned i = 0; i < count; i++) {
    hashes[i] = rs_hash_tableau(&forms[i].tableau);
    for (unsigned other = lowest; other <= rank; other++)
      __builtin_prefetch(home_of(&job->sets[other], hashes[i]));
  }
  for (unsigned i = 0; i < count; i++) {
    bool is_old = false;
    for (unsigned other = lowest; other < rank && !is_old; other++)
      is_old = is_in(&job->sets[other], &forms[i].tableau, hashes[i]);
    if (is_old || !insert(job, &job->sets[rank], &forms[i].tableau, hashes[i])) continue;
    classes++;
    members += symmetries / forms[i].ways;
  }
  RS_FETCH_ADD(job->output.header->levels[rank].classes, classes);
  RS_FETCH_ADD(job->output.header->levels[rank].functions, members);
}

static void colour_children(builder *job, workspace *own, const rs_tableau *parent) {
  rs_breed(&own->brood, parent, &job->alphabet, job->steps, job->step_count);
  job->colour(&own->brood, &job->shape);
}

static void add_children_to_set(builder *job, workspace *own, const rs_tableau *form) {
  rs_tableau parents[2] = {*form, rs_inverse_tableau(form)};
  for (unsigned way = 0; way < 2 && !RS_LOAD(job->is_crowded); way++) {
    rs_form forms[RS_MOST_STEPS];
    unsigned count = 0;
    colour_children(job, own, &parents[way]);
    for (unsigned i = 0; i < job->step_count; i++) {
      if (!rs_faces_forward(&own->brood, i)) continue;
      rs_tableau child = parents[way];
      rs_apply_step(&child, job->alphabet.steps[job->steps[i]]);
      forms[count++] = rs_canonical_form(&own->canonizer, &child, &own->brood, i);
    }
    add_new_forms(job, job->source + 1, forms, count);
  }
}

static void add_brood_to_rung(builder *job, const rs_brood *brood, bool one_way) {
  uint64_t *words = job->rung.start, size = job->rung.bytes / sizeof *words;
  uint64_t fingerprints[RS_BROOD_ROOM];
  unsigned count = 0;
  for (unsigned i = 0; i < brood->count; i++) {
    fingerprints[count] = rs_child_fingerprint(brood, i);
    count += !one_way || rs_faces_forward(brood, i);
  }
  for (unsigned i = 0; i < count; i++) __builtin_prefetch(words + rs_place(fingerprints[i], size));
  for (unsigned i = 0; i < count; i++) {
    uint64_t *word = words + rs_place(fingerprints[i], size);
    uint64_t bits = rs_fingerprint_bits(fingerprints[i]);
    if (bits & ~RS_LOAD(*word)) __atomic_fetch_or(word, bits, __ATOMIC_RELAXED);
  }
}

static void add_children_to_rung(builder *job, workspace *own, const rs_tableau *form) {
  rs_tableau parents[2] = {*form, rs_inverse_tableau(form)};
  for (unsigned way = 0; way < 2; way++) {
    colour_children(job, own, &parents[way]);
    add_brood_to_rung(job, &own->brood, true);
  }
}

static void flush_to_rung(builder *job, rs_brood *brood) {
  job->colour(brood, &job->shape);
  add_brood_to_rung(job, brood, false);
  brood->count = 0;
}

static void add_form_to_rung(builder *job, workspace *own, const rs_tableau *form) {
  rs_set_child(&own->brood, own->brood.count++, form);
  if (own->brood.count == RS_BROOD_ROOM) flush_to_rung(job, &own->brood);
}

static void visit_some(void *argument, uint64_t task, unsigned worker) {
  builder *job = argument;
  workspace *own = (workspace *)job->workspaces.start + worker;
  const rs_pages *set = &job->sets[job->source];
  const slot *slots = set->start;
  uint64_t first = task * SLOTS_PER_TASK, end = RS_MIN(first + SLOTS_PER_TASK, slot_count(set));
  own->brood.count = 0;
  for (uint64_t at = first; at < end; at++) {
    rs_tableau form = form_in(&slots[at]);
    if (slots[at].rows[STATE]) job->visit(job, own, &form);
  }
  if (job->visit == add_form_to_rung)
    flush_to_rung(job, &own->brood);
  else if (worker == 0)
    job->output.control->level_done = (double)end / (double)slot_count(set);
}

static rs_status visit_rank(builder *job, unsigned rank, visitor *visit) {
  job->source = rank;
  job->visit = visit;
  uint64_t tasks = (slot_count(&job->sets[rank]) + SLOTS_PER_TASK - 1) / SLOTS_PER_TASK;
  return rs_run_tasks(job->output.control, tasks, visit_some, job);
}

static uint64_t expected_classes(const builder *job, unsigned rank) {
  const rs_level *levels = job->output.header->levels;
  return rank < 2 ? 1
                  : levels[rank - 1].classes * levels[rank - 1].classes / levels[rank - 2].classes;
}

/* Whether counting this rank would put too many classes in the rung above it. */
static bool is_deep_enough(const builder *job, unsigned rank) {
  if (!job->plan->most_classes || rank < 2) return false;
  uint64_t next = expected_classes(job, rank);
  return next * next / job->output.header->levels[rank - 1].classes > job->plan->most_classes;
}

static void add_identity(builder *job) {
  workspace *own = job->workspaces.start;
  own->brood.count = 1;
  rs_set_child(&own->brood, 0, &rs_identity_tableau);
  job->colour(&own->brood, &job->shape);
  rs_form form = rs_canonical_form(&own->canonizer, &rs_identity_tableau, &own->brood, 0);
  add_new_forms(job, 0, &form, 1);
}

/* A set that proves too small is begun again, twice as large. */
static rs_status add_level(builder *job, unsigned rank) {
  rs_status status = RS_OK;
  rs_begin_phase(&job->output, RS_LEVELS, rank);
  uint64_t slots = expected_classes(job, rank) * 7 / 4 + 8 * LONGEST_PROBE;
  do {
    job->is_crowded = 0;
    job->output.header->levels[rank] = (rs_level){0};
    rs_pages_free(&job->output, &job->sets[rank]);
    if (slots > UINT32_MAX ||
        !rs_pages_allocate(&job->output, &job->sets[rank], slots * sizeof(slot)))
      return RS_NO_MEMORY;
    if (rank)
      status = visit_rank(job, rank - 1, add_children_to_set);
    else
      add_identity(job);
    slots *= 2;
  } while (!status && job->is_crowded);
  return status;
}

static rs_status write_rung(builder *job, unsigned rank) {
  rs_header *header = job->output.header;
  bool is_counted = rank <= header->counted_depth;
  unsigned held = RS_MIN(rank, header->counted_depth);
  uint64_t classes = is_counted ? 0 : expected_classes(job, rank);
  for (unsigned below = 0; below <= held; below++) classes += header->levels[below].classes;
  rs_level *level = &header->levels[rank];
  level->rung_bits = RS_MOST_RUNG_BITS;
  unsigned bits = is_counted ? BITS_PER_CLASS : TOP_BITS_PER_CLASS;
  if (job->plan->gaps) bits = is_counted ? GRAPH_BITS_PER_CLASS : GRAPH_TOP_BITS_PER_CLASS;
  level->rung_words = classes * bits / 64 + SPARE_WORDS;
  rs_begin_phase(&job->output, RS_RUNGS, rank);
  if (level->rung_words > UINT32_MAX ||
      !rs_pages_allocate(&job->output, &job->rung, level->rung_words * sizeof(uint64_t)))
    return RS_NO_MEMORY;
  rs_status status = is_counted ? RS_OK : visit_rank(job, held, add_children_to_rung);
  for (unsigned below = 0; below <= held && !status; below++)
    status = visit_rank(job, below, add_form_to_rung);
  return status ? status : rs_append_pages(&job->output, &job->rung, &level->rung_offset);
}

/* The format has every ladder stand on a set. Here that is the identity's. */
static rs_status write_identity(builder *job) {
  rs_tableau bucket[RS_BUCKET_SLOTS] = {rs_identity_tableau};
  rs_level *level = &job->output.header->levels[0];
  level->home_buckets = level->buckets = level->total_probes = level->longest_probe = 1;
  return rs_append(&job->output, bucket, sizeof bucket, &level->set_offset);
}

static rs_status build(builder *job) {
  rs_header *header = job->output.header;
  unsigned threads = RS_MAX(job->output.control->threads, 1u);
  if (!rs_pages_allocate(&job->output, &job->workspaces, threads * sizeof(workspace)))
    return RS_NO_MEMORY;
  for (unsigned i = 0; i < threads; i++) {
    rs_canonizer *canonizer = &((workspace *)job->workspaces.start)[i].canonizer;
    canonizer->shape = &job->shape;
    canonizer->linear = job->plan->linear;
  }
  rs_status status = RS_OK;
  for (unsigned rank = 0;
       rank < job->plan->depth && !header->complete && !is_deep_enough(job, rank); rank++) {
    if ((status = add_level(job, rank))) return status;
    header->complete = !header->levels[rank].classes;
    header->counted_depth = rank - header->complete;
  }
  header->depth = header->counted_depth + !header->complete;
  for (unsigned rank = 0; rank <= header->depth && !status; rank++) status = write_rung(job, rank);
  if (!status && job->plan->gaps)
    status = rs_write_graph_floors(&job->output, &job->shape, job->plan->linear);
  if (!status) status = write_identity(job);
  return status ? status : rs_write_checksums_and_header(&job->output);
}

rs_status rs_clifford_build(const rs_clifford_plan *plan, rs_isa isa, rs_control *control, int file,
                            rs_header *header) {
  rs_shape shape;
  if (!plan->depth || plan->depth > RS_LONGEST_PATH ||
      !rs_shape_init(&shape, plan->qubits, plan->gaps))
    return RS_BAD_MODEL;
  builder *job = calloc(1, sizeof *job);
  if (!job) return RS_NO_MEMORY;
  rs_begin_header(header, plan->linear ? RS_LINEAR_MAPS : RS_CLIFFORDS, sizeof(rs_tableau),
                  plan->pinned);
  header->engine_bytes[0] = (uint8_t)plan->qubits;
  header->engine_bytes[2] = (uint8_t)plan->gaps;
  header->engine_bytes[3] = (uint8_t)(plan->gaps >> 8);
  job->plan = plan;
  job->shape = shape;
  job->output = (rs_output){control, header, plan->memory_bytes, 0, file};
  job->colour = rs_colouring_for(isa);
  rs_alphabet_init(&job->alphabet, plan->qubits, plan->gaps, plan->linear);
  job->step_count = rs_list_steps(
      rs_steps_without(job->alphabet.within[plan->qubits], job->alphabet.nots), job->steps);
  rs_status status = build(job);
  int cause = errno;
  for (unsigned rank = 0; rank <= RS_LONGEST_PATH; rank++)
    rs_pages_free(&job->output, &job->sets[rank]);
  rs_pages_free(&job->output, &job->rung);
  rs_pages_free(&job->output, &job->workspaces);
  free(job);
  errno = cause;
  return status;
}
