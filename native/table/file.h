/* A mapped table file of any engine. An open file is safe to use from many threads.
 *
 * No answer may rest on unchecked bytes. So a reader checks each part of the body that it reads,
 * before or after, and asks for the file's status before it answers.
 *
 * An engine's table is a view of an open file, and owns nothing. The caller zeroes one, sets its
 * `file`, and gives it to the engine's `init`, which checks what the header says of that engine. */
#pragma once

#include "format.h"
#include "run/control.h"

typedef struct {
  rs_header header; /* a private copy, so that no change to the file can move a bound */
  uint8_t stored_header[RS_HEADER_BYTES];
  const uint8_t *bytes;
  uint64_t *checked;                      /* a bit for each chunk */
  uint64_t rung_chunks[RS_MAX_DEPTH + 1]; /* how many of each rung's have been checked */
  int all_checked; /* set from the start in format 1, whose checksums are the caller's to check */
  int descriptor;
  int64_t opened_mtime_ns;
  int damaged;
} rs_file;

/* Checks the header, and maps the file through a duplicate of the descriptor. */
rs_status rs_file_open(int descriptor, bool huge_pages, rs_file **opened);
void rs_file_close(rs_file *file);

/* Whether `count` items of this size lie within the body. */
bool rs_section_fits(const rs_header *header, uint64_t offset, uint64_t count, size_t size);

/* RS_DAMAGED once a check has failed, a read has failed, or the file has changed in place. */
rs_status rs_file_status(rs_file *file);
static inline void rs_file_condemn(rs_file *file) { RS_STORE(file->damaged, 1); }

/* checks.c. Each chunk is checked once. A failure condemns the file. */
void rs_check_part(rs_file *file, const void *start, size_t bytes);
void rs_check_rung(rs_file *file, unsigned rank, const uint64_t *places, size_t count);
rs_status rs_check_whole(rs_file *file, rs_control *control);
