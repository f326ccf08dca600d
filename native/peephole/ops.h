/* The optimiser's view of an operation, an op, and lists of them. */
#pragma once

#include "words.h"

#define RS_OWN_OPERANDS 4
#define RS_EXCHANGE_TRIES 2
#define RS_NEW_OP UINT32_MAX

typedef struct {
  union {
    uint32_t own[RS_OWN_OPERANDS];
    const uint32_t *kept; /* if there are more */
  };
  uint32_t size;
  uint32_t source;   /* the number of its first operation in the input, or RS_NEW_OP */
  uint32_t position; /* in the input, whose order is restored at the end */
  uint8_t kind;
  uint8_t tries;    /* left for exchanging a window that starts here */
  bool is_pair : 1; /* two gates that must stay together, priced as a Peres gate */
  bool awake : 1;   /* A cheaper window may start here. */
  bool opens_block : 1;
} rs_op;

static inline const uint32_t *rs_operands(const rs_op *op) {
  return op->size > RS_OWN_OPERANDS ? op->kept : op->own;
}

static inline bool rs_is_classical(const rs_op *op) { return op->kind < RS_OP_OTHER; }

/* Whether a classical op does nothing unless this wire is 1. */
static inline bool rs_holds(uint32_t operand) {
  return !(operand & (RS_WIRE_FLIPPED | RS_WIRE_NEGATED));
}

/* Marks what a classical operation reads and flips. A wide op goes on using `operands`. */
rs_op rs_make_op(rs_op_kind kind, uint32_t *operands, uint32_t size);

/* Makes `first` stand for both, if they are a Toffoli and a CNOT between its controls. */
bool rs_join_peres(rs_op *first, const rs_op *second);

typedef struct {
  rs_op *ops;
  size_t count, room;
  bool is_incomplete; /* Memory ran out. */
} rs_op_list;

void rs_append_ops(rs_op_list *list, const rs_op *ops, size_t count);

static inline void rs_append_op(rs_op_list *list, const rs_op *op) {
  if (list->count < list->room)
    list->ops[list->count++] = *op;
  else
    rs_append_ops(list, op, 1);
}
