#include "scores.h"

#define SCORE rs_score_portable
#define TARGET
#define INLINE static inline __attribute__((always_inline))
typedef uint64_t words4 __attribute__((vector_size(32)));

/* These are macros because passing so wide a vector depends on the instruction set. */
#define BIT_COUNTS(words)                                                \
  __extension__({                                                        \
    words4 left = (words);                                               \
    left -= left >> 1 & WITH_VARIABLE[0] >> 1;                           \
    left = (left & ~WITH_VARIABLE[1]) + (left >> 2 & ~WITH_VARIABLE[1]); \
    left = (left + (left >> 4)) & ~WITH_VARIABLE[2];                     \
    left += left >> 8, left += left >> 16, left += left >> 32;           \
    left & 127;                                                          \
  })
#define ANY_NEGATIVE(lanes)                                           \
  __extension__({                                                     \
    words4 signs = (words4)(lanes);                                   \
    (signs[0] | signs[1] | signs[2] | signs[3]) & 0x8000000080000000; \
  })

#include "scores.inc"
