/* Filter blocks in plain C. */

INLINE bool block_has(const rs_block *block, uint64_t hash) { return rs_block_has(block, hash); }

INLINE void block_add(rs_block *block, uint64_t hash) {
  for (unsigned word = 0; word < 8; word++)
    block->words[word] |= rs_filter_bit(hash, RS_FILTER_SALTS[word]);
}

INLINE bool coarse_has(const rs_coarse_block *block, uint64_t hash) {
  uint32_t missing = 0;
  for (unsigned word = 0; word < 4; word++)
    missing |= rs_filter_bit(hash, RS_COARSE_SALTS[word]) & ~block->words[word];
  return !missing;
}

INLINE void coarse_add(rs_coarse_block *block, uint64_t hash) {
  for (unsigned word = 0; word < 4; word++)
    block->words[word] |= rs_filter_bit(hash, RS_COARSE_SALTS[word]);
}
