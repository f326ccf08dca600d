#include <stdlib.h>
#include <string.h>

#include "heuristic.h"

#define LONGEST_REACH 256

void rs_mct_append(rs_mct_circuit *circuit, unsigned controls, unsigned target) {
  if (circuit->length == circuit->room) {
    size_t room = 2 * circuit->room + 64;
    rs_mct_gate *gates = realloc(circuit->gates, room * sizeof *gates);
    if (!gates) {
      circuit->out_of_memory = true;
      return;
    }
    circuit->gates = gates;
    circuit->room = room;
  }
  circuit->gates[circuit->length++] = (rs_mct_gate){controls, target};
}

void rs_mct_release(rs_mct_circuit *circuit) {
  free(circuit->gates);
  *circuit = (rs_mct_circuit){0};
}

static bool commute(rs_mct_gate a, rs_mct_gate b) {
  return !((a.controls >> b.target | b.controls >> a.target) & 1);
}

size_t rs_mct_cancel(rs_mct_gate *gates, size_t length) {
  size_t kept = 0;
  for (size_t next = 0; next < length; next++) {
    rs_mct_gate gate = gates[next];
    size_t at = kept, earliest = kept > LONGEST_REACH ? kept - LONGEST_REACH : 0;
    bool cancels = false;
    while (!cancels && at > earliest && commute(gate, gates[--at]))
      cancels = gate.controls == gates[at].controls && gate.target == gates[at].target;
    if (cancels)
      memmove(gates + at, gates + at + 1, (--kept - at) * sizeof *gates);
    else
      gates[kept++] = gate;
  }
  return kept;
}
