/* Permutations of five bits, as a table of values (an S-box) and as a truth table for each wire. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RS_SBOX_WIRES 5
#define RS_SBOX_ROWS 32

typedef struct {
  uint8_t at[RS_SBOX_ROWS];
} rs_sbox;

/* Bit x of a wire's truth table is its value for input x. */
typedef struct {
  uint32_t wire[RS_SBOX_WIRES];
} rs_truth_tables;

#define RS_INPUT_TRUTH_TABLES \
  ((rs_truth_tables){{0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000}})

/* A form names an XOR of wires, with a bit for each, and one more for negation. A function's
 * components are what the forms 1 to 31 make of its truth tables. */
#define RS_FORM_BITS 6
#define RS_FORMS 64
#define RS_NEGATED 32

static inline unsigned rs_lowest(uint64_t bits) { return (unsigned)__builtin_ctzll(bits); }
static inline unsigned rs_highest(uint32_t bits) { return 31 - (unsigned)__builtin_clz(bits); }

/* What every form makes of the truth tables. */
static inline void rs_span(const rs_truth_tables *f, uint32_t span[RS_FORMS]) {
  span[0] = 0;
#pragma GCC unroll 6
  for (unsigned bit = 0; bit < RS_FORM_BITS; bit++) {
    uint32_t truth_table = bit < RS_SBOX_WIRES ? f->wire[bit] : UINT32_MAX;
    for (unsigned form = 0; form < 1u << bit; form++)
      span[form + (1u << bit)] = span[form] ^ truth_table;
  }
}

/* XORs `direction` onto the values of these rows. */
static inline rs_truth_tables rs_flip_rows(rs_truth_tables f, uint32_t rows, unsigned direction) {
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    f.wire[wire] ^= rows & -(direction >> wire & 1);
  return f;
}

rs_sbox rs_sbox_of(const rs_truth_tables *f);
rs_truth_tables rs_truth_tables_of(const rs_sbox *f);
rs_truth_tables rs_truth_tables_inverse(const rs_truth_tables *f);
bool rs_truth_tables_are_affine(const rs_truth_tables *f);
bool rs_sbox_is_odd(const rs_sbox *f);

/* `f`, with the values of two rows exchanged. `rows` has a bit for each. */
rs_truth_tables rs_exchange_rows(rs_truth_tables f, uint32_t rows);
