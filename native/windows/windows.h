/* windows/ lowers the CX count of any circuit, by windows of Pauli rotations on up to four
 * connected wires. Python uses this header, and docs/devices.md has the method. */
#pragma once

#include <stddef.h>

#include "run/control.h"
#include "run/isa.h"

#define RS_MOST_WINDOWED_WIRES 65535

typedef enum {
  RS_GATE_CX,
  RS_GATE_H,
  RS_GATE_X,
  RS_GATE_PHASE,
  RS_GATE_UNBOUND, /* some function of one Pauli, so it may end on another wire */
  RS_GATE_FENCE,   /* nothing crosses it; one for each wire of an operation, all in a row */
} rs_gate_kind;

typedef struct {
  uint8_t kind;
  uint8_t axis; /* of an unbound gate */
  uint16_t target, control;
  uint32_t label; /* the caller's, for unbound gates and fences */
  double angle;   /* in units of pi */
} rs_elementary_gate;

typedef struct {
  unsigned wires;
  /* Wire w's neighbours are those from first_neighbour[w] up to that of w + 1. NULL for all. */
  const uint32_t *first_neighbour;
  const uint16_t *neighbours;
  bool frees_inputs, frees_outputs; /* whether the qubits may start or end in another order */
  unsigned rounds, patience;        /* it stops after `patience` rounds in a row without a gain */
  unsigned beam_width;
  uint64_t seed;
} rs_window_plan;

typedef struct {
  rs_elementary_gate *gates;
  size_t count;
  double global_angle;
  uint16_t *input_wires,
      *output_wires; /* where the old circuit's wires start, and where they end */
} rs_windowed_circuit;

typedef struct rs_window_tables rs_window_tables;

/* NULL without memory. Any number of searches may share them. */
rs_window_tables *rs_window_tables_new(rs_isa isa);
void rs_window_tables_free(rs_window_tables *tables);

/* Gives an equal circuit with no more CX, after RS_TIMED_OUT too. A new CX lies on an edge.
 * RS_DAMAGED means that a replacement failed its check. Free the result whatever the status. */
rs_status rs_rewrite_windows(const rs_window_tables *tables, const rs_elementary_gate *gates,
                             size_t count, const rs_window_plan *plan, rs_control *control,
                             rs_windowed_circuit *result);
void rs_windowed_circuit_free(rs_windowed_circuit *circuit);
