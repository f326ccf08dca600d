/* Batch operations on five wires, once for each instruction set. All give the same results. */
#pragma once

#include "perm.h"
#include "run/isa.h"

#define RS5_BATCH 256 /* the most that a rung is asked or given at once */

typedef struct {
  const char *name;

  /* First `inner`, then `outer`. */
  void (*compose)(const rs5_pair *outer, const rs5_pair *inner, rs5_pair *out);
  /* Every renaming of f, in order. */
  void (*rename)(const rs5_renamings *, const rs5_pair *f, rs5_pair *out);

  /* The row products of each outers[i] . inner; see signature.inc. */
  void (*sign)(const rs5_pair *outers, size_t count, const rs5_pair *inner, uint64_t *products);
  /* Lists the i for which outers[i] . inner passes the rung, and returns how many there are.
   * `places` is told the words read. */
  size_t (*screen)(rs_rung, const rs5_pair *outers, size_t count, const rs5_pair *inner,
                   uint8_t *passed, uint64_t *places);
  /* Threads may share a rung. */
  void (*add_to_rung)(rs_rung, const uint64_t *products, size_t count);

  /* Finds the one member that stands for the class of f, whose products must lean forward.
   * Returns the number of members. */
  unsigned (*canonicalize)(const rs5_renamings *, const rs5_pair *f, uint64_t products,
                           rs5_perm *key);
} rs5_kernel;

/* Renaming keeps a function's row products, and inverting exchanges their halves. */
static inline uint64_t rs5_inverse_products(uint64_t products) {
  return products << 32 | products >> 32;
}

/* True of a function or of its inverse. */
static inline bool rs5_leans_forward(uint64_t products) {
  return products <= rs5_inverse_products(products);
}

/* The same for a whole class. It is spelt without a choice, of which GCC would make a branch. */
static inline uint64_t rs5_signature(uint64_t products) {
  uint64_t inverse = rs5_inverse_products(products), is_less = -(uint64_t)(products < inverse);
  return (inverse + ((products - inverse) & is_less)) * UINT64_C(0x9E3779B97F4A7C15);
}

extern const rs5_kernel rs5_kernel_avx2, rs5_kernel_neon, rs5_kernel_portable;

/* A function fills an AVX2 register, so that kernel serves AVX-512 too. */
static inline const rs5_kernel *rs5_kernel_for(rs_isa isa) {
  return RS_FOR_ISA(isa, &rs5_kernel_avx2, &rs5_kernel_avx2, &rs5_kernel_neon,
                    &rs5_kernel_portable);
}
