#include "set.h"

size_t rs_set_keys(rs_set set, uint64_t first, size_t count, rs_perm *keys) {
  size_t kept = 0;
  for (uint64_t at = first; at < RS_MIN(first + count, set.level->buckets); at++) {
    const rs_perm *stored = rs_read_bucket(set, at);
    for (unsigned slot = 0; slot < RS_BUCKET_SLOTS; slot++) {
      rs_perm key = keys[kept] = stored[slot];
      kept += key != 0;
    }
  }
  return kept;
}
