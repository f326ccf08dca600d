/* Asks the tables for the cheapest circuit of one function, with bounded effort and a memory. */
#pragma once

#include "four/search/linear_fill.h"
#include "state.h"

#define RS_MAX_ASKED_COST 250 /* more than any function on four wires costs */
#define RS_MAX_ANSWER 64

/* The cheapest circuit for `function` on the first `wires` wires, if one costs `at_most`. Its gates
 * lie on connected sets of the graph `edges`, as those of some circuit for it must. */
typedef struct {
  rs_perm function;
  uint8_t objective, at_most, wires, edges, max_controls, effort;
} rs_question;

typedef struct {
  int bound; /* No circuit within the question's limits costs less. */
  bool is_found, gave_up;
  uint8_t length;
  rs_gate gates[RS_MAX_ANSWER];
} rs_answer;

void rs_ask_tables(rs_peephole *run, rs_question question, rs_answer *answer);

/* The gate after `f`. */
static inline rs_perm rs_then_gate(rs_perm f, rs_gate gate) {
  rs_plain_gate plain = {.idle = (15u & ~gate.controls) * RS_LOW_BITS, .target = gate.target};
  return rs_append_gate(f, plain);
}
