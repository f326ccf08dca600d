/* A filter block is one 256-bit register. */

INLINE __m256i block_bits(uint64_t hash) {
  __m256i salts = _mm256_loadu_si256((const __m256i *)RS_FILTER_SALTS);
  __m256i positions =
      _mm256_srli_epi32(_mm256_mullo_epi32(_mm256_set1_epi32((int)hash), salts), 27);
  return _mm256_sllv_epi32(_mm256_set1_epi32(1), positions);
}

INLINE bool block_has(const rs_block *block, uint64_t hash) {
  return _mm256_testc_si256(_mm256_loadu_si256((const __m256i *)block), block_bits(hash));
}

INLINE void block_add(rs_block *block, uint64_t hash) {
  _mm256_storeu_si256((__m256i *)block, _mm256_loadu_si256((__m256i *)block) | block_bits(hash));
}
