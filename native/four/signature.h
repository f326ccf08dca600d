/* What a ladder holds of a function: a word that renaming the wires and inverting leave unchanged.
 * It is part of the file format.
 *
 * Like a fingerprint, it is made of the bit counts along paths. But its paths are a step longer and
 * its sums are of products, which is cheaper and tells more classes apart. */
#pragma once

#include "fingerprint.h"
#include "table/filter.h"

static const uint8_t RS_LONG_LEAP[16] = {9,  77,  77,  160, 77,  160, 160, 219,
                                         77, 160, 160, 219, 160, 219, 219, 98};

#define RS_LOW_MULTIPLIER UINT64_C(0x9E3779B1)
#define RS_HIGH_MULTIPLIER UINT64_C(0xD6E8FEB9)

/* Four 16-bit sums. Renaming keeps them, and inverting exchanges the word's halves. The signature
 * is the lesser, as a signed word, of the two ways round. */
static inline uint64_t rs_path_products(rs_perm f) {
  uint8_t next[16], edge[16], path[16];
  for (unsigned x = 0; x < 16; x++) {
    unsigned y = next[x] = (uint8_t)rs_apply(f, x);
    edge[x] = (uint8_t)(RS_BY_BIT_COUNT[RS_STEP][x ^ y] + RS_BY_BIT_COUNT[RS_POINT][x] +
                        RS_BY_BIT_COUNT[RS_POINT][y]);
  }
  for (unsigned x = 0; x < 16; x++)
    path[x] = (uint8_t)(edge[x] + edge[next[x]] + RS_BY_BIT_COUNT[RS_LEAP][x ^ next[next[x]]]);
  int sums[4] = {0};
  for (unsigned x = 0; x < 16; x++) {
    unsigned first = path[x], second = path[next[x]];
    unsigned middle = edge[next[x]] + RS_LONG_LEAP[x ^ next[next[next[x]]]];
    sums[0] += RS_FACTORS[0][first & 15] * (int8_t)second;
    sums[1] += RS_FACTORS[1][first >> 4] * (int8_t)(second + middle);
    sums[2] += RS_FACTORS[0][second & 15] * (int8_t)first;
    sums[3] += RS_FACTORS[1][second >> 4] * (int8_t)(first + middle);
  }
  uint64_t word = 0;
  for (unsigned i = 0; i < 4; i++) word |= (uint64_t)(uint16_t)sums[i] << 16 * i;
  return word;
}
