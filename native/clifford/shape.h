/* The coupling graph of a table, on up to six qubits, and its symmetries. */
#pragma once

#include "tableau.h"

#define RS_MOST_RENAMINGS 720

typedef struct {
  unsigned qubits;
  rs_gaps gaps;
  unsigned renaming_count;
  uint8_t renamings[RS_MOST_RENAMINGS][RS_QUBITS]; /* those that take edges to edges */
  /* Odd, and the same for any two pairs that a renaming takes to one another. They are part of the
   * file format. */
  uint16_t weights[RS_QUBITS][RS_QUBITS];
  /* Where each qubit stands in an order that keeps the edges short. Also part of the format. */
  uint8_t places[RS_QUBITS];
} rs_shape;

/* False unless that is a connected graph on 2 to RS_QUBITS qubits. */
bool rs_shape_init(rs_shape *shape, unsigned qubits, rs_gaps gaps);
