/* table/ holds the table file for every engine: its format, mapping, checks and filters.
 * Others use file.h, filter.h, known.h and checksum.h. docs/file-format.md describes the
 * file. */
#pragma once

#include "filter.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || __SIZEOF_POINTER__ != 8
#error "revsynth needs a 64-bit little-endian processor"
#endif

#define RS_MAGIC "REVSYNTH"
#define RS_FORMAT_VERSION 2
#define RS_HEADER_BYTES 32768
#define RS_CHUNK_BYTES 16384 /* the body has a checksum for each */
#define RS_MAX_DEPTH 255
#define RS_BUCKET_SLOTS 8
#define RS_MAX_GENERATORS 544
#define RS_MAX_SYMMETRIES 24

/* What the keys and the model mean. */
enum { RS_FOUR_WIRES, RS_FIVE_WIRES, RS_AFFINE_CLASSES, RS_CLIFFORDS, RS_LINEAR_MAPS, RS_CENSUS };

typedef struct {
  rs_perm keys[RS_BUCKET_SLOTS]; /* one cache line */
} rs_bucket;

/* The classes of one rank. An offset of 0 means that the rank has no such section. */
typedef struct {
  uint64_t classes, functions; /* 0 past the counted depth */
  /* A hash set of the keys, in the order of their hashes, each in its home bucket or in the first
   * later one with room. Absent past the exact depth. */
  uint64_t set_offset, home_buckets, buckets;
  uint64_t total_probes, longest_probe; /* in buckets read to find a key */
  uint64_t list_offset;                 /* of all `functions`, likeliest first */
  uint64_t routes_offset; /* for each of the list, 32 bits: the gates that lead on from it */
  uint64_t rung_offset, rung_words, rung_bits; /* see rs_rung */
} rs_level;

/* A gate model on up to four wires: generators, their costs, and the symmetries that keep both.
 *
 * Tables are graded by rank: a function's least cost, less `odd_discount` if it is odd. The
 * discount lets a table reach as far into the odd functions, which all pay for one dear gate, as
 * into the even ones. It is below the cost of every odd generator, so ranks rise strictly along
 * an optimal circuit. */
typedef struct {
  uint32_t wires;
  uint32_t generator_count;
  uint32_t symmetry_count;
  uint16_t odd_discount;
  uint16_t free_affine; /* Affine maps cost nothing, and a class is {A f : A affine}. */
  rs_perm symmetries[RS_MAX_SYMMETRIES]; /* a group of wire permutations */
  rs_perm generators[RS_MAX_GENERATORS]; /* closed under inversion and the symmetries */
  uint8_t costs[RS_MAX_GENERATORS];
} rs_model;

typedef struct {
  char magic[8];
  uint64_t version;
  uint64_t header_checksum; /* of the rest of the header */
  uint64_t body_checksum;   /* of the chunks' checksums */
  uint64_t sums_offset;     /* where the body ends, and the chunks' checksums begin */
  uint64_t file_bytes;
  uint32_t depth;         /* the filter, or the top rung, holds all ranks up to here */
  uint32_t exact_depth;   /* the sets do */
  uint32_t counted_depth; /* the levels have their counts */
  uint32_t engine, key_bytes;
  uint32_t complete; /* the generators reach nothing else */
  uint64_t pinned;   /* its depth was asked for, so nothing deepens it unasked */
  uint64_t filter_offset, filter_blocks; /* 0 in a table with a ladder */
  uint64_t coarse_offset, coarse_words;  /* 0 if there is no coarse filter */
  uint64_t floors_offset; /* of the least cost in each coset, capped at 255; 0 if there are none */
  rs_zones top_zones;     /* of a four-wire ladder's top rung */
  rs_level levels[RS_MAX_DEPTH + 1];
  union {
    rs_model model;
    uint8_t engine_bytes[8064];
  };
} rs_header;

_Static_assert(sizeof(rs_header) == RS_HEADER_BYTES, "the header has no padding");

static inline bool rs_has_ladder(const rs_header *header) { return !header->filter_offset; }

static inline uint64_t rs_chunk_count(const rs_header *header) {
  return (header->sums_offset - RS_HEADER_BYTES + RS_CHUNK_BYTES - 1) / RS_CHUNK_BYTES;
}

/* Says in today's header what one of format 1 says. Its checksums keep their old meaning. */
void rs_read_format_1(const void *stored, rs_header *header);
