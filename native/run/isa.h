/* The instruction sets: which this processor runs, and which variant of a loop each gets. */
#pragma once

#include <stdbool.h>

/* Fastest first. */
typedef enum { RS_AVX512, RS_AVX2, RS_NEON, RS_PORTABLE, RS_ISA_COUNT } rs_isa;

bool rs_can_run(rs_isa isa);
const char *rs_isa_name(rs_isa isa);

/* Picks a variant, for a set that can run. Those of other architectures need not be declared. */
#if defined(__x86_64__)
#define RS_FOR_ISA(isa, avx512, avx2, neon, portable) \
  ((isa) == RS_AVX512 ? (avx512) : (isa) == RS_AVX2 ? (avx2) : (portable))
#elif defined(__aarch64__)
#define RS_FOR_ISA(isa, avx512, avx2, neon, portable) ((isa) == RS_NEON ? (neon) : (portable))
#else
#define RS_FOR_ISA(isa, avx512, avx2, neon, portable) ((void)(isa), (portable))
#endif
