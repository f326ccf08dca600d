/* The Bloom filter of a table that has no ladder. It is part of the file format. */
#pragma once

#include "table/filter.h"

/* The coarse filter stands in front. It holds fingerprints, so most candidates never need a key. */
typedef struct {
  rs_block *blocks;
  uint64_t block_count;
  uint64_t *coarse, coarse_words; /* NULL and 0 if there is none */
} rs_filter;

static const uint32_t RS_FILTER_SALTS[8] = {0x8F1BBCDD, 0xD6E8FEB9, 0x2C1B3C6D, 0x6C8E9CF5,
                                            0xB5297A4D, 0x45D9F3B3, 0xE7037ED1, 0x7FEB352D};

#define RS_COARSE_BITS(one, hash)                                                        \
  ((one) << ((hash) & 63) | (one) << ((hash) >> 6 & 63) | (one) << ((hash) >> 12 & 63) | \
   (one) << ((hash) >> 18 & 63))

static inline rs_block *rs_block_of(rs_filter filter, uint64_t hash) {
  return filter.blocks + rs_place(hash, filter.block_count);
}

static inline uint32_t rs_filter_bit(uint64_t hash, uint32_t salt) {
  return UINT32_C(1) << ((uint32_t)hash * salt >> 27);
}

static inline bool rs_block_has(const rs_block *block, uint64_t hash) {
  uint32_t missing = 0;
  for (unsigned word = 0; word < 8; word++)
    missing |= rs_filter_bit(hash, RS_FILTER_SALTS[word]) & ~block->words[word];
  return !missing;
}
