#include "network.h"

#include <stdlib.h>
#include <string.h>

bool rs_network_init(rs_network *network, const rs_locals *locals, const rs_elementary_gate *given,
                     size_t count, unsigned wires) {
  size_t bytes = count * (sizeof(double) + sizeof(rs_op)) + 2 * sizeof(rs_terminal) * wires;
  *network = (rs_network){locals, given, wires, .angles = calloc(bytes + 1, 1), .bytes = bytes};
  if (!network->angles) return false;
  network->ops = (rs_op *)(network->angles + count);
  network->inputs = (rs_terminal *)(network->ops + count);
  network->outputs = network->inputs + wires;
  for (unsigned wire = 0; wire < wires; wire++)
    network->inputs[wire].wire = network->outputs[wire].wire = (uint16_t)wire;
  return true;
}

void rs_network_copy(rs_network *to, const rs_network *from) {
  memcpy(to->angles, from->angles, from->bytes);
  to->is_inverted = from->is_inverted, to->count = from->count;
  to->global_angle = from->global_angle;
}

void rs_network_free(rs_network *network) { free(network->angles); }

static rs_terminal inverse_terminal(const rs_locals *locals, rs_terminal terminal) {
  return (rs_terminal){terminal.wire, rs_local_inverse(locals, terminal.local)};
}

/* Fences and unbound gates stand for their inverses, until it is inverted again. */
void rs_invert_network(rs_network *network) {
  const rs_locals *locals = network->locals;
  rs_op *ops = network->ops;
  for (size_t low = 0, high = network->count; low + 1 < high; low++) {
    rs_op moved = ops[--high];
    ops[high] = ops[low], ops[low] = moved;
  }
  for (rs_op *op = ops; op < ops + network->count; op++) {
    if (op->kind == RS_ROTATION) network->angles[op->gate] *= -1;
    if (op->kind != RS_FENCE) continue;
    rs_local before = op->p;
    op->p = rs_local_inverse(locals, op->q), op->q = rs_local_inverse(locals, before);
  }
  for (unsigned wire = 0; wire < network->wires; wire++) {
    rs_terminal input = network->inputs[wire];
    network->inputs[wire] = inverse_terminal(locals, network->outputs[wire]);
    network->outputs[wire] = inverse_terminal(locals, input);
  }
  network->global_angle *= -1, network->is_inverted ^= true;
}

void rs_end_frame(rs_network *network, rs_local *frame) {
  for (unsigned wire = 0; wire < network->wires; wire++) {
    rs_terminal *end = &network->outputs[wire];
    end->local = rs_local_after(network->locals, end->local, frame[wire]), frame[wire] = 0;
  }
}
