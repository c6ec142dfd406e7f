/* AVX2: a product is two 16-entry table look-ups, one for each nibble. */
#include "kernel.h"

#ifdef __x86_64__
#include "x86.h"

#define TARGET __attribute__((target("avx2")))
typedef __m256i vector;
enum { INTERPRETER_LANES = 8, DENSE_LANES = 2, UNROLLED_COLUMNS = 2 };

TARGET static inline vector load(const uint8_t *from) {
  return _mm256_loadu_si256((const void *)from);
}

TARGET static inline void store(uint8_t *to, vector bytes) {
  _mm256_storeu_si256((void *)to, bytes);
}

TARGET static inline vector add(vector left, vector right) { return _mm256_xor_si256(left, right); }

TARGET static inline vector look_up(const uint8_t *table, vector bytes) {
  return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                             _mm256_and_si256(bytes, _mm256_set1_epi8(15)));
}

TARGET static inline vector multiply(vector bytes, const struct multiplier *by) {
  return add(look_up(by->low_nibble, bytes), look_up(by->high_nibble, _mm256_srli_epi16(bytes, 4)));
}

#define UNROLLED avx2_unrolled
#include "unrolled_loops.h"
#include "vector_loops.h"

static bool supported(void) { return cpu_has(bit_AVX2, 0, YMM_STATE); }

const struct kernel avx2_kernel = {
    .name = "avx2",
    .supported = supported,
    .dense_entry_tenths = 18,
    .max_unrolled_products = 16,
    .unrolled = UNROLLED,
    VECTOR_LOOPS,
};
#endif
