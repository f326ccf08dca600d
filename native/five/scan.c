/* Splits a target as tail . rest . head. The rest has the table's depth, and the head is a member
 * of a listed class. The tail, of any gates at all, makes up what the lists are too short for.
 *
 * Renaming a head changes the rest's class just as renaming the target the other way does. So the
 * target is renamed, once, and each class serves as it is stored, and inverted. */
#include "scan.h"

#include "ladder.h"

#define CLASSES_PER_TASK 64
#define MOST_TASKS 1e18
#define SLOTS 256 /* for telling renamings apart */

typedef struct {
  const rs5_table *table;
  const rs5_perm *targets, *classes;
  uint64_t target_count, class_count, tail_count;
  unsigned size, head_size, tail_size;
} scan;

/* A function's different renamings. One with symmetries of its own has fewer. */
typedef struct {
  unsigned count;
  rs5_pair functions[RS5_RENAMINGS];
  uint8_t renamings[RS5_RENAMINGS];
} variants;

static void list_variants(const rs5_table *table, const rs5_pair *f, variants *list) {
  uint8_t slots[SLOTS] = {0}; /* a position in the list, from 1 */
  table->kernel->rename(&table->renamings, f, list->functions);
  list->count = 0;
  for (uint8_t r = 0; r < RS5_RENAMINGS; r++) {
    rs5_pair renamed = list->functions[r];
    uint64_t at = rs_place(rs5_hash(&renamed.f), SLOTS);
    while (slots[at] && !rs5_equal(&list->functions[slots[at] - 1].f, &renamed.f))
      at = (at + 1) % SLOTS;
    if (slots[at]) continue;
    list->functions[list->count] = renamed;
    list->renamings[list->count] = r;
    slots[at] = (uint8_t)++list->count;
  }
}

static rs5_gate renamed_gate(rs5_gate gate, const rs5_perm *renaming) {
  return (rs5_gate){renaming->at[gate.controls],
                    (uint8_t)__builtin_ctz(renaming->at[1 << gate.target])};
}

/* Tries the head that `undo` undoes, on every variant. */
static bool try_head(const scan *job, rs5_worker *worker, const variants *list,
                     const rs5_pair *undo) {
  const rs5_table *table = job->table;
  uint8_t passed[RS5_RENAMINGS];
  size_t count = rs5_screen(table, table->depth, list->functions, list->count, undo, passed);
  worker->probes += list->count;
  for (size_t i = 0; i < count; i++) {
    rs5_gate *gates = worker->gates;
    rs5_pair rest;
    table->kernel->compose(&list->functions[passed[i]], undo, &rest);
    if (!rs5_walk_down(table, &rest, table->depth, gates + job->head_size, &worker->lower_probes))
      continue;
    rs5_pair head = rs5_inverse_pair(undo);
    if (!rs5_walk_down(table, &head, job->head_size, gates, &worker->lower_probes)) {
      rs_file_condemn(table->file);
      return false;
    }
    const rs5_perm *back = &table->renamings.pairs[list->renamings[passed[i]]].inverse;
    for (unsigned at = 0; at < job->head_size + table->depth; at++)
      gates[at] = renamed_gate(gates[at], back);
    return true;
  }
  return false;
}

/* Takes the tail of this number off f, and puts its gates at the circuit's end. */
static void take_tail(const scan *job, uint64_t tail, rs5_pair *f, rs5_gate *gates) {
  const rs5_library *library = &job->table->library;
  for (unsigned taken = 1; taken <= job->tail_size; taken++, tail /= library->count) {
    gates[job->size - taken] = library->gates[tail % library->count];
    job->table->kernel->compose(&library->pairs[tail % library->count], f, f);
  }
}

/* The likeliest classes come first, so they meet every target and tail before the others do. */
static bool try_classes(const void *argument, rs5_worker *worker) {
  const scan *job = argument;
  uint64_t rest = worker->task / job->target_count;
  uint64_t first = rest / job->tail_count * CLASSES_PER_TASK;
  uint64_t count = RS_MIN(CLASSES_PER_TASK, job->class_count - first);
  rs5_pair f = rs5_pair_of(&job->targets[worker->task % job->target_count]);
  take_tail(job, rest % job->tail_count, &f, worker->gates);
  variants list;
  list_variants(job->table, &f, &list);
  rs_check_part(job->table->file, job->classes + first, count * sizeof(rs5_perm));
  for (uint64_t i = 0; i < count && (i % 8 || rs5_go_on(worker)); i++) {
    rs5_pair listed = rs5_pair_of(&job->classes[first + i]), inverse = rs5_inverse_pair(&listed);
    if (try_head(job, worker, &list, &listed)) return true;
    if (!rs5_equal(&listed.f, &listed.inverse) && try_head(job, worker, &list, &inverse))
      return true;
  }
  return false;
}

static bool try_target(const void *argument, rs5_worker *worker) {
  const scan *job = argument;
  rs5_pair f = rs5_pair_of(&job->targets[worker->task]);
  return rs5_has_size(job->table, &f, job->size, worker->gates, &worker->probes);
}

rs_status rs5_scan(rs5_search_state *search, const rs5_perm *targets, size_t count) {
  const rs5_table *table = search->table;
  scan job = {.table = table, .targets = targets, .target_count = count, .size = search->size};
  if (job.size <= table->depth + 1) return rs5_run_stage(search, count, 0, try_target, &job);
  job.head_size = RS_MIN(job.size - table->depth, table->listed_depth);
  job.tail_size = job.size - table->depth - job.head_size;
  const rs_level *level = &table->file->header.levels[job.head_size];
  job.classes = (const rs5_perm *)(table->file->bytes + level->list_offset);
  job.class_count = level->classes;
  job.tail_count = 1;
  uint64_t tasks = (level->classes + CLASSES_PER_TASK - 1) / CLASSES_PER_TASK * count;
  for (unsigned i = 0; i < job.tail_size; i++) {
    if ((double)tasks * table->library.count > MOST_TASKS) return RS_TIMED_OUT;
    job.tail_count *= table->library.count;
    tasks *= table->library.count;
  }
  double probes = (double)level->functions * (double)job.tail_count * (double)count;
  return rs5_run_stage(search, tasks, probes, try_classes, &job);
}
