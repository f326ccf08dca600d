/* Chooses which candidates a scout tries. Targets differ too much for one fixed limit. */
#include "scan.h"

#define SAMPLE 256
#define SAMPLED_TARGETS 8
#define ONE_IN 8
#define ONE_IN_WITH_BRIDGES 14
#define MONOMIALS_THAT_A_BRIDGE_SAVES 4
#define MOST_MONOMIALS 64

static size_t sample_heads(const rs_table *table, int rank, rs_perm *heads) {
  const rs_level *level = &table->header->levels[rank];
  if (!level->list_offset)
    return rs_set_keys(rs_set_of(table->file, (unsigned)rank), 0, SAMPLE / RS_BUCKET_SLOTS, heads);
  const rs_perm *list = (const rs_perm *)(table->file->bytes + level->list_offset);
  size_t count = RS_MIN(level->functions, SAMPLE);
  rs_check_part(table->file, list, count * sizeof *list);
  for (size_t i = 0; i < count; i++) heads[i] = list[i];
  return count;
}

rs_scout rs_plan_scout(const rs_table *table, rs_targets targets, int level, bool with_bridges) {
  const rs_kernel *kernel = table->kernel;
  rs_perm sample[SAMPLE], simple[SAMPLE];
  size_t parts = RS_MIN(targets.count, SAMPLED_TARGETS);
  size_t each = sample_heads(table, level, sample) / parts, count = parts * each;
  for (size_t part = 0; part < parts; part++) {
    size_t i = part * targets.count / parts;
    rs_perm target = targets.all[targets.positions ? targets.positions[i] : i];
    kernel->compose(target, sample + part * each, RS_IDENTITY, each, sample + part * each);
  }
  /* The highest limit that lets through no more than the share. */
  size_t room = count / (with_bridges ? ONE_IN_WITH_BRIDGES : ONE_IN) + 1;
  unsigned monomials = 0;
  for (unsigned stride = MOST_MONOMIALS / 2; stride; stride /= 2)
    if (kernel->compose_simple(RS_IDENTITY, sample, RS_IDENTITY, count, monomials + stride, room,
                               simple) < room)
      monomials += stride;
  return (rs_scout){
      monomials, monomials - RS_MIN(monomials, with_bridges ? MONOMIALS_THAT_A_BRIDGE_SAVES : 0)};
}

void rs_order_by_monomials(const rs_table *table, const rs_perm *in, size_t count,
                           uint16_t *order) {
  uint64_t monomials[RS_BATCH];
  uint16_t starts[2 * MOST_MONOMIALS + 2] = {0};
  table->kernel->count_both_ways(in, count, monomials);
  for (size_t i = 0; i < count; i++) starts[monomials[i] + 1]++;
  for (unsigned fewer = 0; fewer < 2 * MOST_MONOMIALS; fewer++) starts[fewer + 1] += starts[fewer];
  for (size_t i = 0; i < count; i++) order[starts[monomials[i]]++] = (uint16_t)i;
}
