#include "spectra.h"

#include <stdlib.h>

#define FUNCTIONS (1u << 16)

/* A spectrum counts for more, the more inputs its peaks lie on. */
static const uint8_t PEAK_WEIGHTS[16] = {12, 13, 13, 14, 13, 14, 14, 15,
                                         13, 14, 14, 15, 14, 15, 15, 16};

static uint64_t scrambled(uint64_t hash) {
  hash *= 0x9e3779b97f4a7c15;
  return (hash ^ hash >> 29) * 0xbf58476d1ce4e5b9;
}

/* Setting one more bit of a function changes each coefficient by 2. */
static void fill_spectra(rs_spectra *spectra) {
  int8_t changes[16][16];
  for (unsigned row = 0; row < 16; row++)
    for (unsigned inputs = 0; inputs < 16; inputs++)
      changes[row][inputs] = __builtin_parity(row & inputs) ? 2 : -2;
  spectra->spectra[0][0] = 16;
  for (unsigned function = 0; function < FUNCTIONS; function++) {
    int8_t *spectrum = spectra->spectra[function];
    const int8_t *simpler = spectra->spectra[function & (function - 1)];
    for (unsigned inputs = 0; function && inputs < 16; inputs++)
      spectrum[inputs] = (int8_t)(simpler[inputs] + changes[__builtin_ctz(function)][inputs]);
    for (unsigned inputs = 0; inputs < 16; inputs++)
      spectra->roughness[function] += abs(spectrum[inputs]) * PEAK_WEIGHTS[inputs];
  }
}

/* Each wire has 16 bits, and hashes only what renaming the others leaves alone. Twelve of those
 * bits are used, so that 15 prints add up without a carry. */
static void fill_prints(rs_spectra *spectra, unsigned outputs) {
  uint64_t marks[16][17] = {{0}};
  for (unsigned inputs = 0; inputs < 16; inputs++)
    for (unsigned peak = 0; peak <= 16; peak += 2)
      for (unsigned wire = 0; wire < 4; wire++) {
        uint64_t kind = 1 + peak;
        kind = 5 * kind + __builtin_popcount(inputs);
        kind = 5 * kind + __builtin_popcount(outputs);
        kind = 5 * kind + __builtin_popcount(inputs & outputs);
        kind = 4 * kind + 2 * (inputs >> wire & 1) + (outputs >> wire & 1);
        marks[inputs][peak] |= scrambled(kind) >> 52 << 16 * wire;
      }
  for (unsigned function = 0; function < FUNCTIONS; function += 2) {
    uint64_t sum = 0, print = 0;
    for (unsigned inputs = 0; inputs < 16; inputs++)
      sum += marks[inputs][abs(spectra->spectra[function][inputs])];
    for (unsigned wire = 0; wire < 4; wire++)
      print |= scrambled(sum >> 16 * wire & 0xffff) >> 52 << 16 * wire;
    spectra->prints[(outputs * FUNCTIONS + function) / 2] = print;
  }
}

bool rs_spectra_init(rs_spectra *spectra, unsigned wires) {
  *spectra = (rs_spectra){
      .wires = wires,
      .every_row = UINT32_MAX >> (32 - (1 << wires)),
      .spectra = calloc(FUNCTIONS, sizeof *spectra->spectra),
      .roughness = calloc(FUNCTIONS, sizeof *spectra->roughness),
      .prints = wires == 4 ? calloc(16 * FUNCTIONS / 2, sizeof *spectra->prints) : NULL,
  };
  if (!spectra->spectra || !spectra->roughness || (wires == 4 && !spectra->prints)) return false;
  for (unsigned row = 0; row < 1u << wires; row++)
    for (unsigned wire = 0; wire < wires; wire++)
      spectra->identity.wire[wire] |= (row >> wire & 1) << row;
  fill_spectra(spectra);
  for (unsigned outputs = 1; wires == 4 && outputs < 16; outputs++) fill_prints(spectra, outputs);
  return true;
}

void rs_spectra_release(rs_spectra *spectra) {
  free(spectra->spectra);
  free(spectra->roughness);
  free(spectra->prints);
}

/* Of the frame's sums, each XORed with `change`. */
static inline uint32_t roughness_with(const rs_frame *frame, uint32_t change) {
  const rs_spectra *spectra = frame->spectra;
  uint32_t total = 0;
  if (spectra->wires < 5) {
    for (unsigned at = 0; at < frame->sum_count; at++)
      total += spectra->roughness[frame->sums[at] ^ change];
    return total;
  }
  /* A spectrum on five inputs is the sums and the differences of its halves'. */
  uint16_t sums[16] = {0}, gaps[16] = {0};
  for (unsigned at = 0; at < frame->sum_count; at++) {
    uint32_t function = frame->sums[at] ^ change;
    const int8_t *low = spectra->spectra[function & 0xffff];
    const int8_t *high = spectra->spectra[function >> 16];
#pragma GCC unroll 1 /* or it would be unrolled before it is vectorised */
    for (unsigned inputs = 0; inputs < 16; inputs++) {
      int8_t sum = (int8_t)(low[inputs] + high[inputs]), gap = (int8_t)(low[inputs] - high[inputs]);
      sums[inputs] += (uint8_t)(sum < 0 ? -sum : sum);
      gaps[inputs] += (uint8_t)(gap < 0 ? -gap : gap);
    }
  }
  for (unsigned inputs = 0; inputs < 16; inputs++)
    total += (sums[inputs] + gaps[inputs]) * PEAK_WEIGHTS[inputs] + gaps[inputs];
  return total;
}

/* Likewise, where `change` comes from these wires. */
static inline uint64_t print_with(const rs_frame *frame, uint32_t change, unsigned wires) {
  uint64_t print = 0;
  for (unsigned at = 0; at < frame->sum_count; at++) {
    uint32_t function = frame->sums[at] ^ change, outputs = frame->others[at] | wires;
    function = (function ^ -(function & 1)) & 0xffff;
    print += frame->spectra->prints[(outputs * FUNCTIONS + function) / 2];
  }
  return print;
}

void rs_frame_init(rs_frame *frame, const rs_spectra *spectra,
                   const rs_truth_tables *truth_tables) {
  uint32_t reaching[32] = {spectra->every_row};
  for (unsigned wire = 0; wire < spectra->wires; wire++)
    for (unsigned row = 0; row < 1u << wire; row++) {
      reaching[row | 1 << wire] = reaching[row] & truth_tables->wire[wire];
      reaching[row] &= ~truth_tables->wire[wire];
    }
  frame->spectra = spectra;
  frame->truth_tables = *truth_tables;
  for (unsigned at = 0; at < (spectra->wires < 5 ? 4 : 8); at++)
    for (unsigned rows = 0; rows < 16; rows++) {
      const uint32_t *four = &reaching[4 * at];
      frame->inputs[at][rows] = (rows & 1 ? four[0] : 0) | (rows & 2 ? four[1] : 0) |
                                (rows & 4 ? four[2] : 0) | (rows & 8 ? four[3] : 0);
    }
}

void rs_frame_aim(rs_frame *frame, unsigned targets) {
  const rs_spectra *spectra = frame->spectra;
  unsigned count = 1;
  frame->target_count = frame->sums[0] = frame->others[0] = 0;
  for (unsigned wire = 0; wire < spectra->wires; wire++) {
    if (targets >> wire & 1) {
      frame->target_wires[frame->target_count++] = wire;
      continue;
    }
    for (unsigned at = 0; at < count; at++) {
      frame->sums[count + at] =
          frame->sums[at] ^ frame->truth_tables.wire[wire] ^ spectra->identity.wire[wire];
      frame->others[count + at] = (uint8_t)(frame->others[at] | 1 << wire);
    }
    count *= 2;
  }
  frame->targets = targets;
  frame->sum_count = count;
  frame->roughness = roughness_with(frame, 0);
  frame->print = spectra->prints ? print_with(frame, 0, 0) : 0;
}

/* The wire that comes or goes at this step of a Gray code over the targets. */
static inline unsigned toggled(const rs_frame *frame, unsigned step) {
  return frame->target_wires[__builtin_ctz(step)];
}

uint32_t rs_frame_roughness(const rs_frame *frame, const rs_truth_tables *truth_tables) {
  uint32_t total = frame->roughness, change = 0;
  for (unsigned step = 1; step < 1u << frame->target_count; step++) {
    unsigned wire = toggled(frame, step);
    change ^= truth_tables->wire[wire] ^ frame->spectra->identity.wire[wire];
    total += roughness_with(frame, change);
  }
  return total;
}

uint64_t rs_frame_key(const rs_frame *frame, const rs_truth_tables *truth_tables) {
  const rs_spectra *spectra = frame->spectra;
  uint64_t key = 0;
  if (spectra->prints) {
    uint64_t print = frame->print;
    for (unsigned step = 1, change = 0, wires = 0; step < 1u << frame->target_count; step++) {
      unsigned wire = toggled(frame, step);
      change ^= truth_tables->wire[wire] ^ spectra->identity.wire[wire];
      wires ^= 1u << wire;
      print += print_with(frame, change, wires);
    }
    for (unsigned wire = 0; wire < 4; wire++) key += scrambled(print >> 16 * wire & 0xffff);
  } else {
    for (unsigned wire = 0; wire < spectra->wires; wire++) {
      uint32_t truth_table =
          (truth_tables->wire[wire] ^ -(truth_tables->wire[wire] & 1)) & spectra->every_row;
      key = (key ^ key >> 29 ^ truth_table) * 0x9e3779b97f4a7c15;
    }
  }
  return (key | 256) & ~(uint64_t)255;
}

/* For one look at the function itself, which needs no `inputs`. */
static void aim_anywhere(rs_frame *frame, const rs_spectra *spectra,
                         const rs_truth_tables *truth_tables) {
  frame->spectra = spectra;
  frame->truth_tables = *truth_tables;
  rs_frame_aim(frame, 1);
}

uint32_t rs_roughness(const rs_spectra *spectra, const rs_truth_tables *truth_tables) {
  rs_frame frame;
  aim_anywhere(&frame, spectra, truth_tables);
  return rs_frame_roughness(&frame, truth_tables);
}

uint64_t rs_key(const rs_spectra *spectra, const rs_truth_tables *truth_tables) {
  rs_frame frame;
  aim_anywhere(&frame, spectra, truth_tables);
  return rs_frame_key(&frame, truth_tables);
}
