/* Stands between the extension and the allocator, for test_scarce_memory.py. scripts/sanitize.sh
 * links it in with --wrap, so Python's own allocations never come here. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "run/control.h"

/* Requests are numbered from 0, and those from `first` to `last` are refused. */
struct {
  int64_t requests, first, last;
  int64_t blocks, mapped_bytes; /* not yet given back */
  void *first_refused;          /* where that call returns to */
} scarce_memory = {.last = -1};

static bool refuses(void *caller) {
  int64_t number = RS_FETCH_ADD(scarce_memory.requests, 1);
  if (number < scarce_memory.first || number > scarce_memory.last) return false;
  if (number == scarce_memory.first) scarce_memory.first_refused = caller;
  errno = ENOMEM;
  return true;
}
#define IS_REFUSED refuses(__builtin_return_address(0))

static void *counted(void *block) {
  if (block) RS_FETCH_ADD(scarce_memory.blocks, 1);
  return block;
}

#define WRAPPED(name) __typeof__(name) __real_##name, __wrap_##name
WRAPPED(malloc);
WRAPPED(calloc);
WRAPPED(realloc);
WRAPPED(posix_memalign);
WRAPPED(free);
WRAPPED(mmap);
WRAPPED(munmap);
WRAPPED(pthread_create);

void *__wrap_malloc(size_t bytes) { return IS_REFUSED ? NULL : counted(__real_malloc(bytes)); }

void *__wrap_calloc(size_t count, size_t size) {
  return IS_REFUSED ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *old, size_t bytes) {
  if (IS_REFUSED) return NULL;
  return old ? __real_realloc(old, bytes) : counted(__real_malloc(bytes));
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t bytes) {
  int error = IS_REFUSED ? ENOMEM : __real_posix_memalign(block, alignment, bytes);
  if (!error) counted(*block);
  return error;
}

void __wrap_free(void *block) {
  if (block) RS_FETCH_ADD(scarce_memory.blocks, -1);
  __real_free(block);
}

void *__wrap_mmap(void *at, size_t bytes, int access, int flags, int file, off_t offset) {
  if (IS_REFUSED) return MAP_FAILED;
  void *start = __real_mmap(at, bytes, access, flags, file, offset);
  if (start != MAP_FAILED && !(flags & MAP_FIXED)) RS_FETCH_ADD(scarce_memory.mapped_bytes, bytes);
  return start;
}

int __wrap_munmap(void *start, size_t bytes) {
  RS_FETCH_ADD(scarce_memory.mapped_bytes, -(int64_t)bytes);
  return __real_munmap(start, bytes);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument) {
  return IS_REFUSED ? EAGAIN : __real_pthread_create(thread, attributes, run, argument);
}
