/* Between elementary gates and a network. */
#include <math.h>
#include <stdlib.h>

#include "network.h"

bool rs_read_gates(rs_network *network, size_t count) {
  const rs_locals *locals = network->locals;
  rs_local *frame = calloc(network->wires + 1, sizeof *frame);
  if (!frame) return false;
  for (uint32_t at = 0; at < count; at++) {
    rs_elementary_gate gate = network->given[at];
    uint16_t wire = gate.target;
    rs_op op = {RS_ROTATION, RS_PAULI_Z, RS_PAULI_Z, wire, wire, at};
    if (gate.kind == RS_GATE_H || gate.kind == RS_GATE_X) {
      rs_local local = locals->of_letter[gate.kind == RS_GATE_H ? RS_LETTER_H : RS_LETTER_X];
      frame[wire] = rs_local_after(locals, local, frame[wire]);
      continue;
    }
    if (gate.kind == RS_GATE_CX) op.kind = RS_STEP, op.a = gate.control, op.q = RS_PAULI_X;
    if (gate.kind == RS_GATE_UNBOUND) op.kind = RS_UNBOUND, op.p = op.q = gate.axis;
    if (gate.kind == RS_GATE_FENCE) op.kind = RS_FENCE, op.p = op.q = 0;
    network->angles[at] = gate.angle;
    rs_pass_frame(locals, frame, &op);
    network->ops[network->count++] = op;
  }
  rs_end_frame(network, frame);
  free(frame);
  return true;
}

typedef struct {
  const rs_locals *locals;
  rs_windowed_circuit *result;
  rs_local *ahead; /* what the written gates have done to each wire, and the network has not */
  unsigned eighths;
} writer;

static void put(writer *w, rs_elementary_gate gate) { w->result->gates[w->result->count++] = gate; }

static void put_local(writer *w, uint16_t wire, rs_local local) {
  for (const uint8_t *letter = w->locals->words[local >> 3]; *letter; letter++) {
    uint8_t kind = *letter == RS_LETTER_H   ? RS_GATE_H
                   : *letter == RS_LETTER_X ? RS_GATE_X
                                            : RS_GATE_PHASE;
    put(w, (rs_elementary_gate){kind, .target = wire,
                                .angle = kind == RS_GATE_PHASE ? *letter / 2.0 : 0});
  }
  w->eighths += local & 7;
  w->ahead[wire] = rs_local_after(w->locals, local, w->ahead[wire]);
}

static rs_local change(const writer *w, uint16_t wire, unsigned pauli, unsigned wanted) {
  return w->locals->taking[rs_image(w->locals, w->ahead[wire], pauli)][wanted];
}

static void catch_up(writer *w, uint16_t wire, rs_local local) {
  put_local(w, wire, rs_local_after(w->locals, local, rs_local_inverse(w->locals, w->ahead[wire])));
}

static void put_step(writer *w, rs_op op) {
  /* Cheaper words have lower numbers. */
  if (change(w, op.b, op.q, RS_PAULI_Z) + change(w, op.a, op.p, RS_PAULI_X) <
      change(w, op.a, op.p, RS_PAULI_Z) + change(w, op.b, op.q, RS_PAULI_X))
    op = (rs_op){.p = op.q, .q = op.p, .a = op.b, .b = op.a};
  put_local(w, op.a, change(w, op.a, op.p, RS_PAULI_Z));
  put_local(w, op.b, change(w, op.b, op.q, RS_PAULI_X));
  put(w, (rs_elementary_gate){RS_GATE_CX, .target = op.b, .control = op.a});
}

static void put_rotation(writer *w, rs_op op, double angle) {
  if (rs_image(w->locals, w->ahead[op.a], op.p) == (RS_PAULI_Z | RS_MINUS))
    w->result->global_angle = remainder(w->result->global_angle + angle, 2), angle = -angle;
  else
    put_local(w, op.a, change(w, op.a, op.p, RS_PAULI_Z));
  put(w, (rs_elementary_gate){RS_GATE_PHASE, .target = op.a, .angle = angle});
}

/* No gate may come between the parts of one operation, so all their wires catch up first. */
static const rs_op *put_fence(writer *w, const rs_network *network, const rs_op *first) {
  const rs_op *end = first;
  for (; rs_is_same_fence(network, first, end); end++) catch_up(w, end->a, end->p);
  for (const rs_op *op = first; op < end; op++) {
    put(w, network->given[op->gate]);
    w->ahead[op->a] = rs_local_inverse(w->locals, op->q);
  }
  return end - 1;
}

bool rs_write_gates(const rs_network *network, rs_windowed_circuit *result) {
  size_t wires = network->wires, most = (network->count + wires) * (2 * RS_LONGEST_LOCAL_WORD + 1);
  result->gates = malloc((most + 1) * sizeof *result->gates);
  result->input_wires = malloc((2 * wires + 1) * sizeof *result->input_wires);
  writer w = {network->locals, result, malloc(wires + 1), 0};
  if (!result->gates || !result->input_wires || !w.ahead) {
    free(w.ahead);
    return false;
  }
  result->output_wires = result->input_wires + wires;
  result->global_angle = network->global_angle;
  for (uint16_t wire = 0; wire < wires; wire++) {
    result->input_wires[network->inputs[wire].wire] = wire;
    result->output_wires[network->outputs[wire].wire] = wire;
    w.ahead[wire] = rs_local_inverse(w.locals, network->inputs[wire].local);
  }
  for (const rs_op *op = network->ops; op < network->ops + network->count; op++) {
    if (op->kind == RS_STEP) put_step(&w, *op);
    if (op->kind == RS_ROTATION) put_rotation(&w, *op, network->angles[op->gate]);
    if (op->kind == RS_FENCE) op = put_fence(&w, network, op);
    if (op->kind == RS_UNBOUND) {
      rs_elementary_gate gate = network->given[op->gate];
      put_local(&w, gate.target = op->a, change(&w, op->a, op->p, network->given[op->gate].axis));
      put(&w, gate);
    }
  }
  for (uint16_t wire = 0; wire < wires; wire++) catch_up(&w, wire, network->outputs[wire].local);
  result->global_angle = remainder(result->global_angle + w.eighths % 8 / 4.0, 2);
  free(w.ahead);
  return true;
}

void rs_windowed_circuit_free(rs_windowed_circuit *circuit) {
  free(circuit->gates), free(circuit->input_wires);
}
