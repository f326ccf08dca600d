/* The floor under a probe: prefetched random reads of a mapping, and nothing else. */
#include <stdint.h>

#define AHEAD 128

uint64_t bare_reads(const volatile uint8_t *bytes, uint64_t length, uint64_t count,
                    uint64_t state) {
  uint64_t pending[AHEAD] = {0}, sum = 0;
  for (uint64_t i = 0; i < count; i++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    uint64_t offset = ((state >> 32) * (length / 64) >> 32) * 64;
    __builtin_prefetch((const void *)(bytes + offset), 0, 1);
    sum += bytes[pending[i % AHEAD]];
    pending[i % AHEAD] = offset;
  }
  return sum;
}
