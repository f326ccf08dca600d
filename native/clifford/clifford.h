/* clifford/ finds Clifford and CNOT circuits with few two-qubit gates: the fewest on up to six
 * qubits, and good ones beyond. Python and the builder use this header. docs/proofs.md has the
 * proof.
 *
 * A circuit is a list of steps in the order in which they act. It equals its Clifford but for signs
 * and for one-qubit gates at its end, which are the caller's to add. */
#pragma once

#include "colours.h"
#include "pivots.h"
#include "table/file.h"

#define RS_LONGEST_PATH 47
#define RS_WIDEST_BEAM_TARGET 256 /* qubits */

/* Byte 0 of the header's `engine_bytes` is the number of qubits, and bytes 2 and 3 are the gaps.
 * Each rank has a rung. With gaps there are floors too: see flags.h and pivots.h. */
typedef struct {
  rs_file *file;
  const char *kernel_name;
  unsigned qubits;
  bool linear;
  rs_shape shape;
  const uint8_t *floors; /* or NULL */
  rs_patterns patterns;
  rs_colouring *colour;
  rs_alphabet alphabet;
} rs_clifford_table;

typedef struct {
  int cost; /* -1 if no circuit was found */
  int lower_bound;
  size_t target;
  rs_controlled_pauli steps[RS_LONGEST_PATH];
} rs_clifford_found;

/* table.c */
rs_status rs_clifford_table_init(rs_clifford_table *table, rs_isa isa, rs_control *control);
/* Says of each child in the brood whether it may cost `rank` or less. */
void rs_screen_brood(const rs_clifford_table *table, rs_brood *brood, unsigned rank, bool *passed);
/* The same of one tableau, by the floors if there are any. */
bool rs_passes_floors(const rs_clifford_table *table, const rs_tableau *tableau, int rank);

/* known.c. Call it before the first search. */
rs_status rs_clifford_check_known(const rs_clifford_table *table);

/* search.c. The shortest circuit for any of the targets, if one has `at_most` steps. It keeps to
 * the table's edges among the first `qubits`, of which the table may have more. The bound holds
 * after RS_TIMED_OUT too. The first leaves it to the caller to ask for the file's status. The
 * second takes each target as x[0], z[0], x[1] and so on. */
rs_status rs_shortest_steps(const rs_clifford_table *table, const rs_tableau *targets, size_t count,
                            unsigned qubits, int at_most, rs_control *control,
                            rs_clifford_found *found);
rs_status rs_clifford_search(const rs_clifford_table *table, const uint16_t *rows, size_t count,
                             unsigned qubits, int at_most, rs_control *control,
                             rs_clifford_found *found);

/* beam.c. A good circuit for a symplectic matrix of qubits^2 blocks, in which (i, j) is what input
 * j gives on output i. Past the deadline it hurries to an end, and still returns RS_OK. `steps`
 * needs the room that the first function gives. Output i ends on `output_wires[i]`, which is i
 * unless it `relabels`. */
size_t rs_most_beam_steps(unsigned qubits);
rs_status rs_clifford_beam(const uint8_t *blocks, unsigned qubits, bool linear, bool relabels,
                           unsigned width, rs_control *control, rs_controlled_pauli *steps,
                           size_t *count, uint16_t *output_wires);

/* Those of qubit v are from qubits[starts[v]] to before qubits[starts[v + 1]]. */
typedef struct {
  const uint32_t *starts;
  const uint16_t *qubits;
} rs_neighbours;

/* windows.c. Shortens a circuit in place, until `patience` sweeps in a row gain nothing. The steps
 * are a whole circuit after RS_TIMED_OUT too. New ones lie on the graph, for which NULL is the
 * complete one. */
rs_status rs_clifford_windows(const rs_clifford_table *table, const rs_neighbours *graph,
                              rs_controlled_pauli *steps, size_t *count, unsigned qubits,
                              unsigned patience, unsigned most_sweeps, uint64_t seed,
                              rs_control *control);
