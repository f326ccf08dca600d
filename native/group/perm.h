/* group/ holds the permutations that several engines work with. These are of 0..15, in one word. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t rs_perm; /* f(x) is nibble x. No permutation is 0, so 0 marks an empty slot. */

#define RS_IDENTITY UINT64_C(0xFEDCBA9876543210)
#define RS_LOW_BITS UINT64_C(0x1111111111111111)
#define RS_LOW_NIBBLES UINT64_C(0x0F0F0F0F0F0F0F0F)
#define RS_COSETS 64864800 /* 16! functions, over 322,560 affine maps */

#define RS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define RS_MAX(a, b) ((a) > (b) ? (a) : (b))

static inline unsigned rs_apply(rs_perm f, unsigned x) { return f >> 4 * x & 15; }

/* First `inner`, then `outer`. */
rs_perm rs_compose(rs_perm outer, rs_perm inner);
rs_perm rs_invert(rs_perm f);
bool rs_is_permutation(rs_perm f);
bool rs_is_odd(rs_perm f);

/* `f` with its wires renamed by the wire permutation `renaming`, on both sides. */
rs_perm rs_conjugate(rs_perm f, rs_perm renaming);

/* The one member of {A f : A affine} that takes 0 to 0, and each value outside the span of the
 * earlier ones to the next power of two. */
rs_perm rs_normalize_affine(rs_perm f);
