/* Reads a level of the table through, looking for functions that fit a pattern. */
#include <stdlib.h>

#include "partial.h"

#define CHUNK_BUCKETS 64

/* A pattern under one renaming. A function that matches it is `renaming` away from a match. */
typedef struct {
  rs_pattern pattern;
  rs_perm renaming;
} variant;

typedef struct {
  const rs_table *table;
  variant *variants;
  size_t variant_count;
  int discount; /* of the functions wanted */
  rs_matches *matches;
} matcher;

static void list_variants(matcher *job, const rs_pattern *patterns, size_t count) {
  const rs_model *model = &job->table->gates.model;
  for (size_t i = 0; i < count * model->symmetry_count; i++) {
    rs_perm renaming = model->symmetries[i / count], undo = rs_invert(renaming);
    rs_pattern renamed = {rs_conjugate(patterns[i % count].mask, undo),
                          rs_conjugate(patterns[i % count].value, undo)};
    job->variants[job->variant_count++] = (variant){renamed, renaming};
  }
}

static void keep(matcher *job, rs_perm f) {
  rs_matches *matches = job->matches;
  if (matches->count < matches->room && rs_discount(&job->table->gates, f) == job->discount)
    matches->functions[matches->count++] = f;
}

/* Chooses for each output bit from `bit` on a sum of truth tables that fits the pattern and lies
 * outside the span of the earlier choices. Returns those bits of the function, or 0. */
static rs_perm choose_sums(const uint64_t sums[16], rs_pattern pattern, const uint16_t fitting[4],
                           unsigned bit, unsigned span) {
  for (unsigned left = fitting[bit] & ~span; left; left &= left - 1) {
    unsigned choice = __builtin_ctz(left), larger = span;
    for (unsigned sum = 0; sum < 16; sum++) larger |= (span >> sum & 1) << (sum ^ choice);
    rs_perm later = bit == 3 ? 0 : choose_sums(sums, pattern, fitting, bit + 1, larger);
    if (bit < 3 && !later) continue;
    bool negate = (sums[choice] << bit ^ pattern.value) & pattern.mask & RS_LOW_BITS << bit;
    return later | (sums[choice] ^ (negate ? RS_LOW_BITS : 0)) << bit;
  }
  return 0;
}

/* Tries to fit the key to each pattern with an affine map on its outputs. */
static void match_up_to_affine(matcher *job, rs_perm key) {
  uint64_t sums[16] = {0};
  for (unsigned sum = 1; sum < 16; sum++)
    sums[sum] = sums[sum & (sum - 1)] ^ (key >> __builtin_ctz(sum) & RS_LOW_BITS);
  for (size_t i = 0; i < job->variant_count; i++) {
    rs_pattern pattern = job->variants[i].pattern;
    uint16_t fitting[4] = {0};
    for (unsigned bit = 0; bit < 4 && (!bit || fitting[bit - 1]); bit++) {
      uint64_t mask = pattern.mask >> bit & RS_LOW_BITS;
      for (unsigned sum = 1; sum < 16; sum++) {
        uint64_t wrong = (sums[sum] ^ pattern.value >> bit) & mask;
        fitting[bit] |= (uint16_t)(((wrong == 0) | (wrong == mask)) << sum);
      }
    }
    rs_perm f = fitting[3] ? choose_sums(sums, pattern, fitting, 0, 1) : 0;
    if (f) keep(job, f);
  }
}

static void match_chunk(matcher *job, rs_perm *keys, size_t count) {
  const rs_kernel *kernel = job->table->kernel;
  if (job->table->gates.model.free_affine) {
    for (size_t i = 0; i < count; i++) match_up_to_affine(job, keys[i]);
    return;
  }
  kernel->invert(keys, count, keys + count);
  for (const variant *v = job->variants; v < job->variants + job->variant_count; v++) {
    if (!kernel->any_match(keys, 2 * count, v->pattern.mask, v->pattern.value)) continue;
    for (size_t i = 0; i < 2 * count; i++)
      if ((keys[i] & v->pattern.mask) == v->pattern.value)
        keep(job, rs_conjugate(keys[i], v->renaming));
  }
}

static rs_status match_level(matcher *job, int level, rs_control *control) {
  if (level < 0) return RS_OK;
  rs_set set = rs_set_of(job->table->file, (unsigned)level);
  for (uint64_t at = 0; at < set.level->buckets && job->matches->count < job->matches->room;
       at += CHUNK_BUCKETS) {
    rs_status status = rs_check(control, 0);
    if (status) return status;
    rs_perm keys[2 * CHUNK_BUCKETS * RS_BUCKET_SLOTS];
    match_chunk(job, keys, rs_set_keys(set, at, CHUNK_BUCKETS, keys));
  }
  return RS_OK;
}

rs_status rs_match(rs_table *table, const rs_pattern *patterns, size_t count, unsigned cost,
                   rs_control *control, rs_matches *matches) {
  if (cost > table->header->exact_depth) return RS_BAD_MODEL;
  matcher job = {table, calloc(count * RS_MAX_SYMMETRIES + 1, sizeof(variant)), 0, 0, matches};
  if (!job.variants) return RS_NO_MEMORY;
  list_variants(&job, patterns, count);
  rs_status status = match_level(&job, (int)cost, control);
  job.discount = table->gates.model.odd_discount;
  if (!status && job.discount) status = match_level(&job, (int)cost - job.discount, control);
  free(job.variants);
  return rs_file_status(table->file) ? RS_DAMAGED : status;
}
