#include "truth_tables.h"

#include <stdlib.h>

#define FAN 16

/* The rows of each digit of the sort. Each set is spread evenly over every wire's two values, so
 * that the tree can tell truth tables apart even if a goal leaves half of the rows free. */
static const uint32_t DIGIT_ROWS[4] = {0x24184281, 0x18248142, 0x42812418, 0x81421824};

static inline uint8_t digit_of(uint32_t truth_table, uint32_t rows) {
  uint32_t bits = truth_table & rows;
  bits |= bits >> 16;
  return (uint8_t)(bits | bits >> 8);
}

static void sort_by_digit(const uint32_t *in, size_t count, uint32_t rows, uint32_t *out) {
  size_t starts[257] = {0};
  for (size_t i = 0; i < count; i++) starts[digit_of(in[i], rows) + 1]++;
  for (unsigned digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
  for (size_t i = 0; i < count; i++) out[starts[digit_of(in[i], rows)]++] = in[i];
}

static rs_status sort_and_drop_repeats(rs5_truth_table_set *set, rs_control *control) {
  uint32_t *spare = malloc(set->count * sizeof *spare), *truth_tables = set->truth_tables;
  rs_status status = spare ? RS_OK : RS_NO_MEMORY;
  for (unsigned digit = 0; digit < 4 && !status; digit++) {
    bool is_back = digit % 2;
    sort_by_digit(is_back ? spare : truth_tables, set->count, DIGIT_ROWS[digit],
                  is_back ? truth_tables : spare);
    status = rs_check(control, 0);
  }
  free(spare);
  size_t kept = 1;
  for (size_t i = 1; i < set->count; i++) {
    truth_tables[kept] = truth_tables[i];
    kept += truth_tables[i] != truth_tables[kept - 1];
  }
  set->count = kept;
  return status;
}

/* Every layer has room for this, which repeats its last entry up to a whole node. */
static size_t pad(uint32_t *layer, size_t count) {
  for (; count % FAN; count++) layer[count] = layer[count - 1];
  return count;
}

static rs_status grow_tree(rs5_truth_table_set *set) {
  set->all_ones[0] = set->any_ones[0] = set->truth_tables;
  set->layers = 1;
  for (size_t count = pad(set->truth_tables, set->count); count > FAN;) {
    const uint32_t *all_below = set->all_ones[set->layers - 1];
    const uint32_t *any_below = set->any_ones[set->layers - 1];
    count /= FAN;
    uint32_t *all = malloc(2 * (count + FAN) * sizeof *all);
    if (!all) return RS_NO_MEMORY;
    uint32_t *any = all + count + FAN;
    set->all_ones[set->layers] = all;
    set->any_ones[set->layers++] = any;
    for (size_t node = 0; node < count; node++) {
      all[node] = UINT32_MAX;
      any[node] = 0;
      for (size_t i = node * FAN; i < (node + 1) * FAN; i++) {
        all[node] &= all_below[i];
        any[node] |= any_below[i];
      }
    }
    pad(all, count);
    count = pad(any, count);
  }
  return RS_OK;
}

rs_status rs5_truth_tables_of_wires(unsigned wires, rs5_truth_table_set *set) {
  if (!(set->truth_tables = malloc(FAN * sizeof(uint32_t)))) return RS_NO_MEMORY;
  for (unsigned wire = 0; wire < RS5_WIRES; wire++)
    if (wires >> wire & 1) set->truth_tables[set->count++] = RS5_WIRE_TRUTH_TABLES[wire];
  return grow_tree(set);
}

rs_status rs5_truth_tables_after(const rs5_truth_table_set *fewer, const rs5_library *library,
                                 rs_control *control, rs5_truth_table_set *set) {
  uint32_t *truth_tables =
      malloc((fewer->count * (library->count + 1) + FAN) * sizeof *truth_tables);
  if (!(set->truth_tables = truth_tables)) return RS_NO_MEMORY;
  size_t count = 0;
  for (size_t i = 0; i < fewer->count; i++) {
    uint32_t truth_table = truth_tables[count++] = fewer->truth_tables[i];
    /* A gate in front of the circuit exchanges the rows of its truth table. */
    for (unsigned g = 0; g < library->count; g++) {
      truth_tables[count] =
          rs5_exchange_rows(truth_table, library->low_rows[g], library->gates[g].target);
      count += truth_tables[count] != truth_table;
    }
  }
  set->count = count;
  rs_status status = sort_and_drop_repeats(set, control);
  return status ? status : grow_tree(set);
}

void rs5_truth_tables_free(rs5_truth_table_set *set) {
  free(set->truth_tables);
  for (unsigned layer = 1; layer < set->layers; layer++) free(set->all_ones[layer]);
}

static bool fits_below(const rs5_truth_table_set *set, unsigned layer, size_t first, uint32_t ones,
                       uint32_t zeros, uint64_t *probes) {
  static const uint32_t BITS[FAN] = {1,   2,   4,    8,    16,   32,   64,    128,
                                     256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  const uint32_t *all = set->all_ones[layer] + first, *any = set->any_ones[layer] + first;
  uint32_t hopeful = 0;
  /* Unrolled, the loop would not be vectorised. */
#pragma GCC unroll 1
  for (unsigned i = 0; i < FAN; i++)
    hopeful |= BITS[i] & -(uint32_t)!((all[i] & zeros) | (ones & ~any[i]));
  ++*probes;
  if (!layer) return hopeful;
  /* A repeated entry has nothing below it. */
  size_t entries = ((set->count - 1) >> 4 * layer) + 1;
  for (; hopeful; hopeful &= hopeful - 1) {
    size_t entry = first + (size_t)__builtin_ctz(hopeful);
    if (entry < entries && fits_below(set, layer - 1, entry * FAN, ones, zeros, probes))
      return true;
  }
  return false;
}

bool rs5_truth_tables_fit(const rs5_truth_table_set *set, uint32_t ones, uint32_t zeros,
                          uint64_t *probes) {
  return fits_below(set, set->layers - 1, 0, ones, zeros, probes);
}
