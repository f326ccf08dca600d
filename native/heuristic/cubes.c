#include "cubes.h"

#include <stdlib.h>
#include <string.h>

#define ARRAYS 5
#define BLOCK 32 /* entries scanned without a branch, so that the loop is vectorised */

bool rs_cubes_open(cube_list *list, size_t room, const uint32_t *prices, uint32_t not_price) {
  size_t stride = room + 1 + BLOCK;
  uint16_t *all = calloc(ARRAYS * stride, sizeof *all);
  *list = (cube_list){.literals = all, .room = room, .prices = prices, .not_price = not_price};
  if (!all) return false;
  list->negated = all + stride, list->outputs = all + 2 * stride;
  list->earlier = all + 3 * stride, list->later = all + 4 * stride;
  return true;
}

void rs_cubes_close(cube_list *list) { free(list->literals); }

static void move_entries(const cube_list *from, size_t source, cube_list *to, size_t place) {
  size_t bytes = (from->count + 1 - source) * sizeof(uint16_t);
  memmove(to->literals + place, from->literals + source, bytes);
  memmove(to->negated + place, from->negated + source, bytes);
  memmove(to->outputs + place, from->outputs + source, bytes);
  memmove(to->earlier + place, from->earlier + source, bytes);
  memmove(to->later + place, from->later + source, bytes);
}

void rs_cubes_copy(const cube_list *from, cube_list *to) {
  move_entries(from, 0, to, 0);
  to->count = from->count, to->cost = from->cost;
}

static inline uint16_t count_short_bits(uint16_t bits) {
  bits = (uint16_t)(bits - (bits >> 1 & 0x5555));
  bits = (uint16_t)((bits & 0x3333) + (bits >> 2 & 0x3333));
  bits = (uint16_t)(bits + (bits >> 4)) & 0x0F0F;
  return (uint16_t)(bits + (bits >> 8)) & 31;
}

/* An input costs two NOTs if the cube wants it unlike both its neighbours, and otherwise none. */
static inline uint16_t misfits(cube own, uint16_t earlier, uint16_t later) {
  return count_short_bits(own.literals & (own.negated ^ earlier) & (own.negated ^ later));
}

int64_t rs_cubes_detour(const cube_list *list, size_t at) {
  return 2 * (int64_t)list->not_price *
         misfits(cube_at(list, at), list->earlier[at], list->later[at + 1]);
}

static int64_t cost_at(const cube_list *list, size_t at) {
  return list->prices[count_short_bits(list->literals[at])] + rs_cubes_detour(list, at);
}

/* Brings the gaps up to date, after a change to the cubes from `first` to before `last`. */
static void mend_gaps(cube_list *list, size_t first, size_t last) {
  for (size_t at = first; at < list->count; at++) {
    uint16_t earlier = (list->earlier[at] & ~list->literals[at]) | list->negated[at];
    if (at >= last && earlier == list->earlier[at + 1]) break;
    list->earlier[at + 1] = earlier;
  }
  for (size_t at = last; at--;) {
    uint16_t later = (list->later[at + 1] & ~list->literals[at]) | list->negated[at];
    if (at < first && later == list->later[at]) break;
    list->later[at] = later;
  }
}

void rs_cubes_insert(cube_list *list, size_t gap, cube added) {
  move_entries(list, gap, list, gap + 1);
  list->count++;
  list->literals[gap] = added.literals, list->negated[gap] = added.negated;
  list->outputs[gap] = added.output;
  mend_gaps(list, gap, gap + 1);
  list->cost += cost_at(list, gap);
}

void rs_cubes_remove(cube_list *list, size_t at) {
  list->cost -= cost_at(list, at);
  uint16_t earlier = list->earlier[at];
  move_entries(list, at + 1, list, at);
  list->count--;
  list->earlier[at] = earlier;
  mend_gaps(list, at, at);
}

size_t rs_cubes_best_gap(const cube_list *list, cube added, size_t start) {
  size_t best = 0, gaps = list->count + 1;
  int16_t least = INT16_MAX;
  for (size_t seen = 0, first = start; seen < gaps && least >= BLOCK;) {
    int16_t size = (int16_t)(gaps - first < BLOCK ? gaps - first : BLOCK), lowest = INT16_MAX;
    const uint16_t *earlier = list->earlier + first, *later = list->later + first;
    for (int16_t at = 0; at < BLOCK; at++) {
      int16_t key = (int16_t)(misfits(added, earlier[at], later[at]) * BLOCK + at);
      key = (int16_t)(key | (at < size ? 0 : INT16_MAX));
      lowest = key < lowest ? key : lowest;
    }
    if (lowest / BLOCK < least / BLOCK) least = lowest, best = first + (size_t)lowest % BLOCK;
    seen += (size_t)size, first = first + BLOCK < gaps ? first + BLOCK : 0;
  }
  return best;
}

static inline uint16_t excess(const cube_list *list, size_t at, cube own, uint16_t second,
                              uint16_t third) {
  uint16_t left = (list->literals[at] ^ own.literals) | (list->negated[at] ^ own.negated);
  left &= (uint16_t)(left - 1);
  left &= (uint16_t)(left - second);
  left &= (uint16_t)(left - third);
  return left | (list->outputs[at] ^ own.output);
}

size_t rs_cubes_near(const cube_list *list, cube own, unsigned distance, size_t start,
                     const size_t *excluded, size_t excluded_count) {
  uint16_t second = distance > 1, third = distance > 2;
  for (size_t seen = 0, first = start; seen < list->count;) {
    size_t size = list->count - first < BLOCK ? list->count - first : BLOCK;
    uint16_t excesses[BLOCK], any = 0;
    for (size_t at = 0; at < BLOCK; at++) {
      excesses[at] = excess(list, first + at, own, second, third);
      any |= (uint16_t)(excesses[at] ? 0 : UINT16_MAX);
    }
    for (size_t at = 0; any && at < size; at++) {
      if (excesses[at]) continue;
      bool is_excluded = false;
      for (size_t other = 0; other < excluded_count; other++)
        is_excluded |= excluded[other] == first + at;
      if (!is_excluded) return first + at;
    }
    seen += size, first = first + BLOCK < list->count ? first + BLOCK : 0;
  }
  return NO_CUBE;
}

static void reverse(uint16_t *entries, size_t first, size_t last) {
  for (; first + 1 < last; first++) {
    uint16_t entry = entries[first];
    entries[first] = entries[--last], entries[last] = entry;
  }
}

/* The NOTs that a reversal adds, on those inputs that the reversed cubes use. */
static int64_t reversal_cost(const cube_list *list, size_t first, size_t last, uint16_t used) {
  uint16_t before = list->earlier[first], head = list->later[first];
  uint16_t tail = list->earlier[last], after = list->later[last];
  int change = count_short_bits(used & (before ^ tail)) + count_short_bits(used & (head ^ after)) -
               count_short_bits(used & (before ^ head)) - count_short_bits(used & (tail ^ after));
  return change * (int64_t)list->not_price;
}

void rs_cubes_try_reversal(cube_list *list, size_t first, size_t last, int64_t allowance) {
  /* Taking every input as used can only lower the cost. */
  if (reversal_cost(list, first, last, UINT16_MAX) > allowance) return;
  uint16_t used = 0;
  for (size_t at = first; at < last; at++) used |= list->literals[at];
  int64_t change = reversal_cost(list, first, last, used);
  if (change > allowance) return;
  reverse(list->literals, first, last), reverse(list->negated, first, last);
  reverse(list->outputs, first, last);
  mend_gaps(list, first, last);
  list->cost += change;
}
