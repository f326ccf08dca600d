/* Runs every batch operation of one kernel on the input, for tests/engine/test_kernels.py.
 *
 * In: the count of symmetries and then each; outer; inner; the count of functions and then each.
 * Out: one line of numbers for each operation. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "four/kernels/kernel.h"

#define BLOCKS 7 /* so few that false hits are common */
#define RUNG_WORDS 23
#define ZONES UINT64_C(0xF0C8A082501E0A28)

static uint64_t read_number(void) {
  uint64_t number;
  if (scanf("%" SCNu64, &number) != 1) exit(2);
  return number;
}

static rs_perm *read_list(size_t *count) {
  *count = read_number();
  rs_perm *list = malloc(*count * sizeof *list);
  for (size_t i = 0; i < *count; i++) list[i] = read_number();
  return list;
}

static void print_list(const uint64_t *list, size_t count) {
  for (size_t i = 0; i < count; i++) printf("%" PRIu64 " ", list[i]);
  puts("");
}

int main(int argc, char **argv) {
  const rs_kernel *kernel = NULL;
  for (rs_isa isa = 0; isa < RS_ISA_COUNT; isa++) {
    if (!rs_can_run(isa)) continue;
    const rs_kernel *usable = rs_kernel_for(&(rs_model){0}, isa);
    if (argc == 1) puts(usable->name);
    if (argc > 1 && !strcmp(usable->name, argv[1])) kernel = usable;
  }
  if (!kernel) return argc > 1;

  size_t count;
  rs_symmetries symmetries;
  rs_perm *renamings = read_list(&count);
  rs_symmetries_init(&symmetries, renamings, (unsigned)count);
  rs_perm outer = read_number(), inner = read_number();
  rs_perm *in = read_list(&count), *out = malloc(count * sizeof *out);

  kernel->compose(outer, in, inner, count, out);
  print_list(out, count);
  kernel->invert(in, count, out);
  print_list(out, count);
  print_list(out, kernel->select(&symmetries, in, count, 0, UINT64_C(1) << 32, out));
  print_list(out, kernel->select(&symmetries, in, count, 1u << 30, 1u << 31, out));
  kernel->canonicalize(&symmetries, in, count, out);
  print_list(out, count);
  printf("%" PRIu64 "\n", kernel->count_members(&symmetries, out, count));

  printf("%d %d\n", kernel->any_match(in, count, 0xFFFF0, in[count - 1] & 0xFFFF0),
         kernel->any_match(in, count, 0xFF, 0));
  for (int with_coarse = 0; with_coarse < 2; with_coarse++) {
    rs_block blocks[BLOCKS] = {0};
    uint64_t coarse[BLOCKS] = {0};
    rs_filter filter = {blocks, BLOCKS, with_coarse ? coarse : NULL, with_coarse ? BLOCKS : 0};
    uint16_t positions[RS_BATCH];
    kernel->add_to_filter(filter, out, count / 2);
    size_t passed = kernel->screen(&symmetries, filter, in, count, positions);
    for (size_t i = 0; i < passed; i++) printf("%u ", positions[i]);
    puts("");
    print_list(coarse, BLOCKS);
  }
  for (unsigned bits = 2; bits <= RS_MOST_RUNG_BITS; bits++) {
    uint64_t words[RUNG_WORDS] = {0}, places[RS_BATCH];
    uint16_t positions[RS_BATCH];
    rs_zones zones = bits > 3 ? ZONES : RS_NO_ZONES;
    size_t spots = kernel->find_spots(RUNG_WORDS, zones, in, count / 2, bits % 2 == 0, out);
    for (size_t i = 0; i < spots; i++)
      words[out[i] >> 32] |= RS_RUNG_BITS(UINT64_C(1), out[i], bits);
    print_list(words, RUNG_WORDS);
    size_t passed = kernel->screen_rung((rs_rung){words, RUNG_WORDS, bits}, zones, in, count,
                                        positions, places);
    for (size_t i = 0; i < passed; i++) printf("%u ", positions[i]);
    puts("");
    print_list(places, count);
  }
  print_list(out, kernel->compose_simple(outer, in, inner, count, 27, count, out));
  print_list(out, kernel->compose_simple(RS_IDENTITY, in, RS_IDENTITY, count, 2, count / 8, out));
  printf("%zu\n", kernel->find_simplest(in, inner, count));
  printf("%zu\n", kernel->find_simplest(in, RS_IDENTITY, count));
  kernel->count_both_ways(in, count, out);
  print_list(out, count);
  kernel->number_cosets(in, count, out);
  print_list(out, count);
  print_list(in, kernel->keep_part(in, count, 1, 4));
  free(renamings);
  free(in);
  free(out);
  return 0;
}
