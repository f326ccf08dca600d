/* Puts a window to the tables as a question, and reads the answer as checked ops. */
#pragma once

#include "oracle.h"

#define RS_SLOTS 4
#define RS_WIDEST_MEMBER 56 /* wires of an op in a window, so that its cost fits a word */

/* Classical ops on four wires, and on any others that hold all of them. */
typedef struct {
  const rs_op *ops;
  size_t count;
} rs_window;

/* A window as the tables see it. */
typedef struct {
  uint32_t slots[RS_SLOTS], slot_count;
  /* Further controls. They belong to every gate, or else act as one with the wire in a slot. */
  uint32_t unseen[RS_WIDEST_MEMBER], unseen_count;
  uint8_t unseen_with; /* that slot's bit, or 0 */
} rs_view;

/* The objective, then a second measure that breaks ties. */
typedef struct {
  int64_t first, second;
} rs_saving;

/* `answer` can stand for the first `length` ops of a window; 0 if nothing can. */
typedef struct {
  size_t length;
  rs_saving saving;
  rs_view view;
  rs_answer answer;
} rs_rewrite;

typedef struct {
  int bound; /* on the objective; it holds only for a window on at most four wires */
  bool gave_up;
} rs_outcome;

static inline bool rs_saves_more(rs_saving a, rs_saving b) {
  return a.first != b.first ? a.first > b.first : a.second > b.second;
}

/* `count` if it is not there. */
static inline uint32_t rs_place_of(uint32_t wire, const uint32_t *wires, uint32_t count) {
  uint32_t place = 0;
  while (place < count && wires[place] != wire) place++;
  return place;
}

int64_t rs_objective_of(const rs_peephole *run, rs_window window);

/* Something cheaper for the whole window. It may also use the wires below `spare`. */
rs_outcome rs_search_window(rs_peephole *run, rs_window window, uint32_t spare, rs_effort effort,
                            rs_rewrite *best);

/* Something cheaper for the window or, where that is too hard, for its beginning. */
void rs_improve_window(rs_peephole *run, rs_window window, rs_rewrite *best);

/* Other gates at no greater cost, for the window or its beginning. */
void rs_exchange_window(rs_peephole *run, rs_window window, rs_rewrite *other);

/* Appends the rewrite of the whole window, checked on every input; or else the window. */
void rs_append_rewritten(rs_peephole *run, rs_window window, const rs_rewrite *rewrite);
