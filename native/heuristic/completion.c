/* Matches the rows of a partial table with values. */
#include <string.h>

#include "rest.h"

#define NOBODY UINT16_MAX

typedef struct {
  unsigned rows;
  const uint16_t *values, *cares;
  uint16_t value_of[MOST_ROWS], row_of[MOST_ROWS];
} matching;

static unsigned free_bits(const matching *self, unsigned row) {
  return (self->rows - 1) & ~self->cares[row];
}

static unsigned nearest_value(const matching *self, unsigned row) {
  return (self->values[row] & self->cares[row]) | (row & ~self->cares[row]);
}

static bool fits(const matching *self, unsigned row, unsigned value) {
  return !((value ^ self->values[row]) & self->cares[row]);
}

static void pair(matching *self, unsigned row, unsigned value) {
  self->value_of[row] = (uint16_t)value;
  self->row_of[value] = (uint16_t)row;
}

/* Gives each row that has none a value that is so many free bits from its nearest. */
static void match_at(matching *self, unsigned distance, bool free_rows) {
  for (unsigned row = 0; row < self->rows; row++) {
    if (free_rows != !self->cares[row]) continue;
    unsigned free = free_bits(self, row), nearest = nearest_value(self, row);
    for (unsigned change = free; self->value_of[row] == NOBODY; change = (change - 1) & free) {
      if (self->row_of[nearest ^ change] == NOBODY && count_bits(change) == distance)
        pair(self, row, nearest ^ change);
      if (!change) break;
    }
  }
}

/* Finds a value for `first`, by a shortest chain of rows that give up theirs. */
static bool make_room(matching *self, unsigned first) {
  uint16_t queue[MOST_ROWS] = {(uint16_t)first}, wanted_by[MOST_ROWS];
  memset(wanted_by, 0xFF, sizeof wanted_by);
  for (unsigned next = 0, queued = 1; next < queued; next++) {
    unsigned row = queue[next], free = free_bits(self, row), change = 0;
    do {
      unsigned value = nearest_value(self, row) ^ change;
      change = (change - free) & free;
      if (wanted_by[value] != NOBODY) continue;
      wanted_by[value] = (uint16_t)row;
      if (self->row_of[value] != NOBODY) {
        queue[queued++] = self->row_of[value];
        continue;
      }
      while (value != NOBODY) {
        unsigned given_up = self->value_of[wanted_by[value]];
        pair(self, wanted_by[value], value);
        value = given_up;
      }
      return true;
    } while (change);
  }
  return false;
}

static bool is_odd(const matching *self) {
  bool seen[MOST_ROWS] = {0}, odd = false;
  for (unsigned start = 0; start < self->rows; start++) {
    if (seen[start]) continue;
    for (unsigned row = self->value_of[start]; row != start; row = self->value_of[row]) {
      seen[row] = true;
      odd = !odd;
    }
  }
  return odd;
}

/* Exchanges the values of the two rows that lose least by it, if any two can. */
static void change_parity(matching *self) {
  int least = INT32_MAX;
  unsigned first = 0, second = 0;
  for (unsigned a = 0; a < self->rows; a++)
    for (unsigned b = 0; b < a; b++) {
      unsigned of_a = self->value_of[a], of_b = self->value_of[b];
      if (!fits(self, a, of_b) || !fits(self, b, of_a)) continue;
      int loss = (int)(count_bits(a ^ of_b) + count_bits(b ^ of_a)) -
                 (int)(count_bits(a ^ of_a) + count_bits(b ^ of_b));
      if (loss < least) least = loss, first = a, second = b;
    }
  unsigned of_first = self->value_of[first];
  pair(self, first, self->value_of[second]);
  pair(self, second, of_first);
}

bool rs_rest_complete(uint16_t *rest, unsigned wires, bool wants_even) {
  unsigned rows = 1u << wires;
  matching self = {.rows = rows, .values = rest, .cares = rest + rows};
  memset(self.value_of, 0xFF, sizeof self.value_of);
  memset(self.row_of, 0xFF, sizeof self.row_of);
  /* Rows that are wholly free take whatever the others leave. */
  for (int free_rows = 0; free_rows < 2; free_rows++) {
    for (unsigned distance = 0; distance <= wires; distance++) match_at(&self, distance, free_rows);
    for (unsigned row = 0; row < rows; row++)
      if (self.cares[row] && self.value_of[row] == NOBODY && !make_room(&self, row)) return false;
  }
  if (wants_even && is_odd(&self)) change_parity(&self);
  memcpy(rest, self.value_of, rows * sizeof *rest);
  return true;
}
