/* Lays the filter, the sets and the lists of short functions out in the file. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "builder.h"

#define MOST_LISTED 400000
#define MOST_LISTED_IN_ALL 1000000

/* Whole, aligned 2 MB writes let the page cache use huge pages from the start. */
#define HUGE_PAGE (UINT64_C(1) << 21)
#define WRITTEN_AT_ONCE (4 * HUGE_PAGE)

/* Appends a section, and says where it went. */
static rs_status append(rs_builder *builder, int file, const void *section, uint64_t bytes,
                        uint64_t *offset) {
  uint64_t alignment = bytes >= WRITTEN_AT_ONCE ? HUGE_PAGE : sizeof(rs_bucket);
  *offset = (builder->header->file_bytes + alignment - 1) / alignment * alignment;
  for (uint64_t done = 0; done < bytes;) {
    rs_status status = rs_check(builder->control, 0);
    if (status) return status;
    ssize_t written = pwrite(file, (const char *)section + done,
                             RS_MIN(bytes - done, WRITTEN_AT_ONCE), (off_t)(*offset + done));
    if (written < 0 && errno != EINTR) return RS_SYSTEM_ERROR;
    if (written > 0) done += (uint64_t)written;
  }
  builder->header->file_bytes = *offset + bytes;
  return RS_OK;
}

static size_t list_members(const rs_model *model, rs_perm key, rs_perm *members) {
  size_t count = 0;
  for (unsigned i = 0; i < 2 * model->symmetry_count; i++) {
    rs_perm member = rs_conjugate(i % 2 ? rs_invert(key) : key, model->symmetries[i / 2]);
    size_t earlier = 0;
    while (earlier < count && members[earlier] != member) earlier++;
    if (earlier == count) members[count++] = member;
  }
  return count;
}

/* Hits come in clusters of related functions, so the first comes sooner in a shuffled list. */
static int by_hash(const void *left, const void *right) {
  uint64_t a = rs_hash(*(const rs_perm *)left), b = rs_hash(*(const rs_perm *)right);
  return (a > b) - (a < b);
}

static rs_status append_list(rs_builder *builder, int file, unsigned rank) {
  rs_level *level = &builder->header->levels[rank];
  const rs_perm *slots = builder->sets[rank].start;
  rs_perm *list = malloc(level->functions * sizeof *list);
  if (!list) return RS_NO_MEMORY;
  size_t count = 0;
  for (uint64_t i = 0; i < level->buckets * RS_BUCKET_SLOTS; i++)
    if (slots[i]) count += list_members(&builder->gates.model, slots[i], list + count);
  qsort(list, count, sizeof *list, by_hash);
  rs_status status = append(builder, file, list, count * sizeof *list, &level->list_offset);
  free(list);
  return status;
}

rs_status rs_write_sections(rs_builder *builder, int file) {
  rs_header *header = builder->header;
  header->file_bytes = RS_HEADER_BYTES;
  header->filter_blocks = builder->filter.block_count;
  rs_status status = RS_OK;
  uint64_t listed = 0;
  for (unsigned rank = 0; rank <= header->exact_depth && !status; rank++) {
    rs_level *level = &header->levels[rank];
    listed += level->functions;
    if (level->classes && !header->model.free_affine && level->functions <= MOST_LISTED &&
        listed <= MOST_LISTED_IN_ALL)
      status = append_list(builder, file, rank);
    rs_pages *set = &builder->sets[rank];
    if (!status) status = append(builder, file, set->start, set->bytes, &level->set_offset);
    if (!status) rs_pages_free(builder, set); /* The page cache needs the room. */
  }
  if (status) return status;
  return append(builder, file, builder->filter.blocks, builder->filter_pages.bytes,
                &header->filter_offset);
}
