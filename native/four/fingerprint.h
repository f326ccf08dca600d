/* A word that renaming the wires and inverting leave unchanged. It is several times cheaper than a
 * key, and tells most classes apart. It is part of the file format.
 *
 * Each row x gives a path x, f(x), f(f(x)). Renaming keeps the bit counts along every path, and
 * inverting walks the paths backwards. The word is four sums, over the rows, of scrambled counts.
 */
#pragma once

#include "group/perm.h"

/* Random numbers that depend only on how many bits of the index are set. */
enum { RS_STEP, RS_POINT, RS_LEAP };
static const uint8_t RS_BY_BIT_COUNT[3][16] = {
    {130, 183, 183, 14, 183, 14, 14, 238, 183, 14, 14, 238, 14, 238, 238, 127},
    {26, 80, 80, 57, 80, 57, 57, 190, 80, 57, 57, 190, 57, 190, 190, 240},
    {126, 194, 194, 52, 194, 52, 52, 127, 194, 52, 52, 127, 52, 127, 127, 6}};

static const uint8_t RS_SCRAMBLE[4][16] = {
    {101, 244, 79, 35, 232, 202, 28, 162, 121, 151, 187, 0, 221, 49, 142, 86},
    {143, 23, 91, 66, 144, 180, 13, 213, 230, 41, 106, 243, 60, 193, 126, 168},
    {25, 176, 38, 145, 51, 245, 232, 122, 82, 71, 221, 100, 142, 172, 15, 203},
    {88, 199, 26, 166, 34, 64, 125, 190, 5, 156, 225, 255, 52, 107, 131, 217}};

static inline uint64_t rs_fingerprint(rs_perm f) {
  uint8_t next[16], edge[16], path[16];
  for (unsigned x = 0; x < 16; x++) {
    unsigned y = next[x] = (uint8_t)rs_apply(f, x);
    edge[x] = (uint8_t)(RS_BY_BIT_COUNT[RS_STEP][x ^ y] + RS_BY_BIT_COUNT[RS_POINT][x] +
                        RS_BY_BIT_COUNT[RS_POINT][y]);
  }
  uint64_t low_sum = 0, high_sum = 0, forward = 0, backward = 0;
  for (unsigned x = 0; x < 16; x++) {
    unsigned mixed = edge[x] + edge[next[x]] + RS_BY_BIT_COUNT[RS_LEAP][x ^ next[next[x]]];
    unsigned low = RS_SCRAMBLE[0][mixed & 15], high = RS_SCRAMBLE[1][mixed >> 4 & 15];
    path[x] = (uint8_t)(low + high);
    low_sum += low;
    high_sum += high;
  }
  for (unsigned x = 0; x < 16; x++) {
    unsigned first = path[x], second = path[next[x]], both = first + second;
    high_sum += RS_SCRAMBLE[3][both & 15];
    forward += RS_SCRAMBLE[2][(both + first) >> 4 & 15];
    backward += RS_SCRAMBLE[2][(both + second) >> 4 & 15];
  }
  /* Inverting exchanges the last two sums. */
  return low_sum | high_sum << 16 | RS_MAX(forward, backward) << 32 |
         RS_MIN(forward, backward) << 48;
}
