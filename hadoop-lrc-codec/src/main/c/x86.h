/* Asks an x86 CPU what it can do. */
#include <cpuid.h>
#include <immintrin.h>

enum { YMM_STATE = 0x06, ZMM_STATE = 0xe6 };

/* Whether CPUID leaf 7 has these bits, and the operating system saves these registers. */
static inline bool cpu_has(unsigned ebx_bits, unsigned ecx_bits, unsigned register_state) {
  unsigned eax, ebx, ecx, edx;
  if (__get_cpuid_max(0, NULL) < 7) return false;
  __cpuid(1, eax, ebx, ecx, edx);
  if (!(ecx & bit_OSXSAVE) || !(ecx & bit_AVX)) return false;
  __asm__ volatile("xgetbv" : "=a"(eax), "=d"(edx) : "c"(0));
  if ((eax & register_state) != register_state) return false;
  __cpuid_count(7, 0, eax, ebx, ecx, edx);
  return (ebx & ebx_bits) == ebx_bits && (ecx & ecx_bits) == ecx_bits;
}
