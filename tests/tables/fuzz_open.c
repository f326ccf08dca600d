/* Opens a mangled table file and searches in it. Any status will do; a crash will not.
 *
 * With clang -fsanitize=fuzzer -DWITH_LIBFUZZER, libFuzzer supplies the files. Otherwise
 * `fuzz_open FILE ROUNDS` mangles that file in a fixed sequence of ways. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "four/search/partial.h"
#include "four/search/search.h"
#include "table/checksum.h"

static unsigned opened_count;

static void exercise(rs_table *table) {
  static const rs_perm targets[] = {RS_IDENTITY, 0xFEDCBA9876542301, 0xBEDCFA9836547210,
                                    0x21748FE3DA09B65C};
  rs_table_check_known(table);
  for (size_t i = 0; i < sizeof targets / sizeof *targets; i++) {
    rs_control control = {.deadline = rs_now() + 0.002, .probe_budget = 2000, .threads = 1};
    rs_found found;
    rs_search(table, targets + i, 1, RS_UNBOUNDED, &control, &found);
  }
  rs_control control = {.deadline = rs_now() + 0.002, .threads = 1};
  rs_perm functions[4];
  rs_match(table, &(rs_pattern){0xFF, 0x21}, 1, table->header->exact_depth, &control,
           &(rs_matches){functions, 0, 4});
}

/* Gives a file of format 2 the checksums that it would need, and room for any floors. Otherwise the
 * checks would refuse every change before it could do harm. */
static void make_credible(int file, size_t size) {
  static rs_header header;
  if (pread(file, &header, sizeof header, 0) != sizeof header || header.version != 2) return;
  if (header.floors_offset && header.sums_offset < size) {
    header.sums_offset += RS_COSETS + 64 - RS_COSETS % 64;
    header.file_bytes = header.sums_offset + rs_chunk_count(&header) * sizeof(uint64_t);
    if (ftruncate(file, (off_t)(size = header.file_bytes))) abort();
  }
  uint8_t *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  uint64_t end = header.sums_offset, chunks = rs_chunk_count(&header);
  if (end >= RS_HEADER_BYTES && end % 8 == 0 && end < size && chunks <= (size - end) / 8) {
    uint64_t *sums = (uint64_t *)(bytes + end);
    for (uint64_t i = 0, at = RS_HEADER_BYTES; i < chunks; i++, at += RS_CHUNK_BYTES)
      sums[i] = rs_checksum(bytes + at, RS_MIN(end - at, RS_CHUNK_BYTES), i);
    header.body_checksum = rs_checksum(sums, chunks * sizeof *sums, 0);
  }
  header.header_checksum = rs_header_checksum(&header);
  memcpy(bytes, &header, sizeof header);
  munmap(bytes, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  int file = memfd_create("table", 0);
  if (write(file, data, size) != (ssize_t)size) abort();
  make_credible(file, size);
  rs_table table = {0};
  rs_isa isa = 0;
  while (!rs_can_run(isa)) isa++;
  rs_control control = {.deadline = rs_now() + 1000, .threads = 1};
  if (rs_file_open(file, false, &table.file) == RS_OK) {
    if (rs_table_init(&table, isa, &control) == RS_OK) {
      opened_count++;
      exercise(&table);
    }
    rs_file_close(table.file);
  }
  close(file);
  return 0;
}

#ifndef WITH_LIBFUZZER
#define LONGEST_FILE (1 << 20)

static uint64_t draw(uint64_t below) {
  static uint64_t state;
  return (rs_hash(++state) >> 20) % below;
}

/* Aims at the fields that bound the reads, as blind changes would seldom hit them. */
static void mangle(uint8_t *data, size_t size) {
  const size_t regions[][2] = {{0, offsetof(rs_header, levels)},
                               {offsetof(rs_header, model), offsetof(rs_model, symmetries)},
                               {offsetof(rs_header, levels), 6 * sizeof(rs_level)},
                               {0, sizeof(rs_header)},
                               {RS_HEADER_BYTES, size - RS_HEADER_BYTES}};
  const size_t *region = regions[draw(5)];
  uint8_t *place = data + region[0] + draw(region[1] / 8) * 8;
  uint64_t old;
  memcpy(&old, place, sizeof old);
  const uint64_t values[] = {
      0,    UINT64_MAX, UINT32_MAX, old + 1,          old + 64,
      size, old - 1,    draw(300),  rs_hash(old + 1), old ^ 1ull << draw(64)};
  memcpy(place, &values[draw(sizeof values / sizeof *values)], sizeof old);
}

int main(int argc, char **argv) {
  static _Alignas(rs_header) uint8_t original[LONGEST_FILE], changed[LONGEST_FILE];
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file) return 2;
  size_t size = fread(original, 1, sizeof original, file);
  fclose(file);
  for (int round = atoi(argv[2]); round > 0; round--) {
    memcpy(changed, original, size);
    /* Floors are large, and slow to give checksums. */
    if (!draw(150)) ((rs_header *)changed)->floors_offset = RS_HEADER_BYTES;
    for (uint64_t changes = 1 + draw(4); changes; changes--) mangle(changed, size);
    LLVMFuzzerTestOneInput(changed, draw(20) ? size : draw(size));
  }
  printf("%u\n", opened_count);
  return 0;
}
#endif
