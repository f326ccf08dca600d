/* peephole/ shortens circuits of any width; docs/optimizer.md says how. Others use this header,
 * compare.h and toffolis.h.
 *
 * Whatever a call returns, the circuit stays whole, equal to the input, and no dearer. */
#pragma once

#include "four/search/table.h"
#include "words.h"

typedef enum { RS_BY_GATES, RS_BY_QUANTUM_COST, RS_BY_TOFFOLIS } rs_objective;
/* The first three are also the most controls that a gate of theirs has. */
typedef enum { RS_LINEAR_GATES = 1, RS_NCT_GATES, RS_MCT_GATES, RS_PERES_GATES } rs_gate_library;
typedef enum { RS_FOR_WINDOW, RS_FOR_BLOCK, RS_FOR_PROOF } rs_effort;

typedef struct {
  rs_table *table;    /* NULL if there is none to be had */
  uint64_t probes[3]; /* by effort; never seconds, which would change the result */
  rs_perm renaming;   /* of the wires, from those that were asked about to the table's own */
} rs_peephole_table;

typedef struct {
  uint32_t width;
  rs_objective objective;
  rs_gate_library library;
  unsigned max_controls; /* of a gate brought in: 1 to 3 */
  uint64_t seed;         /* of the exchanges */
  /* A gate brought in lies on a connected set of this graph, as those of the input must. Each edge
   * is `lower << 32 | higher`, in rising order. NULL joins all wires. It must outlive the run. */
  const uint64_t *edges;
  size_t edge_count;
  /* Asked once for each table; graph.h has the bits of `edges`. Returning false cancels. */
  bool (*open_table)(void *context, rs_objective, rs_gate_library, unsigned wires, unsigned edges,
                     rs_peephole_table *);
  void *context;
} rs_peephole_rules;

typedef struct {
  uint64_t changes, gains; /* replacements, and those among them that were cheaper */
  double saved;            /* in the objective */
  bool is_faulty;          /* A replacement failed its check, and was left out. */
} rs_peephole_tally;

typedef struct rs_peephole rs_peephole;

rs_status rs_peephole_open(const rs_peephole_rules *rules, rs_words circuit, rs_control *control,
                           rs_peephole **opened);
void rs_peephole_close(rs_peephole *run);
const rs_peephole_tally *rs_peephole_tally_of(const rs_peephole *run);
void rs_peephole_forget_tables(rs_peephole *run);
void rs_peephole_wake_all(rs_peephole *run);

/* Reverses the circuit and wakes all of it. Seen from its end it has other windows. */
void rs_peephole_mirror(rs_peephole *run);

/* Notes the circuit as it is, and goes back to the one noted last. */
rs_status rs_peephole_mark(rs_peephole *run);
rs_status rs_peephole_undo(rs_peephole *run);

/* Cancels gates of any width against their inverses, at any distance. */
rs_status rs_peephole_cancel_pairs(rs_peephole *run);

/* Brings each run of classical gates on four wires together, however far it is scattered. */
rs_status rs_peephole_form_blocks(rs_peephole *run);

/* Offers every gate that is due as the first of a window, to be replaced by a cheaper one or, with
 * `exchanges`, by another of equal cost. The control's `level_done` tells how far it is. */
rs_status rs_peephole_sweep(rs_peephole *run, bool exchanges);

/* Gives blocks more effort than windows; most to those that stand alone. */
rs_status rs_peephole_solve_blocks(rs_peephole *run);

/* For a classical circuit on at most four wires. */
rs_status rs_peephole_solve_whole(rs_peephole *run, rs_effort effort, bool *is_least);

/* Each operation is a number: that of one in the input or, counting on from there, of a new gate.
 * New gate k has the wires from `ends[k]` to `ends[k + 1]`. Valid until the next call. */
typedef struct {
  uint32_t *operations, *ends, *wires;
  size_t count, new_gates;
} rs_peephole_result;

/* The circuit, as near to the order of the input as its wires allow. */
rs_status rs_peephole_write(rs_peephole *run, const rs_peephole_result **result);
