/* NEON: a product is two 16-entry table look-ups, one for each nibble. */
#include "kernel.h"

#ifdef __aarch64__
#include <arm_neon.h>

#define TARGET
typedef uint8x16_t vector;
enum { INTERPRETER_LANES = 16, DENSE_LANES = 4, UNROLLED_COLUMNS = 2 };

static inline vector load(const uint8_t *from) { return vld1q_u8(from); }

static inline void store(uint8_t *to, vector bytes) { vst1q_u8(to, bytes); }

static inline vector add(vector left, vector right) { return veorq_u8(left, right); }

static inline vector multiply(vector bytes, const struct multiplier *by) {
  return add(vqtbl1q_u8(load(by->low_nibble), vandq_u8(bytes, vdupq_n_u8(15))),
             vqtbl1q_u8(load(by->high_nibble), vshrq_n_u8(bytes, 4)));
}

#define UNROLLED neon_unrolled
#include "unrolled_loops.h"
#include "vector_loops.h"

/* The aarch64 Linux ABI requires NEON. */
static bool supported(void) { return true; }

const struct kernel neon_kernel = {
    .name = "neon",
    .supported = supported,
    .dense_entry_tenths = 18,
    .max_unrolled_products = 16,
    .unrolled = UNROLLED,
    VECTOR_LOOPS,
};
#endif
