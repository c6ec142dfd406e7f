/* AVX-512 with GFNI: a product is one instruction, an 8 by 8 bit matrix applied to each byte. */
#include "kernel.h"

#ifdef HAVE_GFNI_COMPILER
#include "x86.h"

#define TARGET __attribute__((target("avx512f,avx512bw,gfni")))
typedef __m512i vector;
enum { INTERPRETER_LANES = 4, DENSE_LANES = 4, UNROLLED_COLUMNS = MAX_POLICY_BLOCKS };

TARGET static inline vector load(const uint8_t *from) { return _mm512_loadu_si512(from); }

TARGET static inline void store(uint8_t *to, vector bytes) { _mm512_storeu_si512(to, bytes); }

TARGET static inline vector add(vector left, vector right) { return _mm512_xor_si512(left, right); }

TARGET static inline vector multiply(vector bytes, const struct multiplier *by) {
  return _mm512_gf2p8affine_epi64_epi8(bytes, _mm512_set1_epi64((long long)by->bit_matrix), 0);
}

#include "vector_loops.h"

extern const struct loop avx512_gfni_unrolled[];

static bool supported(void) {
  return cpu_has(bit_AVX512F | bit_AVX512BW | bit_AVX512VL, bit_GFNI, ZMM_STATE);
}

const struct kernel avx512_gfni_kernel = {
    .name = "avx512-gfni",
    .supported = supported,
    .dense_entry_tenths = 4,
    .max_unrolled_products = MAX_INSTRUCTIONS,
    .unrolled = avx512_gfni_unrolled,
    VECTOR_LOOPS,
};
#endif
