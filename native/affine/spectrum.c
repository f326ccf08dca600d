#include "spectrum.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED(index, count) \
  _Pragma("GCC unroll 8") for (unsigned index = 0; index < count; index++)

/* SIGNS[a][b] is -1 where a and b share an odd number of bits, and 1 elsewhere. */
#define SIGN(a, b) (1 - 2 * (int)(0x96696996u >> ((a) & (b)) & 1))
#define FOUR(make, a, b) make(a, b), make(a, b + 1), make(a, b + 2), make(a, b + 3)
#define SIXTEEN(make, a, b) \
  FOUR(make, a, b), FOUR(make, a, b + 4), FOUR(make, a, b + 8), FOUR(make, a, b + 12)
#define ROW(a) {SIXTEEN(SIGN, a, 0), SIXTEEN(SIGN, a, 16)}
#define ROWS(a) ROW(a), ROW(a + 1), ROW(a + 2), ROW(a + 3)
_Alignas(32) static const int8_t SIGNS[RS_SBOX_ROWS][RS_SBOX_ROWS] = {
    ROWS(0), ROWS(4), ROWS(8), ROWS(12), ROWS(16), ROWS(20), ROWS(24), ROWS(28)};

/* The vectors in a row of bytes, and in one of 16-bit words. */
#define BYTE_PARTS (RS_SBOX_ROWS / VECTOR_BYTES)
#define WORD_PARTS (2 * BYTE_PARTS)

/* The even bytes of a vector for an even part, and otherwise the odd ones, with their signs. */
#define WIDEN(vector, part) ((words)((signed_words)((words)(vector) << (part % 2 ? 0 : 8)) >> 8))
#define STIR(value) ((value) ^ (value) >> 7)

#define BUTTERFLIES(type, held, count, stages)        \
  UNROLLED(stage, stages) UNROLLED(i, count) {        \
    if (i >> stage & 1) continue;                     \
    type low = held[i], high = held[i | 1u << stage]; \
    held[i] = low + high;                             \
    held[i | 1u << stage] = low - high;               \
  }

/* Sets `rows` to the Walsh-Hadamard transform of each column of source(row, part). */
#define TRANSFORM(type, parts, source, rows)                     \
  UNROLLED(part, parts) {                                        \
    type held[8];                                                \
    for (unsigned first = 0; first < RS_SBOX_ROWS; first += 8) { \
      UNROLLED(i, 8) held[i] = source(first + i, part);          \
      BUTTERFLIES(type, held, 8, 3)                              \
      UNROLLED(i, 8) rows[first + i][part] = held[i];            \
    }                                                            \
    for (unsigned first = 0; first < 8; first++) {               \
      UNROLLED(i, 4) held[i] = rows[first + 8 * i][part];        \
      BUTTERFLIES(type, held, 4, 2)                              \
      UNROLLED(i, 4) rows[first + 8 * i][part] = held[i];        \
    }                                                            \
  }

typedef uint16_t four_words __attribute__((vector_size(8)));

INLINE uint32_t stir_32(uint32_t value) {
  value = (value ^ value >> 16) * 0x9E3779B1u;
  value = (value ^ value >> 15) * 0x2C1B3C6Du;
  return value ^ value >> 13;
}

#define NAMED(name) name##_portable
#define TARGET
#define VECTOR_BYTES 16
#include "spectrum.inc"

#if defined(__x86_64__)
#define NAMED(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define VECTOR_BYTES 32
#include "spectrum.inc"
static const rs_spectrum avx2 = {"avx2", invariant_avx2, linearity_avx2};
#endif

const rs_spectrum *rs_spectrum_for(rs_isa isa) {
  static const rs_spectrum portable = {"portable", invariant_portable, linearity_portable};
  return RS_FOR_ISA(isa, &avx2, &avx2, &portable, &portable);
}
