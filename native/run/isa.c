#include "isa.h"

#if defined(__x86_64__)
#include <cpuid.h>

/* The registers that the operating system must save, as bits of XCR0. */
#define AVX_STATE 0x06
#define AVX512_STATE 0xE6

static bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* Not __builtin_cpu_supports, which finds nothing in a library that Zig's compiler has linked. */
static rs_isa fastest(void) {
  unsigned a, b, c, d, saved;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, bit_OSXSAVE | bit_AVX)) return RS_PORTABLE;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has_all(saved, AVX_STATE) || !(b & bit_AVX2))
    return RS_PORTABLE;
  bool has_avx512 = has_all(saved, AVX512_STATE) &&
                    has_all(b, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ) &&
                    has_all(c, bit_AVX512VBMI | bit_GFNI);
  return has_avx512 ? RS_AVX512 : RS_AVX2;
}

#endif

bool rs_can_run(rs_isa isa) {
  return RS_FOR_ISA(isa, fastest() == RS_AVX512, fastest() <= RS_AVX2, true, isa == RS_PORTABLE);
}

const char *rs_isa_name(rs_isa isa) {
  return RS_FOR_ISA(isa, "avx512", "avx2", "neon", "portable");
}
