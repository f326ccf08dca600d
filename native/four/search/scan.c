#include "scan.h"

#include "run/race.h"

/* A chunk of a set doubles when the inverses join it, and must still fit a batch. */
#define CHUNK (RS_BATCH / 2)
#define CHUNK_BUCKETS (CHUNK / RS_BUCKET_SLOTS)
#define PROBES_PER_TASK 4096
/* Every batch and every walk starts with a stall, but a hit wastes the rest of its task. */
#define LISTED_WORTH_WHOLE_BATCHES 100000
#define TASKS_IN_A_LIST 15
#define MOST_BATCHES_IN_A_TASK 8
#define SUSPECTS_WORTH_A_WALK 64
#define SCOUTED_IN_A_TASK 2048
#define SCOUTED_IN_A_WALK 1
#define FIRST_BAND 16
#define BAND_GROWTH 4
/* Up to this level the lists are short, and true hits are a large share of all. */
#define LOW_LEVEL 2
#define LOW_IN_A_TASK 196
#define LOW_IN_A_WALK 3

/* A task is one chunk of the level against one group of targets. The goal is the bound. */
typedef struct {
  rs_search_state *search;
  rs_targets targets;
  const rs_prefix *prefix;
  const rs_bridges *bridges;
  int level;
  const rs_perm *list;    /* all functions of the level; NULL if they are made from the keys */
  const uint32_t *routes; /* beside the list, where a ladder may follow them; or NULL */
  const rs_scout *scout;  /* or NULL, to try every candidate */
  size_t list_chunk, group_size, groups;
  rs_race race;
} scan;

typedef struct {
  uint32_t target;
  uint16_t bridge;
} origin;

/* Candidates waiting to be probed, in runs that share an origin. Those that pass are suspects, and
 * wait to be confirmed. */
typedef struct {
  uint64_t task;
  size_t count, run_count, suspect_count;
  rs_perm candidates[RS_BATCH], suspects[RS_BATCH];
  struct {
    origin from;
    uint16_t start, end;
    uint32_t first_listed;
  } runs[RS_BATCH];
  origin suspect_origins[RS_BATCH];
  uint32_t suspect_routes[RS_BATCH];
} batch;

static bool has_bridges(const scan *job) { return job->bridges->generators[0] != RS_NO_BRIDGE; }

static void consider(scan *job, uint64_t task, origin from, rs_perm rest, rs_perm landing) {
  size_t target = from.target;
  unsigned bridge = from.bridge;
  rs_search_state *search = job->search;
  const rs_gates *gates = &search->table->gates;
  int rank = rs_rank_and_landing(search->table, rest, &landing);
  if (rank < 0) return;
  rs_perm bridge_perm = bridge == RS_NO_BRIDGE ? RS_IDENTITY : gates->model.generators[bridge];
  rs_perm listed = rs_compose(rs_invert(rs_compose(rest, bridge_perm)),
                              rs_compose(job->targets.all[target], job->prefix->inverse));
  int cost = job->prefix->cost + job->level + rs_discount(gates, listed) +
             (bridge == RS_NO_BRIDGE ? 0 : gates->model.costs[bridge]) + rank +
             rs_discount(gates, rest);
  if (cost < search->bound) rs_file_condemn(search->table->file); /* An earlier stage missed it. */
  if (!rs_race_take_lead(&job->race, task, RS_MAX(cost - search->bound, 0))) return;
  search->best =
      (rs_split){cost, target, *job->prefix, listed, bridge_perm, rest, job->level, rank, landing};
  rs_race_release(&job->race);
}

static void confirm_some(scan *job, batch *pending, size_t first, size_t count) {
  const rs_table *table = job->search->table;
  uint16_t kept[RS_BATCH];
  for (size_t i = 0; i < count; i++) kept[i] = (uint16_t)(first + i);
  /* No candidate lies below the table's edge: an earlier stage would have found its target. */
  rs_walk walk = {.rank = table->header->depth, .none_is_lower = true};
  if (rs_has_ladder(table->header)) {
    if (job->routes) walk.routes = pending->suspect_routes + first;
    count = rs_walk_down(table, &walk, pending->suspects, kept, count);
    RS_FETCH_ADD(job->search->lower_probes, walk.probes);
  }
  for (size_t i = 0; i < count && rs_race_wants(&job->race, pending->task); i++) {
    origin from = pending->suspect_origins[kept[i]];
    consider(job, pending->task, from, pending->suspects[kept[i]],
             !i && walk.landing ? rs_invert(walk.landing) : 0);
  }
}

/* One true hit ends the task. So the likelier that is, the fewer suspects walk together at first.
 */
static void confirm(scan *job, batch *pending) {
  size_t count = pending->suspect_count, at_once = count;
  if (rs_has_ladder(job->search->table->header))
    at_once = job->scout ? SCOUTED_IN_A_WALK : job->level <= LOW_LEVEL ? LOW_IN_A_WALK : count;
  for (size_t first = 0; first < count && rs_race_wants(&job->race, pending->task); at_once *= 2) {
    confirm_some(job, pending, first, RS_MIN(count - first, at_once));
    first += at_once;
  }
  pending->suspect_count = 0;
}

static origin origin_of(const batch *pending, size_t position) {
  size_t run = 0;
  while (pending->runs[run].end <= position) run++;
  return pending->runs[run].from;
}

/* A scout tries the simpler half alone, in ever wider bands: its hit is mostly in the first. */
static void probe_simplest(scan *job, batch *pending) {
  const rs_table *table = job->search->table;
  uint16_t order[RS_BATCH], passed[RS_BATCH];
  rs_perm band[RS_BATCH];
  rs_order_by_monomials(table, pending->candidates, pending->count, order);
  size_t first = 0, end = (pending->count + 1) / 2;
  for (size_t width = FIRST_BAND; first < end && rs_race_wants(&job->race, pending->task);
       first += width, width *= BAND_GROWTH) {
    width = RS_MIN(width, end - first);
    for (size_t i = 0; i < width; i++) band[i] = pending->candidates[order[first + i]];
    pending->suspect_count = rs_screen(table, band, width, passed);
    RS_FETCH_ADD(job->search->probes, width);
    for (size_t i = 0; i < pending->suspect_count; i++) {
      pending->suspects[i] = band[passed[i]];
      pending->suspect_origins[i] = origin_of(pending, order[first + passed[i]]);
    }
    confirm(job, pending);
  }
}

static void probe_all(scan *job, batch *pending) {
  const rs_table *table = job->search->table;
  uint16_t passed[RS_BATCH];
  size_t count = rs_screen(table, pending->candidates, pending->count, passed);
  RS_FETCH_ADD(job->search->probes, pending->count);
  if (pending->suspect_count + count > RS_BATCH) confirm(job, pending);
  for (size_t i = 0, run = 0; i < count; i++) {
    while (pending->runs[run].end <= passed[i]) run++;
    size_t at = pending->suspect_count++, in_run = passed[i] - pending->runs[run].start;
    pending->suspects[at] = pending->candidates[passed[i]];
    pending->suspect_origins[at] = pending->runs[run].from;
    if (job->routes)
      pending->suspect_routes[at] = job->routes[pending->runs[run].first_listed + in_run];
  }
  if (pending->suspect_count >= SUSPECTS_WORTH_A_WALK || !rs_has_ladder(table->header))
    confirm(job, pending);
}

static void probe(scan *job, batch *pending) {
  /* Behind bridges there are too many candidates for an order to pay. */
  (job->scout && !has_bridges(job) ? probe_simplest : probe_all)(job, pending);
  pending->count = pending->run_count = 0;
}

/* Takes in the candidates that were just written behind the others. */
static void add_run(scan *job, batch *pending, origin from, size_t first_listed, size_t count) {
  if (!count) return;
  pending->runs[pending->run_count].from = from;
  pending->runs[pending->run_count].first_listed = (uint32_t)first_listed;
  pending->runs[pending->run_count].start = (uint16_t)pending->count;
  pending->runs[pending->run_count++].end = (uint16_t)(pending->count += count);
  if (pending->count >= CHUNK) probe(job, pending);
}

static rs_perm undo_bridge(const rs_gates *gates, uint16_t bridge) {
  return bridge == RS_NO_BRIDGE ? RS_IDENTITY : gates->model.generators[gates->inverse_of[bridge]];
}

static void queue_simple(scan *job, batch *pending, size_t target, rs_perm outer,
                         const rs_perm *chunk, size_t count, rs_perm inner) {
  const rs_table *table = job->search->table;
  rs_perm simple[CHUNK];
  count = table->kernel->compose_simple(outer, chunk, inner, count, job->scout->before_bridge,
                                        CHUNK, simple);
  for (unsigned i = 0; i < job->bridges->count && rs_race_wants(&job->race, pending->task); i++) {
    uint16_t bridge = job->bridges->generators[i];
    size_t added = table->kernel->compose_simple(
        RS_IDENTITY, simple, undo_bridge(&table->gates, bridge), count, job->scout->after_bridge,
        CHUNK, pending->candidates + pending->count);
    add_run(job, pending, (origin){(uint32_t)target, bridge}, 0, added);
  }
}

/* Queues outer . x . inner . bridge^-1 for each x of the chunk and each bridge. */
static void queue(scan *job, batch *pending, size_t target, rs_perm outer, const rs_perm *chunk,
                  size_t count, rs_perm inner) {
  const rs_table *table = job->search->table;
  size_t first_listed = job->list ? (size_t)(chunk - job->list) : 0;
  for (unsigned i = 0; i < job->bridges->count; i++) {
    uint16_t bridge = job->bridges->generators[i];
    rs_perm first =
        bridge == RS_NO_BRIDGE ? inner : rs_compose(inner, undo_bridge(&table->gates, bridge));
    for (size_t at = 0; at < count; at += RS_BATCH) {
      size_t length = RS_MIN(count - at, RS_BATCH);
      if (pending->count + length > RS_BATCH) probe(job, pending);
      if (!rs_race_wants(&job->race, pending->task)) return;
      table->kernel->compose(outer, chunk + at, first, length,
                             pending->candidates + pending->count);
      add_run(job, pending, (origin){(uint32_t)target, bridge}, first_listed + at, length);
    }
  }
}

/* Queues every renaming of the chunk, except those that a symmetry of `f` makes repeats. */
static void queue_renamings(scan *job, batch *pending, size_t target, rs_perm f,
                            const rs_perm *chunk, size_t count) {
  const rs_model *model = &job->search->table->gates.model;
  rs_perm seen[RS_MAX_SYMMETRIES];
  for (unsigned i = 0; i < model->symmetry_count && rs_race_wants(&job->race, pending->task); i++) {
    rs_perm renaming = model->symmetries[i], undo = rs_invert(renaming);
    seen[i] = rs_conjugate(f, undo);
    unsigned first = 0;
    while (seen[first] != seen[i]) first++;
    if (first == i)
      (job->scout ? queue_simple : queue)(job, pending, target, rs_compose(f, renaming), chunk,
                                          count, undo);
  }
}

/* The inverses of a chunk's keys, and the keys too where they share a class with them. */
static size_t read_set(const rs_table *table, int level, uint64_t chunk, rs_perm *functions) {
  rs_set set = rs_set_of(table->file, (unsigned)level);
  size_t count = rs_set_keys(set, chunk * CHUNK_BUCKETS, CHUNK_BUCKETS, functions);
  bool with_keys = !table->gates.model.free_affine;
  table->kernel->invert(functions, count, with_keys ? functions + count : functions);
  return with_keys ? 2 * count : count;
}

static void run_task(scan *job, uint64_t task) {
  const rs_table *table = job->search->table;
  uint64_t chunk = task / job->groups, first_target = task % job->groups * job->group_size;
  rs_perm from_set[RS_BATCH];
  uint64_t first_listed = chunk * job->list_chunk;
  size_t count = job->list ? RS_MIN(table->header->levels[job->level].functions - first_listed,
                                    job->list_chunk)
                           : read_set(table, job->level, chunk, from_set);
  if (!count) return;
  batch pending;
  pending.task = task;
  pending.count = pending.run_count = pending.suspect_count = 0;
  if (job->list) rs_check_part(table->file, job->list + first_listed, count * sizeof *job->list);
  if (job->routes)
    rs_check_part(table->file, job->routes + first_listed, count * sizeof *job->routes);
  size_t end_target = RS_MIN(first_target + job->group_size, job->targets.count);
  for (size_t i = first_target; i < end_target; i++) {
    size_t target = job->targets.positions ? job->targets.positions[i] : i;
    rs_perm f = job->targets.all[target];
    if (job->prefix->length) f = rs_compose(f, job->prefix->inverse);
    if (job->list)
      (job->scout ? queue_simple : queue)(job, &pending, target, f, job->list + first_listed, count,
                                          RS_IDENTITY);
    else
      queue_renamings(job, &pending, target, f, from_set, count);
  }
  if (pending.count) probe(job, &pending);
  if (pending.suspect_count && rs_race_wants(&job->race, task)) confirm(job, &pending);
}

static void work(void *argument, unsigned worker) {
  scan *job = argument;
  for (uint64_t task; rs_race_draw(&job->race, worker, &task);) {
    rs_race_report(&job->race, rs_check_search(job->search, worker));
    if (rs_race_wants(&job->race, task)) run_task(job, task);
  }
}

static size_t listed_in_a_task(const scan *job, uint64_t listed) {
  if (job->scout) return SCOUTED_IN_A_TASK;
  if (!rs_has_ladder(job->search->table->header))
    return listed < LISTED_WORTH_WHOLE_BATCHES ? CHUNK : RS_BATCH;
  if (job->level <= LOW_LEVEL) return LOW_IN_A_TASK;
  size_t batches = RS_MIN(listed / TASKS_IN_A_LIST / RS_BATCH, MOST_BATCHES_IN_A_TASK);
  return batches ? batches * RS_BATCH : CHUNK;
}

rs_status rs_scan(rs_search_state *search, rs_targets targets, const rs_prefix *prefix, int level,
                  const rs_bridges *bridges, const rs_scout *scout) {
  if (level < 0 || !bridges->count || search->best.cost <= search->bound) return RS_OK;
  const rs_table *table = search->table;
  const rs_level *source = &table->header->levels[level];
  if (!source->classes || !source->functions) return RS_OK;
  scan job = {.search = search,
              .targets = targets,
              .prefix = prefix,
              .bridges = bridges,
              .level = level,
              .scout = scout,
              .race = {.threads = search->threads, .slack = search->best.cost - 1 - search->bound}};
  if (source->list_offset) job.list = (const rs_perm *)(table->file->bytes + source->list_offset);
  /* Routes hold only where every listed function is tried. */
  if (job.list && source->routes_offset && !scout && !has_bridges(&job))
    job.routes = (const uint32_t *)(table->file->bytes + source->routes_offset);
  job.list_chunk = listed_in_a_task(&job, source->functions);
  uint64_t chunks = job.list ? (source->functions + job.list_chunk - 1) / job.list_chunk
                             : (source->buckets + CHUNK_BUCKETS - 1) / CHUNK_BUCKETS;
  uint64_t listed = table->gates.model.free_affine ? source->classes : source->functions;
  uint64_t per_target = RS_MIN(listed, UINT32_MAX) * (scout ? 1 : bridges->count);
  job.group_size = RS_MAX(1, PROBES_PER_TASK / per_target);
  job.groups = (targets.count + job.group_size - 1) / job.group_size;
  job.race.end = chunks * job.groups;
  return rs_run_race(&job.race, (double)per_target * (double)targets.count, work, &job);
}
