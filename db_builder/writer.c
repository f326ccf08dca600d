/* Lays the filter, the sets and the lists of short functions out in the file. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "builder.h"

#define FEWEST_LISTED 400000
#define MOST_LISTED 6000000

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

static rs_status append_list(rs_builder *builder, int file, unsigned rank) {
  rs_level *level = &builder->header->levels[rank];
  size_t bytes = level->functions * sizeof(rs_perm);
  rs_perm *list = malloc(bytes);
  rs_status status = list && rs_list_functions(builder, rank, list)
                         ? append(builder, file, list, bytes, &level->list_offset)
                         : RS_NO_MEMORY;
  free(list);
  return status;
}

/* Lists take a small share of any table but the tiniest. */
static rs_status append_lists(rs_builder *builder, int file) {
  const rs_header *header = builder->header;
  uint64_t room = RS_MIN(MOST_LISTED, FEWEST_LISTED + builder->filter.block_count);
  rs_status status = RS_OK;
  for (unsigned rank = 0; rank <= header->exact_depth && !status; rank++) {
    uint64_t functions = header->levels[rank].functions;
    if (functions > room) break;
    room -= functions;
    if (functions) status = append_list(builder, file, rank);
  }
  return status;
}

rs_status rs_write_sections(rs_builder *builder, int file) {
  rs_header *header = builder->header;
  header->file_bytes = RS_HEADER_BYTES;
  header->filter_blocks = builder->filter.block_count;
  header->coarse_words = builder->filter.coarse_words;
  rs_status status = RS_OK;
  if (builder->floors.start)
    status = append(builder, file, builder->floors.start, RS_COSETS, &header->floors_offset);
  else if (!header->model.free_affine)
    status = append_lists(builder, file);
  for (unsigned rank = 0; rank <= header->exact_depth && !status; rank++) {
    rs_level *level = &header->levels[rank];
    rs_pages *set = &builder->sets[rank];
    status = append(builder, file, set->start, set->bytes, &level->set_offset);
    rs_pages_free(builder, set); /* The page cache needs the room. */
  }
  rs_filter filter = builder->filter;
  if (!status)
    status = append(builder, file, filter.blocks, filter.block_count * sizeof(rs_block),
                    &header->filter_offset);
  if (!status && filter.coarse)
    status = append(builder, file, filter.coarse, filter.coarse_words * sizeof(uint64_t),
                    &header->coarse_offset);
  return status;
}
