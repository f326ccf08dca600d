/* Lower bounds for linear maps on a graph: an additive pattern database. The numbering of flags is
 * part of the file format.
 *
 * A matrix's flag is the chain of spans of its first column, first two columns, and so on. A CNOT
 * adds one row to another, and so acts on flags. It is rising if it adds to a later row. A flag's
 * floor is the fewest rising CNOTs that lead to it from the identity's, if the others are free.
 * Each CNOT is rising either for a tableau's x rows or for its z rows, so the two floors add.
 *
 * Rows and columns stand in the shape's `places`. Any order is sound, but short edges give higher
 * floors. */
#pragma once

#include "shape.h"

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

static inline rs_columns rs_transposed(rs_columns columns) {
  static const uint64_t MOVED[3] = {0x00AA00AA00AA00AA, 0x0000CCCC0000CCCC, 0x00000000F0F0F0F0};
  for (unsigned level = 0; level < 3; level++) {
    uint64_t differ = (columns ^ columns >> (7u << level)) & MOVED[level];
    columns ^= differ ^ differ << (7u << level);
  }
  return columns;
}

/* A linear map's x rows and z rows, as two matrices. */
typedef struct {
  rs_columns x, z;
} rs_matrices;

static inline rs_matrices rs_matrices_of(const rs_tableau *map, const rs_shape *shape) {
  rs_rows x = {0}, z = {0};
  for (unsigned j = 0; j < RS_QUBITS; j++) {
    x |= (map->x >> 2 * j & 1) << shape->places[j];
    z |= (map->z >> (2 * j + 1) & 1) << shape->places[j];
  }
  rs_matrices by_rows = {0, 0};
  for (unsigned i = 0; i < RS_QUBITS; i++) {
    by_rows.x |= (uint64_t)x[i] << 8 * shape->places[i];
    by_rows.z |= (uint64_t)z[i] << 8 * shape->places[i];
  }
  return (rs_matrices){rs_transposed(by_rows.x), rs_transposed(by_rows.z)};
}
