#include "scan.h"

#include <pthread.h>

/* A chunk of a set doubles when the inverses join it, and must still fit a batch. */
#define CHUNK (RS_BATCH / 2)
#define CHUNK_BUCKETS (CHUNK / RS_BUCKET_SLOTS)
#define PROBES_PER_TASK 4096
/* Every batch starts with a stall, but a hit wastes the rest of its batch. */
#define LISTED_WORTH_WHOLE_BATCHES 100000

/* A task is one chunk of the level against one group of targets. Tasks are handed out in order and
 * the earliest wins a tie, so threads do not change the answer. */
typedef struct {
  rs_search_state *search;
  rs_targets targets;
  const rs_prefix *prefix;
  const rs_bridges *bridges;
  int level;
  const rs_perm *list; /* all functions of the level; NULL if they are made from the keys */
  size_t list_chunk, group_size, groups;
  uint64_t next_task, end_task, best_task;
  rs_status status;
  pthread_mutex_t best_lock;
} scan;

/* Candidates waiting to be probed, in runs that share a target and a bridge. */
typedef struct {
  uint64_t task;
  size_t count, run_count;
  rs_perm candidates[RS_BATCH];
  struct {
    uint16_t end, bridge;
    uint32_t target;
  } runs[RS_BATCH];
} batch;

static bool is_wanted(scan *job, uint64_t task) {
  return task < RS_LOAD(job->end_task) && !RS_LOAD(job->status);
}

static void consider(scan *job, uint64_t task, size_t target, unsigned bridge, rs_perm rest) {
  rs_search_state *search = job->search;
  const rs_gates *gates = &search->table->gates;
  int rank = rs_rank(search->table, rest);
  if (rank < 0) return;
  rs_perm bridge_perm = bridge == RS_NO_BRIDGE ? RS_IDENTITY : gates->model.generators[bridge];
  rs_perm listed = rs_compose(rs_invert(rs_compose(rest, bridge_perm)),
                              rs_compose(job->targets.all[target], job->prefix->inverse));
  int cost = job->prefix->cost + job->level + rs_discount(gates, listed) +
             (bridge == RS_NO_BRIDGE ? 0 : gates->model.costs[bridge]) + rank +
             rs_discount(gates, rest);
  if (cost < search->bound) rs_table_condemn(search->table); /* An earlier stage missed it. */
  pthread_mutex_lock(&job->best_lock);
  if (cost < search->best.cost || (cost == search->best.cost && task < job->best_task)) {
    search->best = (rs_split){cost, target, *job->prefix, listed, bridge_perm, rest};
    job->best_task = task;
    if (cost <= search->bound) RS_STORE(job->end_task, task);
  }
  pthread_mutex_unlock(&job->best_lock);
}

static void probe(scan *job, batch *pending) {
  const rs_table *table = job->search->table;
  uint16_t passed[RS_BATCH];
  size_t count = table->kernel->screen(&table->gates.symmetries, table->filter, pending->candidates,
                                       pending->count, passed);
  RS_FETCH_ADD(job->search->probes, pending->count);
  for (size_t i = 0, run = 0; i < count && is_wanted(job, pending->task); i++) {
    while (pending->runs[run].end <= passed[i]) run++;
    consider(job, pending->task, pending->runs[run].target, pending->runs[run].bridge,
             pending->candidates[passed[i]]);
  }
  pending->count = pending->run_count = 0;
}

/* Queues outer . x . inner . bridge^-1 for each x of the chunk and each bridge. */
static void queue(scan *job, batch *pending, size_t target, rs_perm outer, const rs_perm *chunk,
                  size_t count, rs_perm inner) {
  const rs_table *table = job->search->table;
  const rs_gates *gates = &table->gates;
  for (unsigned i = 0; i < job->bridges->count && is_wanted(job, pending->task); i++) {
    uint16_t bridge = job->bridges->generators[i];
    rs_perm first = bridge == RS_NO_BRIDGE
                        ? inner
                        : rs_compose(inner, gates->model.generators[gates->inverse_of[bridge]]);
    table->kernel->compose(outer, chunk, first, count, pending->candidates + pending->count);
    pending->count += count;
    pending->runs[pending->run_count].end = (uint16_t)pending->count;
    pending->runs[pending->run_count].bridge = bridge;
    pending->runs[pending->run_count++].target = (uint32_t)target;
    if (pending->count >= CHUNK || pending->count + count > RS_BATCH) probe(job, pending);
  }
}

/* Queues every renaming of the chunk, except those that a symmetry of `f` makes repeats. */
static void queue_renamings(scan *job, batch *pending, size_t target, rs_perm f,
                            const rs_perm *chunk, size_t count) {
  const rs_model *model = &job->search->table->gates.model;
  rs_perm seen[RS_MAX_SYMMETRIES];
  for (unsigned i = 0; i < model->symmetry_count && is_wanted(job, pending->task); i++) {
    rs_perm renaming = model->symmetries[i], undo = rs_invert(renaming);
    seen[i] = rs_conjugate(f, undo);
    unsigned first = 0;
    while (seen[first] != seen[i]) first++;
    if (first == i) queue(job, pending, target, rs_compose(f, renaming), chunk, count, undo);
  }
}

/* The inverses of a chunk's keys, and the keys too where they share a class with them. */
static size_t read_set(const rs_table *table, int level, uint64_t chunk, rs_perm *functions) {
  size_t count = rs_set_keys(rs_set_of(table, level), &table->header.levels[level],
                             chunk * CHUNK_BUCKETS, CHUNK_BUCKETS, functions);
  bool with_keys = !table->gates.model.free_affine;
  table->kernel->invert(functions, count, with_keys ? functions + count : functions);
  return with_keys ? 2 * count : count;
}

static void run_task(scan *job, uint64_t task) {
  const rs_table *table = job->search->table;
  uint64_t chunk = task / job->groups, first_target = task % job->groups * job->group_size;
  rs_perm from_set[RS_BATCH];
  uint64_t first_listed = chunk * job->list_chunk;
  size_t count =
      job->list ? RS_MIN(table->header.levels[job->level].functions - first_listed, job->list_chunk)
                : read_set(table, job->level, chunk, from_set);
  if (!count) return;
  batch pending;
  pending.task = task;
  pending.count = pending.run_count = 0;
  size_t end_target = RS_MIN(first_target + job->group_size, job->targets.count);
  for (size_t i = first_target; i < end_target; i++) {
    size_t target = job->targets.positions ? job->targets.positions[i] : i;
    rs_perm f = job->targets.all[target];
    if (job->prefix->length) f = rs_compose(f, job->prefix->inverse);
    if (job->list)
      queue(job, &pending, target, f, job->list + first_listed, count, RS_IDENTITY);
    else
      queue_renamings(job, &pending, target, f, from_set, count);
  }
  if (pending.count) probe(job, &pending);
}

static void work(void *argument, unsigned worker) {
  scan *job = argument;
  while (rs_may_stay(job->search, worker)) {
    uint64_t task = RS_FETCH_ADD(job->next_task, 1);
    if (!is_wanted(job, task)) break;
    rs_status status = rs_check_search(job->search, worker);
    if (status)
      RS_STORE(job->status, status);
    else
      run_task(job, task);
  }
}

rs_status rs_scan(rs_search_state *search, rs_targets targets, const rs_prefix *prefix, int level,
                  const rs_bridges *bridges) {
  if (level < 0 || !bridges->count || search->best.cost <= search->bound) return RS_OK;
  const rs_table *table = search->table;
  const rs_level *source = &table->header.levels[level];
  if (!source->classes || !source->functions) return RS_OK;
  scan job = {.search = search,
              .targets = targets,
              .prefix = prefix,
              .bridges = bridges,
              .level = level,
              .best_lock = PTHREAD_MUTEX_INITIALIZER};
  if (source->list_offset) job.list = (const rs_perm *)(table->bytes + source->list_offset);
  job.list_chunk = source->functions < LISTED_WORTH_WHOLE_BATCHES ? CHUNK : RS_BATCH;
  uint64_t chunks = job.list ? (source->functions + job.list_chunk - 1) / job.list_chunk
                             : (source->buckets + CHUNK_BUCKETS - 1) / CHUNK_BUCKETS;
  uint64_t listed = table->gates.model.free_affine ? source->classes : source->functions;
  uint64_t per_target = RS_MIN(listed, UINT32_MAX) * bridges->count;
  job.group_size = RS_MAX(1, PROBES_PER_TASK / per_target);
  job.groups = (targets.count + job.group_size - 1) / job.group_size;
  job.end_task = chunks * job.groups;
  rs_share_work(search, (double)per_target * (double)targets.count, work, &job);
  pthread_mutex_destroy(&job.best_lock);
  return job.status;
}
