/* The hash of a key, and the shapes of the Bloom filters. All are part of the file format. */
#pragma once

#include "group/perm.h"

typedef struct {
  uint32_t words[8];
} rs_block;

/* One filter of a ladder. It holds the signatures of all functions up to its rank. */
typedef struct {
  uint64_t *words, count;
  unsigned bits; /* that a signature sets in its word */
} rs_rung;

/* A rung of four wires may be cut into eight zones, by the ANF monomials of a function and its
 * inverse together. Zone z is for four counts of monomials, from byte 0 plus 4z, and the first and
 * the last take all beyond. Bytes 1 to 7 say where zones 1 to 7 start, in 256ths of the rung. */
typedef uint64_t rs_zones;
#define RS_NO_ZONES 0

#define RS_MOST_RUNG_BITS 5
#define RS_MAX_RUNGS 4

/* Of the signatures on four and five wires. Below 128, so that two products with signed bytes fit
 * 16 bits. */
static const uint8_t RS_FACTORS[2][16] = {
    {67, 5, 118, 41, 90, 23, 109, 52, 77, 12, 99, 31, 126, 58, 84, 35},
    {29, 111, 70, 3, 95, 49, 122, 18, 61, 86, 37, 102, 14, 75, 44, 115}};

/* Macros, so that kernels can hash whole vectors. */
#define RS_BEGIN_HASH(key) (((key) ^ (key) >> 29) * UINT64_C(0x9E3779B97F4A7C15))
#define RS_FINISH_HASH(begun) (((begun) ^ (begun) >> 32) * UINT64_C(0xD6E8FEB86659FD93))
#define RS_RUNG_BIT(one, hash, bits, n) ((one) << ((hash) >> 6 * RS_MIN(n, (bits) - 1) & 63))
#define RS_RUNG_BITS(one, hash, bits)                                                             \
  ((one) << ((hash) & 63) | RS_RUNG_BIT(one, hash, bits, 1u) | RS_RUNG_BIT(one, hash, bits, 2u) | \
   RS_RUNG_BIT(one, hash, bits, 3u) | RS_RUNG_BIT(one, hash, bits, 4u))

/* A bijection, so equal hashes mean equal keys. */
static inline uint64_t rs_hash(rs_perm key) { return RS_FINISH_HASH(RS_BEGIN_HASH(key)); }

/* Places rise with the hash, so a sweep of one table in order visits any other in order. */
static inline uint64_t rs_place(uint64_t hash, uint64_t places) {
  return (hash >> 32) * places >> 32;
}
