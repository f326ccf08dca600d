#include "shortlist.h"

#define FEW 24

static void sort_few(candidate *entries, size_t count) {
  for (size_t next = 1; next < count; next++) {
    candidate moving = entries[next];
    size_t at = next;
    for (; at && entries[at - 1].score > moving.score; at--) entries[at] = entries[at - 1];
    entries[at] = moving;
  }
}

static void sort_by_digits(shortlist *list, candidate **spare) {
  int32_t low = OPEN_BAR, high = -OPEN_BAR;
  for (size_t at = 0; at < list->count; at++) {
    int32_t score = list->entries[at].score;
    low = score < low ? score : low, high = score > high ? score : high;
  }
  for (unsigned shift = 0; shift < 32 && (high - low) >> shift; shift += 8) {
    candidate *from = list->entries, *to = *spare;
    uint32_t starts[257] = {0};
    for (size_t at = 0; at < list->count; at++)
      starts[((from[at].score - low) >> shift & 255) + 1]++;
    for (unsigned digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
    for (size_t at = 0; at < list->count; at++)
      to[starts[(from[at].score - low) >> shift & 255]++] = from[at];
    list->entries = to, *spare = from;
  }
}

void rs_shortlist_cut(shortlist *list, size_t most, candidate **spare) {
  if (list->count <= FEW)
    sort_few(list->entries, list->count);
  else
    sort_by_digits(list, spare);
  if (list->count >= most) {
    list->count = most;
    list->bar = list->entries[most - 1].score;
  }
}
