/* What a function's Walsh spectrum says of its class {A f B : A, B affine}. */
#pragma once

#include "group/sbox.h"
#include "run/isa.h"

/* Labels that A and B must keep. */
typedef struct {
  uint16_t rows[RS_SBOX_ROWS], input_masks[RS_SBOX_ROWS], components[RS_SBOX_ROWS];
} rs_colours;

/* Every instruction set gives the same values, which are part of the file format. */
typedef struct {
  const char *name;

  /* The same for all of a class, but two classes may share one. `colours` may be NULL. */
  uint64_t (*invariant)(const rs_truth_tables *f, rs_colours *colours);

  /* Rises with the number of planes that `f` takes to planes. */
  uint32_t (*linearity)(const rs_truth_tables *f);
} rs_spectrum;

const rs_spectrum *rs_spectrum_for(rs_isa isa);
