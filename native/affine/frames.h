/* A frame is an affine map, as a form for each wire. With a function, it names one member of the
 * coset {A f : A affine}. */
#pragma once

#include "affine.h"

typedef uint32_t rs_sbox_frame;

#define RS_FRAME_BITS (RS_SBOX_WIRES * RS_FORM_BITS)

static inline unsigned rs_form_of(rs_sbox_frame frame, unsigned wire) {
  return frame >> RS_FORM_BITS * wire & (RS_FORMS - 1);
}

/* For each wire, a bit for each form that gives it the values that a pattern asks for. */
typedef struct {
  uint64_t forms[RS_SBOX_WIRES];
} rs_fits;

rs_fits rs_fitting_forms(const uint32_t span[RS_FORMS], const rs_sbox_pattern *pattern);

/* Lists up to `room` frames of fitting forms, and returns how many it listed. */
size_t rs_list_frames(const rs_fits *fits, size_t room, rs_sbox_frame *frames);

static inline bool rs_frame_fits(const rs_fits *fits, rs_sbox_frame frame) {
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    if (!(fits->forms[wire] >> rs_form_of(frame, wire) & 1)) return false;
  return true;
}

/* First `f`, then the frame's map. */
static inline rs_truth_tables rs_in_frame(const rs_truth_tables *f, rs_sbox_frame frame) {
  rs_truth_tables truth_tables;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) {
    unsigned form = rs_form_of(frame, wire);
    truth_tables.wire[wire] = -(form / RS_NEGATED);
    for (unsigned bit = 0; bit < RS_SBOX_WIRES; bit++)
      truth_tables.wire[wire] ^= f->wire[bit] & -(form >> bit & 1);
  }
  return truth_tables;
}
