/* The gates of one window, and the search for others that do the same. */
#pragma once

#include "network.h"
#include "tables.h"

#define RS_BLOCK_ROTATIONS 64
#define RS_BLOCK_STEPS 32
#define RS_SWAP_STEPS 9 /* that any order of four wires may need */

/* Its wires are numbered as its shape's. It has no fences. */
typedef struct {
  unsigned count;
  rs_op ops[RS_BLOCK_ROTATIONS + RS_BLOCK_STEPS + RS_SWAP_STEPS];
} rs_block;

typedef struct {
  unsigned count;
  rs_controlled_pauli steps[RS_BLOCK_STEPS];
} rs_path;

typedef struct rs_beam rs_beam;

/* beam.c. Free a beam with `free`. */
rs_beam *rs_beam_new(unsigned width);
/* The fewest steps that the block's Clifford takes, were there no rotations. */
unsigned rs_block_distance(const rs_window_tables *tables, const rs_block *block, rs_shape shape);
/* Looks for at most `most` steps, on whose way each rotation's axis comes to lie on one wire. */
bool rs_search_block(const rs_window_tables *tables, rs_beam *beam, const rs_block *block,
                     rs_shape shape, unsigned most, uint64_t *chance, rs_path *path);

/* exact.c. Makes the path into a block which, followed by `ending`, equals the old one exactly.
 * False if it cannot. It goes by signed Paulis and amplitudes, and trusts nothing in the search. */
bool rs_follow_path(const rs_locals *locals, const rs_block *old, const rs_path *path,
                    rs_block *made, rs_local ending[RS_WINDOW_WIRES]);
