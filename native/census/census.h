/* census/ counts functions by size, one coset of the affine group at a time. Others use this
 * header, and the builder walk.h too. docs/census.md gives the method. */
#pragma once

#include "cosets.h"
#include "run/isa.h"
#include "table/file.h"

#define RS_CENSUS_SIZES 16  /* from 0 to 15 */
#define RS_CENSUS_DEEPEST 9 /* of a table */
#define RS_FIRST_REACH 11
#define RS_LONGEST_HEAD 4
#define RS_PULLED_AT_ONCE 16 /* so many items follow the last list, unused */

/* A list for each coset. Each has one more start than there are cosets. */
typedef struct {
  uint64_t starts_offset, items_offset, item_count;
} rs_stored_lists;

typedef struct {
  const uint32_t *starts, *items;
  uint32_t item_count;
} rs_coset_lists;

/* The header's `engine_bytes`. */
typedef struct {
  uint32_t wires, cosets, representative_count;
  uint32_t heads_up_to[RS_LONGEST_HEAD + 1];
  uint64_t
      numbering; /* a checksum of the keys and the representatives, which no table depth changes */
  uint64_t keys_offset, links_offset, representatives_offset, heads_offset;
  rs_stored_lists symmetric, ends[RS_CENSUS_DEEPEST + 1];
} rs_census_layout;

/* A coset that is counted. It stands for its renamings, and perhaps for as many inverses. */
typedef struct {
  uint32_t coset : 24, renamings : 5, with_inverses : 1;
} rs_representative;

/* A function of few gates: one of a gate fewer, with a gate before it. */
typedef struct {
  uint32_t gate : 5, parent : 27;
} rs_head;

typedef struct rs_coset_walk rs_coset_walk;
typedef void rs_pulling(rs_coset_walk *walk, const rs_link *links, unsigned count);
/* Between bitmaps of members. Returns how many the second holds. */
typedef uint32_t rs_spreading(const uint32_t *from, uint32_t *to);

typedef struct {
  rs_file *file;
  const char *kernel_name;
  rs_census_layout layout;
  rs_census_group group;
  unsigned depth;
  rs_pulling *pull;
  rs_spreading *spread;
  const rs_outputs *keys;
  const rs_link *links; /* for each coset, one for each gate */
  const rs_representative *representatives;
  const rs_head *heads; /* in order of size */
  /* By size, the members that no NOT or CNOT at the end reaches from a smaller member. */
  rs_coset_lists ends[RS_CENSUS_DEEPEST + 1];
  /* Members that a symmetry fixes, each below its weight in Burnside's sum. */
  rs_coset_lists symmetric;
} rs_census_table;

rs_status rs_census_table_init(rs_census_table *table, rs_isa isa, rs_control *control);

/* known.c. Call it before the first count. */
rs_status rs_census_check_known(const rs_census_table *table);

typedef struct {
  /* Given: representatives `first`, `first + stride` and so on are counted, up to this size. */
  uint32_t first, stride, greatest_size;
  /* Given: the members of this size and above are listed, as far as there is room. */
  uint32_t listed_from;
  uint64_t room;
  rs_perm *listed_functions;
  uint8_t *listed_sizes;

  uint64_t listed, covered; /* how many wanted room; the functions of any size */
  uint64_t functions[RS_CENSUS_SIZES];
  uint64_t fixed[RS_CENSUS_SIZES]; /* pairs of a function and a symmetry, not 1, that fixes it */
  /* On four wires, from RS_FIRST_REACH up: the functions of this size or less, with those that
   * one more NOT or CNOT reaches, and two. They foretell the greater sizes. */
  uint64_t reach[RS_CENSUS_SIZES][2];
} rs_census_task;

/* Runs on the calling thread. It only reads the control, which threads may therefore share. */
rs_status rs_census_count(const rs_census_table *table, rs_census_task *task, rs_control *control);
