/* Fills a rung with every class up to its size. A filter needs no telling of new from old, so a
 * size that is not listed is simply given as every neighbour of the size below. */
#include "builder.h"

#define CLASSES_PER_TASK RS5_BATCH

typedef struct {
  rs5_builder *builder;
  rs_rung rung;
  const rs5_classes *classes;
  bool with_neighbours;
  double done, share; /* of the rung's progress, before these classes and by them */
} filling;

/* Every class is reached both as a function and as its inverse, so one way is enough. */
static void add_neighbours(const filling *job, const rs5_perm *key) {
  const rs5_kernel *kernel = job->builder->kernel;
  const rs5_library *library = &job->builder->library;
  uint64_t products[2 * RS5_MOST_GATES];
  rs5_pair pair = rs5_pair_of(key), inverse = rs5_inverse_pair(&pair);
  kernel->sign(library->pairs, library->count, &pair, products);
  kernel->sign(library->pairs, library->count, &inverse, products + library->count);
  size_t kept = 0;
  for (unsigned i = 0; i < 2 * library->count; i++) {
    uint64_t own = products[kept] = products[i];
    kept += rs5_leans_forward(own);
  }
  kernel->add_to_rung(job->rung, products, kept);
}

static void add_some(void *argument, uint64_t task, unsigned worker) {
  const filling *job = argument;
  const rs5_kernel *kernel = job->builder->kernel;
  size_t first = task * CLASSES_PER_TASK, all = job->classes->count;
  size_t count = RS_MIN(CLASSES_PER_TASK, all - first);
  const rs5_class *classes = rs5_classes_in(job->classes) + first;
  uint64_t products[CLASSES_PER_TASK] = {0};
  for (size_t i = 0; i < count; i++) products[i] = rs5_products_of(job->builder, &classes[i].key);
  kernel->add_to_rung(job->rung, products, count);
  for (size_t i = 0; i < count && job->with_neighbours; i++) add_neighbours(job, &classes[i].key);
  if (worker == 0)
    job->builder->output.control->level_done = job->done + job->share * (double)first / (double)all;
}

static rs_status add_classes(void *argument, const rs5_classes *classes, double done,
                             double share) {
  filling *job = argument;
  job->classes = classes;
  job->done = done;
  job->share = share;
  uint64_t tasks = (classes->count + CLASSES_PER_TASK - 1) / CLASSES_PER_TASK;
  return rs_run_tasks(job->builder->output.control, tasks, add_some, job);
}

static rs_status fill(rs5_builder *builder, rs_rung rung, unsigned size) {
  filling job = {.builder = builder, .rung = rung};
  rs_status status = RS_OK;
  for (unsigned source = 0; source <= size && !status; source++) {
    const rs5_classes *listed = &builder->levels[source];
    job.with_neighbours = source + 1 == size && !builder->levels[size].count;
    if (listed->count)
      status = add_classes(&job, listed, 0, job.with_neighbours);
    else if (source < size)
      status = rs5_stream_level(builder, source, add_classes, &job);
  }
  return status;
}

rs_status rs5_write_rung(rs5_builder *builder, unsigned size, uint64_t words, unsigned bits) {
  rs_level *level = &builder->output.header->levels[size];
  rs_pages pages = {0};
  if (!words || words > UINT32_MAX || bits < 1 || bits > RS_MOST_RUNG_BITS) return RS_BAD_MODEL;
  rs_begin_phase(&builder->output, RS_RUNGS, size);
  if (!rs_pages_allocate(&builder->output, &pages, words * sizeof(uint64_t))) return RS_NO_MEMORY;
  rs_status status = fill(builder, (rs_rung){pages.start, words, bits}, size);
  level->rung_words = words;
  level->rung_bits = bits;
  if (!status) status = rs_append_pages(&builder->output, &pages, &level->rung_offset);
  rs_pages_free(&builder->output, &pages);
  return status;
}
