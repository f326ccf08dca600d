/* Builds a table of five wires and searches in it with NEON, for tests/engine/test_five_wires.py.
 *
 * Arguments: the file to write, the depth, the listed depth, and the words of each rung.
 * In: patterns, of 64 bytes each. Out: the kernel's name, and the size of each, or -1 above 6. */
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "five/build.h"

int main(int argc, char **argv) {
  static rs_header header;
  static rs5_table table;
  rs_control control = {.deadline = INFINITY, .probe_budget = UINT64_MAX, .threads = 1};
  rs5_plan plan = {.most_controls = 4, .memory_bytes = UINT64_C(1) << 40, .top_rung_bits = 2};
  plan.depth = (unsigned)atoi(argv[2]);
  plan.listed_depth = (unsigned)atoi(argv[3]);
  for (int i = 4; i < argc; i++) plan.rung_words[i - 4] = (uint64_t)atoi(argv[i]);
  int file = open(argv[1], O_RDWR | O_CREAT | O_EXCL, 0600);
  if (rs5_build(&plan, RS_NEON, &control, file, &header) ||
      rs_file_open(file, false, &table.file) || rs5_table_init(&table, RS_NEON, &control))
    return 1;
  puts(table.kernel_name);
  for (rs5_pattern pattern; fread(&pattern, sizeof pattern, 1, stdin);) {
    rs5_found found;
    if (rs5_search(&table, &(rs5_request){&pattern, 1, 0, 6, 1}, &control, &found)) return 1;
    printf("%d\n", found.size);
  }
  rs_file_close(table.file);
  return 0;
}
