/* The two simulators that compare a lowered circuit with its source. They share nothing with the
 * code that makes circuits. Others use this header. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "run/control.h"

typedef struct {
  double re, im;
} rs_amplitude;

/* A matrix, row by row, on one wire under any controls. */
typedef struct {
  rs_amplitude matrix[4];
  uint32_t target, first_control, controls;
  /* Not 0 if it stands in for something unknown. Shots then draw a Pauli for this number. */
  uint32_t hole;
} rs_matrix_gate;

typedef struct {
  const rs_matrix_gate *gates;
  const uint32_t *controls; /* each a wire times two, plus the value that it asks for */
  const uint32_t *order;    /* the circuit, as places in `gates` */
  size_t length;
} rs_gate_list;

/* dense.c. Applies the circuit to all 2^wires amplitudes. */
rs_status rs_run_dense(const rs_gate_list *circuit, rs_amplitude *state, unsigned wires,
                       rs_control *control);

typedef enum { RS_SHOT_UNFINISHED, RS_SHOT_RETURNED, RS_SHOT_STRAYED } rs_shot_end;

/* One basis state, which stands before gate `cut` of the source. It goes back to the source's
 * start, through the other circuit, and back from the source's end to the cut. */
typedef struct {
  const uint8_t *bits; /* one for each wire */
  size_t cut;
  uint64_t seed, max_work;
  double tolerance;

  rs_shot_end end;    /* unfinished if it outgrew its room, its work or its time */
  rs_amplitude phase; /* with which it returned */
  double error;       /* a bound on all that was rounded away */
  uint64_t work;      /* in units of about one amplitude's update */
} rs_shot;

/* shots.c. For any number of wires, as long as the state stays near a stabilizer state. */
rs_status rs_run_shots(const rs_gate_list *source, const rs_gate_list *other, unsigned wires,
                       rs_shot *shots, size_t count, rs_control *control);
