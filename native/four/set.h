/* Reads the hash set of one level. */
#pragma once

#include "table/file.h"

typedef struct {
  const rs_bucket *buckets;
  const rs_level *level;
  rs_file *file; /* which checks what is read; NULL in the builder */
} rs_set;

static inline rs_set rs_set_of(rs_file *file, unsigned rank) {
  const rs_level *level = &file->header.levels[rank];
  return (rs_set){(const rs_bucket *)(file->bytes + level->set_offset), level, file};
}

static inline const rs_perm *rs_read_bucket(rs_set set, uint64_t at) {
  if (set.file && !RS_LOAD(set.file->all_checked))
    rs_check_part(set.file, set.buckets + at, sizeof(rs_bucket));
  return set.buckets[at].keys;
}

static inline void rs_set_prefetch(rs_set set, rs_perm key) {
  const rs_bucket *home = set.buckets + rs_place(rs_hash(key), set.level->home_buckets);
  /* Many probes go on to the next bucket, and would wait for it alone. */
  __builtin_prefetch(home);
  __builtin_prefetch(home + 1);
}

static inline bool rs_set_has(rs_set set, rs_perm key) {
  uint64_t hash = rs_hash(key);
  for (uint64_t at = rs_place(hash, set.level->home_buckets); at < set.level->buckets; at++) {
    const rs_perm *keys = rs_read_bucket(set, at);
    bool found = false;
    for (unsigned slot = 0; slot < RS_BUCKET_SLOTS; slot++) found |= keys[slot] == key;
    rs_perm last = keys[RS_BUCKET_SLOTS - 1];
    if (found | !last | (rs_hash(last) > hash)) return found;
  }
  return false;
}

/* Copies the keys of up to `count` buckets from `first` on. Returns how many there are. */
size_t rs_set_keys(rs_set set, uint64_t first, size_t count, rs_perm *keys);
