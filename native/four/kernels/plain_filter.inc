/* Filter blocks in plain C. */

INLINE bool block_has(const rs_block *block, uint64_t hash) { return rs_block_has(block, hash); }

INLINE void block_add(rs_block *block, uint64_t hash) {
  for (unsigned word = 0; word < 8; word++)
    block->words[word] |= rs_filter_bit(hash, RS_FILTER_SALTS[word]);
}
