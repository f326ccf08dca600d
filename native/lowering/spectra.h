/* What a function's Walsh spectra say: how rough it is, and a key for the table. Both are sums
 * over the XORs of its outputs, some of which a gate leaves alone. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "group/sbox.h"
#include "relative_phase.h"

typedef struct {
  unsigned wires;
  uint32_t every_row;
  rs_truth_tables identity;
  int8_t (*spectra)[16]; /* of each function of four inputs */
  uint16_t *roughness;   /* how far that is from a constant's */
  uint64_t *prints; /* on four wires: by XOR of outputs and its function, a hash for each wire */
} rs_spectra;

/* A function, made ready for many gates of the same targets. */
typedef struct {
  const rs_spectra *spectra;
  rs_truth_tables truth_tables;
  uint32_t inputs[8][16]; /* by four rows of a gate's table: the inputs that reach those set */
  unsigned targets, target_count, target_wires[RS_SBOX_WIRES], sum_count;
  uint32_t sums[16];  /* the XORs of the other truth tables and their own inputs */
  uint8_t others[16]; /* the wires in each of those */
  uint32_t roughness; /* of those XORs */
  uint64_t print;     /* likewise */
} rs_frame;

/* False without memory; it must be released even then. */
bool rs_spectra_init(rs_spectra *spectra, unsigned wires);
void rs_spectra_release(rs_spectra *spectra);

/* A frame is used once it has targets, which may change. */
void rs_frame_init(rs_frame *frame, const rs_spectra *spectra, const rs_truth_tables *truth_tables);
void rs_frame_aim(rs_frame *frame, unsigned targets);

/* How far its spectra are from the identity's. */
uint32_t rs_roughness(const rs_spectra *spectra, const rs_truth_tables *truth_tables);

/* Never 0, but its low byte is. It ignores NOT gates on the outputs. On four wires it also ignores
 * those on the inputs and the names of the wires, and a few unlike functions share one. */
uint64_t rs_key(const rs_spectra *spectra, const rs_truth_tables *truth_tables);

static inline uint32_t rs_inputs_reaching(const rs_frame *frame, uint32_t table) {
  uint32_t inputs = 0;
  for (unsigned at = 0; at < 4; at++) inputs |= frame->inputs[at][table >> 4 * at & 15];
  for (unsigned at = 4; table >> 16 && at < 8; at++)
    inputs |= frame->inputs[at][table >> 4 * at & 15];
  return inputs;
}

static inline rs_truth_tables rs_after_gate(const rs_frame *frame,
                                            const rs_relative_phase_gate *gate) {
  rs_truth_tables truth_tables = frame->truth_tables;
  for (unsigned at = 0; at < frame->target_count; at++)
    truth_tables.wire[frame->target_wires[at]] ^= rs_inputs_reaching(frame, gate->tables[at]);
  return truth_tables;
}

/* These two are for a function that differs from the frame's only on its targets. */
uint32_t rs_frame_roughness(const rs_frame *frame, const rs_truth_tables *truth_tables);
uint64_t rs_frame_key(const rs_frame *frame, const rs_truth_tables *truth_tables);
