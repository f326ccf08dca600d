/* kernels/ holds batch operations on permutations, once for each instruction set.
 * Others use this header alone. */
#pragma once

#include "four/filter.h"
#include "four/model.h"
#include "four/signature.h"
#include "run/isa.h"

#define RS_BATCH 1024 /* the most that a filter is asked or given at once */

/* Arrays hold `count` items, with no demand on alignment or padding. A function's key is the
 * canonical representative of its class: the least, as a signed word, of its renamings and their
 * inverses. */
typedef struct {
  const char *name;

  /* out[i] = outer . in[i] . inner */
  void (*compose)(rs_perm outer, const rs_perm *in, rs_perm inner, size_t count, rs_perm *out);
  void (*invert)(const rs_perm *in, size_t count, rs_perm *out);
  void (*canonicalize)(const rs_symmetries *, const rs_perm *in, size_t count, rs_perm *keys);

  /* Lists the positions whose keys pass the filter, and returns how many there are.
   * `positions` has room for RS_BATCH. */
  size_t (*screen)(const rs_symmetries *, rs_filter, const rs_perm *in, size_t count,
                   uint16_t *positions);

  /* Keeps the functions of one part, out of a power of two. A function's part follows from how many
   * bits it changes, which renaming and inversion leave alone. */
  size_t (*keep_part)(rs_perm *functions, size_t count, unsigned part, unsigned parts);

  /* Lists the keys whose hash has its top half in [first, first + span), leaving out inputs that
   * reach their key only by inversion. Returns how many there are. */
  size_t (*select)(const rs_symmetries *, const rs_perm *in, size_t count, uint64_t first,
                   uint64_t span, rs_perm *keys);

  /* The number of functions that renaming and inversion make of these keys. */
  uint64_t (*count_members)(const rs_symmetries *, const rs_perm *keys, size_t count);

  /* Threads may share the coarse filter, but not blocks of the main one. */
  void (*add_to_filter)(rs_filter, const rs_perm *keys, size_t count);
  bool (*any_match)(const rs_perm *in, size_t count, uint64_t mask, uint64_t value);

  /* The number, below RS_COSETS, of each function's coset {A f : A affine}. */
  void (*number_cosets)(const rs_perm *in, size_t count, uint64_t *numbers);

  /* As `screen`, through one rung. `places` has room for RS_BATCH, and is told the words read. */
  size_t (*screen_rung)(rs_rung, rs_zones, const rs_perm *in, size_t count, uint16_t *positions,
                        uint64_t *places);

  /* Where functions belong in a rung of so many words. A spot's high half numbers the word, and its
   * low half is the hash's. With `one_way`, the functions that reach their signature only by
   * inversion are left out. Returns how many spots there are. */
  size_t (*find_spots)(uint64_t words, rs_zones, const rs_perm *in, size_t count, bool one_way,
                       uint64_t *spots);

  /* As `compose`, but lists only the first `room` results with `most_monomials` or fewer, and
   * returns how many. A function's monomials are those of the algebraic normal form (ANF) of f(x)
   * xor x. */
  size_t (*compose_simple)(rs_perm outer, const rs_perm *in, rs_perm inner, size_t count,
                           unsigned most_monomials, size_t room, rs_perm *out);

  /* The first i, of one or more, at which in[i] . inner has the fewest monomials. */
  size_t (*find_simplest)(const rs_perm *in, rs_perm inner, size_t count);

  /* The monomials of each function and of its inverse together. */
  void (*count_both_ways)(const rs_perm *in, size_t count, uint64_t *monomials);
} rs_kernel;

extern const rs_kernel rs_kernel_avx512, rs_kernel_avx2, rs_kernel_neon, rs_kernel_portable;
extern const rs_kernel rs_kernel_affine;

static inline const rs_kernel *rs_kernel_for(const rs_model *model, rs_isa isa) {
  if (model->free_affine) return &rs_kernel_affine; /* Its classes are not the others'. */
  return RS_FOR_ISA(isa, &rs_kernel_avx512, &rs_kernel_avx2, &rs_kernel_neon, &rs_kernel_portable);
}
