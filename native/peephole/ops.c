#include "ops.h"

#include <stdlib.h>
#include <string.h>

rs_op rs_make_op(rs_op_kind kind, uint32_t *operands, uint32_t size) {
  if (kind < RS_OP_OTHER) {
    for (uint32_t i = 0; i + 1 < size; i++) operands[i] |= RS_WIRE_READ;
    operands[size - 1] |= RS_WIRE_FLIPPED | (kind == RS_OP_SWAP ? RS_WIRE_READ : 0);
    if (kind != RS_OP_NOT) operands[size - 2] |= RS_WIRE_FLIPPED;
  }
  rs_op op = {
      .size = size, .source = RS_NEW_OP, .kind = kind, .awake = true, .tries = RS_EXCHANGE_TRIES};
  if (size > RS_OWN_OPERANDS)
    op.kept = operands;
  else
    memcpy(op.own, operands, size * sizeof *operands);
  return op;
}

bool rs_join_peres(rs_op *first, const rs_op *second) {
  if (first->kind != RS_OP_NOT || second->kind != RS_OP_NOT) return false;
  bool is_inverse = first->size == 2;
  const rs_op *cnot = is_inverse ? first : second, *toffoli = is_inverse ? second : first;
  if (cnot->size != 2 || toffoli->size != 3) return false;
  if ((cnot->own[0] | toffoli->own[0] | toffoli->own[1]) & RS_WIRE_NEGATED) return false;
  uint32_t wires[3] = {rs_wire_of(cnot->own[0]), rs_wire_of(cnot->own[1]), toffoli->own[2]};
  uint32_t x = rs_wire_of(toffoli->own[0]), y = rs_wire_of(toffoli->own[1]);
  if (!(x == wires[0] && y == wires[1]) && !(x == wires[1] && y == wires[0])) return false;
  rs_op pair = rs_make_op(is_inverse ? RS_OP_INVERSE_PERES : RS_OP_PERES, wires, 3);
  pair.source = first->source;
  pair.position = first->position;
  pair.is_pair = true;
  *first = pair;
  return true;
}

void rs_append_ops(rs_op_list *list, const rs_op *ops, size_t count) {
  if (!count) return;
  if (list->count + count > list->room) {
    size_t room = (list->count + count) / 2 * 3 + 64;
    rs_op *moved = realloc(list->ops, room * sizeof *ops);
    if (!moved) {
      list->is_incomplete = true;
      return;
    }
    list->ops = moved;
    list->room = room;
  }
  memcpy(list->ops + list->count, ops, count * sizeof *ops);
  list->count += count;
}
