/* Reads the hash set of one level. */
#pragma once

#include "format.h"

void rs_set_prefetch(const rs_bucket *set, const rs_level *level, rs_perm key);
bool rs_set_has(const rs_bucket *set, const rs_level *level, rs_perm key);

/* Copies the keys of up to `count` buckets from `first` on. Returns how many there are. */
size_t rs_set_keys(const rs_bucket *set, const rs_level *level, uint64_t first, size_t count,
                   rs_perm *keys);
