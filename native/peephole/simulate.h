/* Runs classical operations on many inputs at once, for the checks. It knows nothing of the tables
 * or of the optimiser's reasoning. Each wire has a truth table of `words` words, with a bit an
 * input. */
#pragma once

#include "words.h"

#define RS_MOST_TABLE_WORDS 128

/* Bit r of the word is bit `input` of r. */
static inline uint64_t rs_input_truth_table(unsigned input) {
  return UINT64_MAX / ((UINT64_C(1) << (1u << input)) + 1) << (1u << input);
}

static inline void rs_flip_wire(uint64_t *truth_tables, size_t words, const uint32_t *controls,
                                uint32_t count, uint32_t target) {
  uint64_t fires[RS_MOST_TABLE_WORDS], *restrict flipped =
                                           truth_tables + rs_wire_of(target) * words;
  for (size_t i = 0; i < words; i++) fires[i] = UINT64_MAX;
  for (const uint32_t *control = controls; control < controls + count; control++) {
    const uint64_t *truth_table = truth_tables + rs_wire_of(*control) * words;
    uint64_t negation = *control & RS_WIRE_NEGATED ? UINT64_MAX : 0;
    for (size_t i = 0; i < words; i++) fires[i] &= truth_table[i] ^ negation;
  }
  for (size_t i = 0; i < words; i++) flipped[i] ^= fires[i];
}

static inline void rs_run_on_truth_tables(uint64_t *truth_tables, size_t words, unsigned kind,
                                          const uint32_t *operands, uint32_t size) {
  const uint32_t *last = operands + size - 1;
  if (kind == RS_OP_SWAP) rs_flip_wire(truth_tables, words, last, 1, last[-1]);
  if (kind == RS_OP_INVERSE_PERES) rs_flip_wire(truth_tables, words, operands, 1, operands[1]);
  rs_flip_wire(truth_tables, words, operands, size - 1, *last);
  if (kind == RS_OP_PERES) rs_flip_wire(truth_tables, words, operands, 1, operands[1]);
  if (kind == RS_OP_SWAP) rs_flip_wire(truth_tables, words, last, 1, last[-1]);
}
