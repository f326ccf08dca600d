/* The table file, as docs/file-format.md describes it. */
#pragma once

#include "filter.h"
#include "model.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || __SIZEOF_POINTER__ != 8
#error "revsynth needs a 64-bit little-endian processor"
#endif

#define RS_MAGIC "REVSYNTH"
#define RS_FORMAT_VERSION 1
#define RS_HEADER_BYTES 32768
#define RS_MAX_DEPTH 255
#define RS_BUCKET_SLOTS 8

typedef struct {
  rs_perm keys[RS_BUCKET_SLOTS]; /* one cache line */
} rs_bucket;

/* The classes of one rank. */
typedef struct {
  uint64_t classes, functions;
  /* A hash set of the keys, in the order of their hashes, each in its home bucket or in the first
   * later one with room. Absent past the exact depth. */
  uint64_t set_offset, home_buckets, buckets;
  uint64_t total_probes, longest_probe; /* in buckets read to find a key */
  uint64_t list_offset;                 /* of all `functions`, likeliest first; 0 if not listed */
} rs_level;

typedef struct {
  char magic[8];
  uint64_t version;
  uint64_t header_checksum; /* of the rest of the header */
  uint64_t body_checksum;
  uint64_t sealed_mtime_ns; /* the file's modification time for as long as nobody changes it */
  uint64_t file_bytes;
  uint32_t depth;       /* the filter holds all ranks up to here */
  uint32_t exact_depth; /* the sets do: depth, or depth - 1 */
  uint64_t complete;    /* the generators reach nothing else */
  uint64_t filter_offset, filter_blocks;
  uint64_t coarse_offset, coarse_words; /* 0 if there is no coarse filter */
  rs_model model;
  rs_level levels[RS_MAX_DEPTH + 1];
  uint64_t floors_offset; /* of the least cost in each coset, capped at 255; 0 if there are none */
} rs_header;

_Static_assert(sizeof(rs_header) == 21592, "the header has no padding");
