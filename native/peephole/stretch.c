#include "stretch.h"

#include <string.h>

#define MAX_PASSED 24  /* gates that one window may leave out although they depend on it */
#define MAX_PARTNERS 4 /* commuting gates tried with a first gate */
#define WORDS (RS_STRETCH / 64)
#define EACH_WORD for (unsigned word = 0; word < WORDS; word++)

/* The wires of a window: those of its first gate, and some others. The first gate's `shared` wires
 * hold all its gates, and so do not count towards the four. */
typedef struct {
  uint64_t shared;
  uint32_t others[RS_SLOTS - 1], other_count; /* ascending */
} frame;

typedef struct {
  rs_stretch *stretch;
  unsigned first;
  const rs_op *op;
  uint64_t holds; /* the first gate's */
  frame frames[RS_MAX_FRAMES];
  unsigned frame_count;
} finder;

static bool may_be_member(const rs_op *op) {
  return rs_is_classical(op) && op->size <= RS_WIDEST_MEMBER;
}

static inline void join(rs_op_set *restrict into, const rs_op_set *restrict more) {
  EACH_WORD into->words[word] |= more->words[word];
}

void rs_link_stretch(rs_stretch *stretch, unsigned first) {
  rs_op_set quantum = {{0}}; /* the followers of the next op that is not classical */
  memset(stretch->of_size, 0, sizeof stretch->of_size);
  stretch->stamp++;
  for (unsigned at = stretch->count; at-- > first;) {
    const rs_op *op = &stretch->ops[at];
    const uint32_t *operands = rs_operands(op);
    rs_op_set clashes = {{0}}, followers = {{0}};
    for (uint32_t i = 0; i < op->size; i++) {
      rs_wire_uses *uses = &stretch->wires[rs_wire_of(operands[i])];
      if (uses->stamp != stretch->stamp) *uses = (rs_wire_uses){.stamp = stretch->stamp};
      if (operands[i] & RS_WIRE_READ) {
        join(&clashes, &uses->flippers);
        join(&followers, &uses->after_flippers);
      }
      if (operands[i] & RS_WIRE_FLIPPED) {
        join(&clashes, &uses->readers);
        join(&followers, &uses->after_readers);
      }
    }
    rs_toggle(&followers, at);
    if (!rs_is_classical(op)) {
      join(&followers, &quantum);
      quantum = followers;
    }
    for (uint32_t i = 0; i < op->size; i++) {
      rs_wire_uses *uses = &stretch->wires[rs_wire_of(operands[i])];
      if (operands[i] & RS_WIRE_READ) {
        rs_toggle(&uses->readers, at);
        join(&uses->after_readers, &followers);
      }
      if (operands[i] & RS_WIRE_FLIPPED) {
        rs_toggle(&uses->flippers, at);
        join(&uses->after_flippers, &followers);
      }
      if (rs_holds(operands[i])) rs_toggle(&uses->holders, at);
    }
    if (may_be_member(op)) rs_toggle(&stretch->of_size[op->size], at);
    stretch->clashes[at] = clashes;
    stretch->followers[at] = followers;
  }
}

/* The earliest member that is not before `from`, or RS_STRETCH. None may be earlier. */
static inline unsigned earliest(const rs_op_set *set, unsigned from) {
  for (unsigned word = from / 64; word < WORDS; word++)
    if (set->words[word]) return 64 * word + (unsigned)__builtin_ctzll(set->words[word]);
  return RS_STRETCH;
}

/* The wires of the first gate that hold this op. */
static uint64_t holds_of(const rs_stretch *stretch, const rs_op *op) {
  uint64_t holds = 0;
  for (uint32_t i = 0; i < op->size; i++) {
    uint32_t operand = rs_operands(op)[i];
    holds |= rs_holds(operand) ? stretch->wires[rs_wire_of(operand)].bit_in_first : 0;
  }
  return holds;
}

/* Adds the frame that also has this op's wires, if they fit and it is new. */
static void widen(finder *job, frame wider, uint64_t holds, unsigned at) {
  const rs_op *op = &job->stretch->ops[at];
  if (job->frame_count == RS_MAX_FRAMES || !may_be_member(op)) return;
  uint64_t held = 0;
  for (uint32_t i = 0; i < op->size; i++) {
    uint32_t operand = rs_operands(op)[i], wire = rs_wire_of(operand);
    uint64_t bit = job->stretch->wires[wire].bit_in_first;
    held |= rs_holds(operand) ? bit : 0;
    if (bit || rs_place_of(wire, wider.others, wider.other_count) < wider.other_count) continue;
    if (wider.other_count == RS_SLOTS - 1) return;
    uint32_t place = wider.other_count++;
    for (; place && wider.others[place - 1] > wire; place--)
      wider.others[place] = wider.others[place - 1];
    wider.others[place] = wire;
  }
  uint32_t wires = job->op->size + wider.other_count;
  wider.shared = wires > RS_SLOTS ? holds & held : 0;
  for (uint64_t left = wider.shared; left; left &= left - 1) wires--;
  if (wires > RS_SLOTS) return;
  for (unsigned i = 0; i < job->frame_count; i++)
    if (!memcmp(&job->frames[i], &wider, sizeof wider)) return;
  job->frames[job->frame_count++] = wider;
}

/* The remaining ops that use no wire outside the frame, and that all its shared wires hold. */
static rs_op_set fitting_ops(const finder *job, const frame *within) {
  static const rs_wire_uses unused;
  const rs_stretch *stretch = job->stretch;
  const rs_wire_uses *inner[RS_SLOTS] = {&unused, &unused, &unused, &unused};
  const rs_op_set *sized = stretch->of_size;
  rs_op_set fitting = stretch->remaining;
  unsigned count = 0;
  for (uint32_t i = 0; i < job->op->size; i++) {
    const rs_wire_uses *uses = &stretch->wires[rs_wire_of(rs_operands(job->op)[i])];
    if (within->shared >> i & 1) {
      EACH_WORD fitting.words[word] &= uses->holders.words[word];
      sized++;
    } else {
      inner[count++] = uses;
    }
  }
  for (uint32_t i = 0; i < within->other_count; i++)
    inner[count++] = &stretch->wires[within->others[i]];
  EACH_WORD {
    uint64_t one = 0, two = 0, three = 0, four = 0; /* ops with at least so many inner wires */
    for (unsigned i = 0; i < RS_SLOTS; i++) {
      uint64_t users = inner[i]->readers.words[word] | inner[i]->flippers.words[word];
      four |= three & users;
      three |= two & users;
      two |= one & users;
      one |= users;
    }
    fitting.words[word] &= (one & sized[1].words[word]) | (two & sized[2].words[word]) |
                           (three & sized[3].words[word]) | (four & sized[4].words[word]);
  }
  return fitting;
}

/* Takes every gate that fits and that follows no gate left out between. */
static void gather(finder *job, frame within, rs_members *members) {
  const rs_stretch *stretch = job->stretch;
  rs_op_set fitting = fitting_ops(job, &within), pending = fitting;
  rs_op_set unseen = stretch->remaining; /* and not stuck behind a gate left out */
  uint64_t holds = job->holds;
  members->count = 0;
  for (unsigned at = job->first, passed = 0;
       at < RS_STRETCH && passed < MAX_PASSED && members->count < RS_MAX_MEMBERS;
       at = earliest(&pending, at)) {
    if (rs_in_set(&fitting, at)) {
      members->places[members->count++] = (uint16_t)at;
      if (holds) holds &= holds_of(stretch, &stretch->ops[at]);
      EACH_WORD pending.words[word] |= stretch->clashes[at].words[word] & unseen.words[word];
      rs_toggle(&pending, at);
    } else {
      passed++;
      EACH_WORD {
        unseen.words[word] &= ~stretch->followers[at].words[word];
        pending.words[word] &= unseen.words[word];
      }
      widen(job, within, holds, at);
    }
  }
}

/* Later gates that use all wires of the first but one in the same way. They commute with it, so no
 * clash would bring them in, yet two such Toffolis can share their work. */
static void add_partners(finder *job) {
  const rs_stretch *stretch = job->stretch;
  if (job->op->size < 3 && job->op->kind == RS_OP_NOT) return;
  rs_op_set all, all_but_one;
  EACH_WORD all.words[word] =
      stretch->remaining.words[word] & ~stretch->followers[job->first].words[word];
  all_but_one = all;
  for (uint32_t i = 0; i < 2 * job->op->size; i++) {
    uint32_t operand = rs_operands(job->op)[i / 2];
    if (!(operand & (i % 2 ? RS_WIRE_FLIPPED : RS_WIRE_READ))) continue;
    const rs_wire_uses *uses = &stretch->wires[rs_wire_of(operand)];
    const rs_op_set *alike = i % 2 ? &uses->flippers : &uses->readers;
    EACH_WORD {
      all_but_one.words[word] = (all_but_one.words[word] & alike->words[word]) | all.words[word];
      all.words[word] &= alike->words[word];
    }
  }
  for (unsigned i = 0, at = 0; i < MAX_PARTNERS; i++) {
    if ((at = earliest(&all_but_one, at)) == RS_STRETCH) return;
    widen(job, job->frames[0], job->holds, at);
    rs_toggle(&all_but_one, at);
  }
}

static bool is_listed(const rs_members *windows, unsigned count, const rs_members *found) {
  for (const rs_members *other = windows; other < windows + count; other++) {
    unsigned same = other->count == found->count ? 1 : 0;
    while (same && same < found->count && other->places[same] == found->places[same]) same++;
    if (same == found->count) return true;
  }
  return false;
}

static void mark_wires(rs_stretch *stretch, const rs_op *op, uint64_t mark) {
  for (uint32_t i = 0; i < op->size; i++)
    stretch->wires[rs_wire_of(rs_operands(op)[i])].bit_in_first = mark << i;
}

unsigned rs_find_windows(rs_stretch *stretch, unsigned first, rs_members windows[RS_MAX_FRAMES]) {
  const rs_op *op = &stretch->ops[first];
  if (!may_be_member(op)) return 0;
  mark_wires(stretch, op, 1);
  finder job;
  job.stretch = stretch;
  job.first = first;
  job.op = op;
  job.holds = holds_of(stretch, op);
  job.frame_count = 0;
  widen(&job, (frame){0}, job.holds, first);
  if (job.frame_count) add_partners(&job);
  unsigned count = 0;
  for (unsigned i = 0; i < job.frame_count; i++) { /* Frames are added on the way. */
    gather(&job, job.frames[i], &windows[count]);
    count += windows[count].count > 1 && !is_listed(windows, count, &windows[count]);
  }
  mark_wires(stretch, op, 0);
  return count;
}

void rs_take_window(rs_stretch *stretch, const rs_members *window, rs_op_list *list) {
  rs_op_set members = {{0}};
  for (unsigned i = 0; i < window->count; i++) {
    rs_toggle(&members, window->places[i]);
    rs_toggle(&stretch->remaining, window->places[i]);
  }
  for (unsigned at = window->places[0]; at < window->places[window->count - 1]; at++) {
    if (!rs_in_set(&stretch->remaining, at)) continue;
    uint64_t precedes = 0;
    EACH_WORD precedes |= stretch->followers[at].words[word] & members.words[word];
    if (!precedes) continue;
    rs_append_op(list, &stretch->ops[at]);
    rs_toggle(&stretch->remaining, at);
  }
}
