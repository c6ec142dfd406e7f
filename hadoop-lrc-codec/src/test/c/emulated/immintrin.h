/* Stands in for the compiler's header, so that the x86 kernels run on any CPU through SIMDe. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <simde/x86/gfni.h>

/* Disarms __attribute__((target(...))), which would let the compiler use the real instructions. */
#define target(features) unused
