/* heuristic/ finds short circuits, without proof, for functions beyond the exact engines. Others
 * use this header. Each call runs on one thread; callers run several with different plans.
 *
 * Work is counted, never timed, so a plan gives the same circuit on every run unless the deadline
 * passes. A unit of work takes about a nanosecond. */
#pragma once

#include <stddef.h>

#include "run/control.h"
#include "run/isa.h"

#define RS_BEAM_WIRES 10
#define RS_ROW_CLASSES (11 * 11 * 11)
#define RS_BEAM_MOST_PRICE 255
#define RS_ORACLE_INPUTS 12

/* A multiple-control Toffoli gate. */
typedef struct {
  uint32_t controls; /* a bit for each wire */
  uint32_t target;
} rs_mct_gate;

/* Starts as zeros, and ends in rs_mct_release. */
typedef struct {
  rs_mct_gate *gates;
  size_t length, room;
  bool found, out_of_memory;
  double work; /* of the search for it */
} rs_mct_circuit;

void rs_mct_append(rs_mct_circuit *circuit, unsigned controls, unsigned target);
void rs_mct_release(rs_mct_circuit *circuit);

/* Drops pairs of equal gates that commutation can bring together. Returns the new length. */
size_t rs_mct_cancel(rs_mct_gate *gates, size_t length);

/* Any circuit will do that maps each row x to `values[x]` in the bits of `cares[x]`, for one of the
 * patterns. Some permutation must fit each of them. */
typedef struct {
  unsigned wires; /* 3 to RS_BEAM_WIRES */
  size_t patterns;
  const uint16_t *values, *cares; /* a row of 2^wires for each pattern; no `cares` if all bits do */
} rs_beam_problem;

typedef struct {
  /* By controls * wires + target; 0 bans a gate. Some gate must be allowed on every target for
   * every set of controls, or else the problem must be affine and every CNOT allowed. Gates on all
   * wires may be banned too. They then come only as neighbouring pairs, which make three-cycles,
   * and once more in an odd permutation. */
  const uint8_t *prices;
  unsigned peres_discount; /* on a Toffoli that follows a CNOT between its controls */

  /* The score of what is left to do. A row x with value y costs the entry
   * (|x & y| * 11 + |x & ~y|) * 11 + |y & ~x|, which must be 0 just where x = y. A partial
   * table has the second array, and takes y's free bits from x. A score stays below 2^29. */
  const int32_t *row_costs, *partial_row_costs; /* both or neither */
  int32_t monomial_cost; /* of each ANF monomial, of the function and of its inverse */

  unsigned width;    /* the most states kept at each price; with 0, rows are only fixed in turn */
  unsigned patience; /* the price that may be paid without a better score */
  bool persists;     /* past that, fix a row and go on, instead of giving up */

  /* If `goal` is not 0, the search gives up at that price, and narrows to reach it with `work`,
   * if that is not 0. Within `easy_price` of the goal, it is narrower still. */
  unsigned goal, easy_price;
  double work, state_work;
  uint64_t seed; /* unless it is 0, it breaks the ties between gates */
  size_t memory_bytes;
  rs_isa isa;
} rs_beam_plan;

/* Beam search. A plan that persists and has no goal always finds a circuit, even when late. */
rs_status rs_beam_search(const rs_beam_problem *problem, const rs_beam_plan *plan,
                         rs_control *control, rs_mct_circuit *circuit);

/* Output j of row x is bit j of `values[x]`, and matters if that bit of `cares[x]` is set. */
typedef struct {
  unsigned inputs, outputs; /* 1 to RS_ORACLE_INPUTS each; the outputs' wires follow the inputs' */
  const uint16_t *values, *cares;
} rs_oracle;

typedef struct {
  uint32_t prices[RS_ORACLE_INPUTS + 1]; /* by number of controls, 1 to 2^16 */
  /* Up to so many gates may change wires first, and restore them last. */
  unsigned frame_gates, frame_controls;
  double noise; /* each such gate's gain is misjudged by up to this fraction */
  double work;
  uint64_t seed;
} rs_oracle_plan;

/* Always finds a circuit, even when late. */
rs_status rs_oracle_search(const rs_oracle *oracle, const rs_oracle_plan *plan, rs_control *control,
                           rs_mct_circuit *circuit);
