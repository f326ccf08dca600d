/* Finds the classes of one size, exactly. Signatures split them into parts. One thread makes a
 * whole part, in a hash set of its own, so the result does not depend on the threads. */
#include "builder.h"

#define LISTED_PARTS 4
#define STREAMED_PARTS 16
#define PARTS_AT_ONCE 4
#define WAITING 64 /* classes whose slots are being fetched */
#define PARENTS_BETWEEN_CHECKS 1024
#define OLD UINT32_MAX /* the `circuits` of a smaller class */
#define GRADES 256

typedef struct {
  rs5_classes set; /* `count` is of the slots in use, and in the end of the new classes */
  size_t slots;
  uint64_t functions;
  rs_status status;
  unsigned waiting;
  struct {
    rs5_class class;
    unsigned members;
    size_t home;
  } queue[WAITING];
} part;

typedef struct {
  rs5_builder *builder;
  unsigned size, part_count, first;
  part parts[PARTS_AT_ONCE];
} round_of_parts;

static void empty_queue(part *own) {
  rs5_class *slots = rs5_classes_in(&own->set);
  if (own->set.count + own->waiting >= own->slots) own->status = RS_NO_MEMORY;
  for (unsigned i = 0; i < own->waiting && !own->status; i++) {
    const rs5_class *class = &own->queue[i].class;
    size_t at = own->queue[i].home;
    while (slots[at].circuits && !rs5_equal(&slots[at].key, &class->key))
      if (++at == own->slots) at = 0;
    if (!slots[at].circuits) {
      slots[at] = *class;
      own->set.count++;
      if (class->circuits != OLD) own->functions += own->queue[i].members;
    } else if (slots[at].circuits != OLD) {
      slots[at].circuits += class->circuits;
    }
  }
  own->waiting = 0;
}

static void add_class(part *own, rs5_class class, unsigned members) {
  size_t home = rs_place(rs5_hash(&class.key), own->slots);
  __builtin_prefetch(rs5_classes_in(&own->set) + home, 1);
  __builtin_prefetch(rs5_classes_in(&own->set) + home + 2, 1);
  own->queue[own->waiting].class = class;
  own->queue[own->waiting].members = members;
  own->queue[own->waiting++].home = home;
  if (own->waiting == WAITING) empty_queue(own);
}

static bool is_in_part(const round_of_parts *job, uint64_t task, uint64_t products) {
  return rs_place(rs5_signature(products), job->part_count) == job->first + task;
}

static void add_old(round_of_parts *job, uint64_t task, const rs5_class *old) {
  if (is_in_part(job, task, rs5_products_of(job->builder, &old->key)))
    add_class(&job->parts[task], (rs5_class){old->key, OLD}, 0);
}

/* Every class is reached both as a function and as its inverse, so one way is enough. */
static void add_children(round_of_parts *job, uint64_t task, const rs5_pair *parent,
                         uint32_t circuits) {
  const rs5_builder *builder = job->builder;
  const rs5_library *library = &builder->library;
  uint64_t products[RS5_MOST_GATES];
  uint8_t chosen[RS5_MOST_GATES];
  unsigned count = 0;
  builder->kernel->sign(library->pairs, library->count, parent, products);
  for (unsigned g = 0; g < library->count; g++) {
    chosen[count] = (uint8_t)g;
    count += (unsigned)rs5_leans_forward(products[g]) & is_in_part(job, task, products[g]);
  }
  for (unsigned i = 0; i < count; i++) {
    uint64_t own = products[chosen[i]];
    rs5_class child = {.circuits = own == rs5_inverse_products(own) ? circuits : 2 * circuits};
    rs5_pair member;
    builder->kernel->compose(&library->pairs[chosen[i]], parent, &member);
    unsigned members = builder->kernel->canonicalize(&builder->renamings, &member, own, &child.key);
    add_class(&job->parts[task], child, members);
  }
}

static void keep_new_classes(part *own) {
  rs5_class *slots = rs5_classes_in(&own->set);
  own->set.count = 0;
  for (size_t at = 0; at < own->slots; at++) {
    bool is_new = slots[at].circuits && slots[at].circuits != OLD;
    slots[own->set.count] = slots[at];
    own->set.count += is_new;
  }
}

static void make_part(void *argument, uint64_t task, unsigned worker) {
  round_of_parts *job = argument;
  part *own = &job->parts[task];
  /* A gate changes the size by one at most. */
  for (unsigned size = job->size < 2 ? 0 : job->size - 2; size < job->size; size++) {
    const rs5_classes *old = &job->builder->levels[size];
    for (size_t i = 0; i < old->count; i++) add_old(job, task, rs5_classes_in(old) + i);
  }
  const rs5_classes *parents = &job->builder->levels[job->size - 1];
  for (size_t i = 0; i < parents->count && !own->status; i++) {
    const rs5_class *parent = rs5_classes_in(parents) + i;
    rs5_pair key = rs5_pair_of(&parent->key), inverse = rs5_inverse_pair(&key);
    add_children(job, task, &key, parent->circuits);
    add_children(job, task, &inverse, parent->circuits);
    if (!own->status && i % PARENTS_BETWEEN_CHECKS == 0)
      own->status = rs_check(job->builder->output.control, worker);
  }
  empty_queue(own);
  if (!own->status) keep_new_classes(own);
}

/* Makes the next parts, and counts them. Free them even after a failure. */
static rs_status make_parts(round_of_parts *job, unsigned count) {
  rs5_builder *builder = job->builder;
  /* A class has about 0.6 new children for each gate. */
  size_t slots = builder->levels[job->size - 1].count * builder->library.count * 9 / 10;
  slots = slots / job->part_count + 8 * WAITING;
  for (unsigned i = 0; i < count; i++) {
    job->parts[i] = (part){.slots = slots};
    if (!rs_pages_allocate(&builder->output, &job->parts[i].set.pages,
                           (slots + 2) * sizeof(rs5_class)))
      return RS_NO_MEMORY;
  }
  rs_status status = rs_run_tasks(builder->output.control, count, make_part, job);
  rs_header *header = builder->output.header;
  header->counted_depth = job->size;
  for (unsigned i = 0; i < count && !status; i++) {
    status = job->parts[i].status;
    header->levels[job->size].classes += job->parts[i].set.count;
    header->levels[job->size].functions += job->parts[i].functions;
  }
  return status;
}

static void free_parts(round_of_parts *job) {
  for (unsigned i = 0; i < PARTS_AT_ONCE; i++)
    rs_pages_free(&job->builder->output, &job->parts[i].set.pages);
}

/* Falls with the logarithm. A class with more circuits is likelier to begin a target's. */
static unsigned grade_of(const rs5_class *class) {
  unsigned zeros = (unsigned)__builtin_clz(class->circuits);
  return 8 * zeros + 7 - (class->circuits << zeros >> 28 & 7);
}

static rs_status sort_parts(round_of_parts *job, rs5_classes *level) {
  size_t starts[GRADES + 1] = {0};
  level->count = job->builder->output.header->levels[job->size].classes;
  if (!rs_pages_allocate(&job->builder->output, &level->pages, level->count * sizeof(rs5_class)))
    return RS_NO_MEMORY;
  for (const part *own = job->parts; own < job->parts + LISTED_PARTS; own++)
    for (size_t i = 0; i < own->set.count; i++)
      starts[grade_of(rs5_classes_in(&own->set) + i) + 1]++;
  for (unsigned grade = 1; grade < GRADES; grade++) starts[grade] += starts[grade - 1];
  for (const part *own = job->parts; own < job->parts + LISTED_PARTS; own++)
    for (size_t i = 0; i < own->set.count; i++) {
      const rs5_class *class = rs5_classes_in(&own->set) + i;
      rs5_classes_in(level)[starts[grade_of(class)]++] = *class;
    }
  return RS_OK;
}

rs_status rs5_list_level(rs5_builder *builder, unsigned size) {
  round_of_parts job = {.builder = builder, .size = size, .part_count = LISTED_PARTS};
  rs_begin_phase(&builder->output, RS_LEVELS, size);
  rs_status status = make_parts(&job, LISTED_PARTS);
  if (!status) status = sort_parts(&job, &builder->levels[size]);
  free_parts(&job);
  return status;
}

rs_status rs5_stream_level(rs5_builder *builder, unsigned size, rs5_part_visitor *visit,
                           void *visitor) {
  round_of_parts job = {.builder = builder, .size = size, .part_count = STREAMED_PARTS};
  unsigned at_once = RS_MAX(1, RS_MIN(builder->output.control->threads, PARTS_AT_ONCE));
  rs_status status = RS_OK;
  for (; job.first < STREAMED_PARTS && !status; job.first += at_once) {
    unsigned count = RS_MIN(at_once, STREAMED_PARTS - job.first);
    status = make_parts(&job, count);
    for (unsigned i = 0; i < count && !status; i++)
      status = visit(visitor, &job.parts[i].set, (double)(job.first + i) / STREAMED_PARTS,
                     1.0 / STREAMED_PARTS);
    free_parts(&job);
  }
  return status;
}
