/*
 * The encoders of the AVX-512 kernel, on half-width vectors. They wait for memory, not arithmetic,
 * and in buffers of mixed alignment nearly every full-width access would straddle two cache lines.
 */
#include "kernel.h"

#ifdef HAVE_GFNI_COMPILER
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx512vl,gfni")))
typedef __m256i vector;

TARGET static inline vector load(const uint8_t *from) {
  return _mm256_loadu_si256((const void *)from);
}

TARGET static inline void store(uint8_t *to, vector bytes) {
  _mm256_storeu_si256((void *)to, bytes);
}

TARGET static inline vector add(vector left, vector right) { return left ^ right; }

TARGET static inline vector multiply(vector bytes, const struct multiplier *by) {
  return _mm256_gf2p8affine_epi64_epi8(bytes, _mm256_set1_epi64x((long long)by->bit_matrix), 0);
}

#define UNROLLED avx512_gfni_unrolled
#include "unrolled_loops.h"
#endif
