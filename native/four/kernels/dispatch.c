#include "kernel.h"

#if defined(__x86_64__)
#include <cpuid.h>

enum { UNKNOWN, PLAIN, AVX2, AVX512 };
/* The registers that the operating system must save, as bits of XCR0. */
#define AVX_STATE 0x06
#define AVX512_STATE 0xE6

static bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* Not __builtin_cpu_supports, which finds nothing in a library that Zig's compiler has linked. */
static int detect(void) {
  unsigned a, b, c, d, saved;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, bit_OSXSAVE | bit_AVX)) return PLAIN;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has_all(saved, AVX_STATE) || !(b & bit_AVX2))
    return PLAIN;
  bool is_wide = has_all(saved, AVX512_STATE) &&
                 has_all(b, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ) &&
                 has_all(c, bit_AVX512VBMI | bit_GFNI);
  return is_wide ? AVX512 : AVX2;
}

/* Asking is slow in a virtual machine. */
static int widest_set(void) {
  static int known;
  int set = __atomic_load_n(&known, __ATOMIC_RELAXED);
  if (set == UNKNOWN) __atomic_store_n(&known, set = detect(), __ATOMIC_RELAXED);
  return set;
}
#endif

const rs_kernel *rs_kernel_at(unsigned index) {
  const rs_kernel *usable[3];
  unsigned count = 0;
#if defined(__x86_64__)
  if (widest_set() >= AVX512) usable[count++] = &rs_kernel_avx512;
  if (widest_set() >= AVX2) usable[count++] = &rs_kernel_avx2;
#elif defined(__aarch64__)
  usable[count++] = &rs_kernel_neon;
#endif
  usable[count++] = &rs_kernel_portable;
  return index < count ? usable[index] : NULL;
}

const rs_kernel *rs_kernel_for(const rs_model *model, const rs_kernel *preferred) {
  return model->free_affine ? &rs_kernel_affine : preferred;
}
