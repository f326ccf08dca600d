#include "walk.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

typedef uint32_t lanes __attribute__((vector_size(32), may_alias));
typedef struct __attribute__((may_alias)) {
  lanes parts[4];
} block;

/* The bits of a word whose place has bit n set. */
static const uint32_t UPPER[5] = {0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000};

/* Within a part of a block, the places that have this bit set. */
INLINE void places_with(lanes *places, unsigned bit, unsigned part) {
  lanes words = (lanes){0, 1, 2, 3, 4, 5, 6, 7} + 8 * part;
  *places = bit < 5 ? (lanes){0} + UPPER[bit] : -(words >> (bit - 5) & 1);
}

/* Moves everything to the place with this bit flipped. */
INLINE void flip(block *to, const block *from, unsigned bit) {
  const block old = *from;
  UNROLLED for (unsigned part = 0; part < 4; part++) {
    lanes x = old.parts[bit < 8 ? part : part ^ 1u << (bit - 8)];
    if (bit < 5) {
      x = (x & UPPER[bit]) >> (1u << bit) | (x << (1u << bit) & UPPER[bit]);
    } else if (bit < 8) {
      unsigned by = 1u << (bit - 5);
      x = (lanes){x[0 ^ by], x[1 ^ by], x[2 ^ by], x[3 ^ by],
                  x[4 ^ by], x[5 ^ by], x[6 ^ by], x[7 ^ by]};
    }
    to->parts[part] = x;
  }
}

INLINE void add(block *sum, const block *more) {
  UNROLLED for (unsigned part = 0; part < 4; part++) sum->parts[part] |= more->parts[part];
}

/* Exchanges the two blocks at the places that have this bit set. */
INLINE void exchange(block *a, block *b, unsigned bit) {
  UNROLLED for (unsigned part = 0; part < 4; part++) {
    lanes differ;
    places_with(&differ, bit, part);
    differ &= a->parts[part] ^ b->parts[part];
    a->parts[part] ^= differ;
    b->parts[part] ^= differ;
  }
}

INLINE void add_with_row_changed(block *sum, const block *own, unsigned target, unsigned by) {
  block moved = *own;
  UNROLLED for (unsigned bit = 0; bit < 5; bit++) {
    if (by >> bit & 1) flip(&moved, &moved, 5 * target + bit);
  }
  add(sum, &moved);
}

/* The four gates whose target is row 0, or row 1. */
INLINE void add_within_block(block *sum, const block *own, unsigned target, unsigned row_2,
                             unsigned row_3) {
  add_with_row_changed(sum, own, target, 16);
  add_with_row_changed(sum, own, target, row_2);
  add_with_row_changed(sum, own, target, row_3);
  block moved = *own, flipped;
  UNROLLED for (unsigned bit = 0; bit < 5; bit++) {
    flip(&flipped, &moved, 5 * target + bit);
    exchange(&moved, &flipped, 5 * (1 - target) + bit);
  }
  add(sum, &moved);
}

/* The CNOT from row 0 or 1 onto the row that runs along these 32 blocks. */
INLINE void add_across_blocks(block *to, const block *from, unsigned stride, unsigned control) {
  block moved[32];
  for (unsigned row = 0; row < 32; row++) moved[row] = from[row * stride];
  UNROLLED for (unsigned bit = 0; bit < 5; bit++) {
    for (unsigned row = 0; row < 32; row = (row + (1u << bit) + 1) & ~(1u << bit))
      exchange(&moved[row], &moved[row | 1u << bit], 5 * control + bit);
  }
  for (unsigned row = 0; row < 32; row++) add(&to[row * stride], &moved[row]);
}

#define NAMED(name) name##_portable
#define TARGET
#include "spread.inc"

#if defined(__x86_64__)
#define NAMED(name) name##_avx2
#define TARGET __attribute__((target("avx2,popcnt")))
#include "spread.inc"
#endif

rs_spreading *rs_spreading_for(rs_isa isa) {
  return RS_FOR_ISA(isa, spread_avx2, spread_avx2, spread_portable, spread_portable);
}
