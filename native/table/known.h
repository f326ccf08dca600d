/* What the engines' checks of known elements share.
 *
 * Checksums show that a file is as it was written, but not that its writer had this program's
 * invariants and hashes. If it had others, functions would miss their rungs, and a miss is taken
 * for a proof. So each engine multiplies gates in a few fixed walks from the identity, and asks the
 * table for every product, as a search would. A sound table cannot fail that. */
#pragma once

#include "file.h"

#define RS_KNOWN_WALKS 32
#define RS_FAR_WALKS 4
#define RS_SMALL_SECTION (UINT64_C(1) << 21)

/* Each read of a large section may fetch megabytes from the disk, so only a few walks go there. */
static inline bool rs_walk_reads(unsigned walk, uint64_t section_bytes) {
  return walk < RS_FAR_WALKS || section_bytes <= RS_SMALL_SECTION;
}

static inline bool rs_walk_reads_rung(unsigned walk, const rs_file *file, unsigned rank) {
  return rs_walk_reads(walk, file->header.levels[rank].rung_words * sizeof(uint64_t));
}

/* Which of so many choices a walk takes at this step. */
static inline unsigned rs_walk_choice(unsigned walk, unsigned step, unsigned choices) {
  return (unsigned)rs_place(rs_hash((uint64_t)(walk + 1) << 32 | step), choices);
}

/* Lost bytes come first: such a table is built again, and one with other invariants is kept. */
static inline rs_status rs_known_status(rs_file *file, bool all_passed) {
  if (rs_file_status(file)) return RS_DAMAGED;
  return all_passed ? RS_OK : RS_OTHER_INVARIANTS;
}
