#include "kernel.h"

const rs_kernel *rs_kernel_at(unsigned index) {
  const rs_kernel *usable[3];
  unsigned count = 0;
#if defined(__x86_64__)
  /* These built-ins also check that the operating system saves the wide registers. */
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("gfni"))
    usable[count++] = &rs_kernel_avx512;
  if (__builtin_cpu_supports("avx2")) usable[count++] = &rs_kernel_avx2;
#elif defined(__aarch64__)
  usable[count++] = &rs_kernel_neon;
#endif
  usable[count++] = &rs_kernel_portable;
  return index < count ? usable[index] : NULL;
}

const rs_kernel *rs_kernel_for(const rs_model *model, const rs_kernel *preferred) {
  return model->free_affine ? &rs_kernel_affine : preferred;
}
