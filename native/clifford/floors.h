/* Lower bounds for linear maps on a graph: an additive pattern database. The numbering of flags is
 * part of the file format.
 *
 * A matrix's flag is the chain of spans of its first column, first two columns, and so on. A CNOT
 * adds one row to another, and so acts on flags. It is rising if it adds to a later row. A flag's
 * floor is the fewest rising CNOTs that lead to it from the identity's, if the others are free.
 * Each CNOT is rising either for a tableau's x rows or for its z rows, so the two floors add. */
#pragma once

#include "tableau.h"

/* Byte j is column j, and its bit i is in row i. */
typedef uint64_t rs_columns;

#define RS_IN_EVERY_COLUMN UINT64_C(0x010101010101)

static inline uint32_t rs_flag_count(unsigned wires) {
  uint32_t count = 1;
  for (unsigned rows = 2; rows <= wires; rows++) count *= (1u << rows) - 1;
  return count;
}

/* Each column in turn is a digit. Its highest row is then cleared from the later ones, and dropped.
 * The result is below the count even if the matrix is singular. */
static inline uint32_t rs_flag_number(rs_columns columns, unsigned wires) {
  uint32_t number = 0;
  for (unsigned rows = wires; rows > 1; rows--) {
    unsigned all = (1u << rows) - 1, column = (unsigned)columns & all;
    column += !column;
    number = number * all + column - 1;
    unsigned pivot = 31 - (unsigned)__builtin_clz(column);
    columns >>= 8;
    columns ^= (columns >> pivot & RS_IN_EVERY_COLUMN) * column;
    rs_columns lower = columns & ((RS_IN_EVERY_COLUMN << pivot) - RS_IN_EVERY_COLUMN);
    columns = lower | (columns ^ lower) >> 1;
  }
  return number;
}

static inline rs_columns rs_with_row_added(rs_columns columns, unsigned from, unsigned to) {
  return columns ^ (columns >> from & RS_IN_EVERY_COLUMN) << to;
}

/* A linear map's x rows and z rows, as two matrices. */
typedef struct {
  rs_columns x, z;
} rs_matrices;

static inline rs_matrices rs_matrices_of(const rs_tableau *map) {
  rs_matrices both = {0, 0};
  for (unsigned i = 0; i < RS_QUBITS; i++) {
    /* The product has bit 2j of the row at 8j, for every second j. */
    uint64_t x = (uint16_t)map->x[i], z = (uint16_t)map->z[i] >> 1;
    uint64_t spreader = UINT64_C(0x1001001), wanted = UINT64_C(0x100010001);
    both.x |= (((x & 0x111) * spreader & wanted) | ((x >> 2 & 0x111) * spreader & wanted) << 8)
              << i;
    both.z |= (((z & 0x111) * spreader & wanted) | ((z >> 2 & 0x111) * spreader & wanted) << 8)
              << i;
  }
  return both;
}

/* A NOT changes neither. */
static inline rs_matrices rs_matrices_after(rs_matrices both, rs_controlled_pauli step) {
  if (!step.p) return both;
  unsigned control = step.p == RS_PAULI_Z ? step.a : step.b, target = step.a ^ step.b ^ control;
  return (rs_matrices){rs_with_row_added(both.x, control, target),
                       rs_with_row_added(both.z, target, control)};
}

/* No circuit on the graph has fewer CNOTs. */
static inline int rs_floor_of(const uint8_t *floors, rs_matrices both, unsigned wires) {
  return floors[rs_flag_number(both.x, wires)] + floors[rs_flag_number(both.z, wires)];
}
