#include "sbox.h"

#include <string.h>

#define EACH_BYTE UINT64_C(0x0101010101010101)

/* Bit i becomes the low bit of byte i. */
static uint64_t spread(uint64_t byte) {
  uint64_t picked = byte * EACH_BYTE & UINT64_C(0x8040201008040201);
  return (picked + 0x7F * EACH_BYTE) >> 7 & EACH_BYTE;
}

static uint32_t gather(uint64_t bytes) {
  return (uint32_t)((bytes & EACH_BYTE) * UINT64_C(0x0102040810204080) >> 56);
}

rs_sbox rs_sbox_of(const rs_truth_tables *f) {
  rs_sbox sbox;
  for (unsigned row = 0; row < RS_SBOX_ROWS; row += 8) {
    uint64_t values = 0;
    for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
      values |= spread(f->wire[wire] >> row & 255) << wire;
    memcpy(sbox.at + row, &values, sizeof values);
  }
  return sbox;
}

rs_truth_tables rs_truth_tables_of(const rs_sbox *f) {
  rs_truth_tables truth_tables = {{0}};
  for (unsigned row = 0; row < RS_SBOX_ROWS; row += 8) {
    uint64_t values;
    memcpy(&values, f->at + row, sizeof values);
    for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
      truth_tables.wire[wire] |= gather(values >> wire) << row;
  }
  return truth_tables;
}

rs_truth_tables rs_truth_tables_inverse(const rs_truth_tables *f) {
  rs_sbox sbox = rs_sbox_of(f), inverse;
  for (uint8_t row = 0; row < RS_SBOX_ROWS; row++) inverse.at[sbox.at[row]] = row;
  return rs_truth_tables_of(&inverse);
}

bool rs_truth_tables_are_affine(const rs_truth_tables *f) {
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) {
    uint32_t linear = f->wire[wire] ^ -(f->wire[wire] & 1), rest = linear;
    for (unsigned input = 0; input < RS_SBOX_WIRES; input++)
      rest ^= RS_INPUT_TRUTH_TABLES.wire[input] & -(linear >> (1u << input) & 1);
    if (rest) return false;
  }
  return true;
}

bool rs_sbox_is_odd(const rs_sbox *f) {
  bool is_odd = false;
  for (unsigned row = 0; row < RS_SBOX_ROWS; row++)
    for (unsigned earlier = 0; earlier < row; earlier++) is_odd ^= f->at[earlier] > f->at[row];
  return is_odd;
}

rs_truth_tables rs_exchange_rows(rs_truth_tables f, uint32_t rows) {
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    if (__builtin_parity(f.wire[wire] & rows)) f.wire[wire] ^= rows;
  return f;
}
