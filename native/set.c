#include "set.h"

void rs_set_prefetch(const rs_bucket *set, const rs_level *level, rs_perm key) {
  const rs_bucket *home = set + rs_place(rs_hash(key), level->home_buckets);
  /* One probe in seven goes on to the next bucket, and would wait for it alone. */
  __builtin_prefetch(home);
  __builtin_prefetch(home + 1);
}

bool rs_set_has(const rs_bucket *set, const rs_level *level, rs_perm key) {
  uint64_t hash = rs_hash(key);
  for (uint64_t at = rs_place(hash, level->home_buckets); at < level->buckets; at++) {
    bool found = false;
    for (unsigned slot = 0; slot < RS_BUCKET_SLOTS; slot++) found |= set[at].keys[slot] == key;
    rs_perm last = set[at].keys[RS_BUCKET_SLOTS - 1];
    if (found | !last | (rs_hash(last) > hash)) return found;
  }
  return false;
}

size_t rs_set_keys(const rs_bucket *set, const rs_level *level, uint64_t first, size_t count,
                   rs_perm *keys) {
  size_t kept = 0;
  for (uint64_t at = first; at < RS_MIN(first + count, level->buckets); at++)
    for (unsigned slot = 0; slot < RS_BUCKET_SLOTS; slot++) {
      rs_perm key = keys[kept] = set[at].keys[slot];
      kept += key != 0;
    }
  return kept;
}
