/* Opens a table file, trusting nothing in it. */
#include "table.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static int64_t mtime_ns(const struct stat *info) {
  return (int64_t)((uint64_t)info->st_mtim.tv_sec * 1000000000 + (uint64_t)info->st_mtim.tv_nsec);
}

static bool section_fits(const rs_header *header, uint64_t offset, uint64_t count, size_t size) {
  return offset >= RS_HEADER_BYTES && offset % sizeof(rs_bucket) == 0 && count <= UINT32_MAX &&
         offset <= header->file_bytes && count <= (header->file_bytes - offset) / size;
}

static bool layout_is_sound(const rs_header *header) {
  if (header->depth > RS_MAX_DEPTH || header->exact_depth > header->depth ||
      header->depth - header->exact_depth > 1 || !header->filter_blocks ||
      !section_fits(header, header->filter_offset, header->filter_blocks, sizeof(rs_block)))
    return false;
  if (header->coarse_offset &&
      (header->model.free_affine || !header->coarse_words ||
       !section_fits(header, header->coarse_offset, header->coarse_words, sizeof(uint64_t))))
    return false;
  if (header->floors_offset &&
      (header->model.free_affine || !section_fits(header, header->floors_offset, RS_COSETS, 1)))
    return false;
  for (unsigned rank = 0; rank <= header->exact_depth; rank++) {
    const rs_level *level = &header->levels[rank];
    if (!level->home_buckets || level->home_buckets > level->buckets ||
        !section_fits(header, level->set_offset, level->buckets, sizeof(rs_bucket)))
      return false;
    if (level->list_offset &&
        !section_fits(header, level->list_offset, level->functions, sizeof(rs_perm)))
      return false;
  }
  return true;
}

static rs_status read_header(rs_table *table) {
  rs_header *header = &table->header;
  struct stat info;
  ssize_t got = pread(table->file, header, sizeof *header, 0);
  if (got < 0 || fstat(table->file, &info)) return RS_SYSTEM_ERROR;
  table->opened_mtime_ns = mtime_ns(&info);
  if (memcmp(header->magic, RS_MAGIC, RS_MIN((size_t)got, sizeof header->magic))) return RS_FOREIGN;
  if ((size_t)got < offsetof(rs_header, header_checksum)) return RS_TRUNCATED;
  if (header->version != RS_FORMAT_VERSION) return RS_WRONG_VERSION;
  if ((size_t)got < sizeof *header || (uint64_t)info.st_size < header->file_bytes)
    return RS_TRUNCATED;
  if ((uint64_t)info.st_size != header->file_bytes || !layout_is_sound(header) ||
      !rs_gates_init(&table->gates, &header->model))
    return RS_DAMAGED;
  return RS_OK;
}

static rs_status map_file(rs_table *table, bool huge_pages) {
  size_t length = table->header.file_bytes;
  uint8_t *bytes = mmap(NULL, length, PROT_READ, MAP_SHARED, table->file, 0);
  if (bytes == MAP_FAILED) return RS_SYSTEM_ERROR;
#ifdef MADV_HUGEPAGE
  /* Only advice: where it fails, the table is slower and no less right. */
  madvise(bytes, length, huge_pages ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
#else
  (void)huge_pages;
#endif
  table->bytes = bytes;
  table->filter.blocks = (rs_block *)(bytes + table->header.filter_offset);
  table->filter.block_count = table->header.filter_blocks;
  if (table->header.coarse_offset) {
    table->filter.coarse = (uint64_t *)(bytes + table->header.coarse_offset);
    table->filter.coarse_words = table->header.coarse_words;
  }
  if (table->header.floors_offset) table->floors = bytes + table->header.floors_offset;
  return rs_guard(table) ? RS_OK : RS_NO_MEMORY;
}

rs_status rs_table_open(int file, const rs_kernel *kernel, bool huge_pages, rs_table **opened) {
  rs_table *table = calloc(1, sizeof *table);
  if (!table) return RS_NO_MEMORY;
  table->file = fcntl(file, F_DUPFD_CLOEXEC, 0);
  rs_status status = table->file < 0 ? RS_SYSTEM_ERROR : read_header(table);
  if (!status) status = map_file(table, huge_pages);
  if (status) {
    int cause = errno;
    rs_table_close(table);
    errno = cause;
    return status;
  }
  table->kernel = rs_kernel_for(&table->header.model, kernel);
  *opened = table;
  return RS_OK;
}

void rs_table_close(rs_table *table) {
  rs_unguard(table);
  if (table->bytes) munmap((void *)table->bytes, table->header.file_bytes);
  if (table->file >= 0) close(table->file);
  free(table);
}

void rs_table_condemn(rs_table *table) { RS_STORE(table->damaged, 1); }

rs_status rs_table_status(rs_table *table) {
  struct stat info;
  if (fstat(table->file, &info) || (uint64_t)info.st_size != table->header.file_bytes ||
      mtime_ns(&info) != table->opened_mtime_ns)
    rs_table_condemn(table);
  return RS_LOAD(table->damaged) ? RS_DAMAGED : RS_OK;
}
