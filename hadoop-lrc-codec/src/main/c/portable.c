/* The reference for the vector kernels. It also codes what is too short for their strips. */
#include "kernel.h"

enum { BATCH = 256 };

static void run_batch(const struct step *steps, size_t count, size_t offset, size_t length) {
  uint8_t sum[BATCH];
  for (const struct step *step = steps; step < steps + count; step++) {
    if (step->operation == MULTIPLY) {
      const struct multiplier *by = step->multiplier;
      for (size_t i = 0; i < length; i++) {
        sum[i] = by->low_nibble[sum[i] & 15] ^ by->high_nibble[sum[i] >> 4];
      }
      continue;
    }
    uint8_t *bytes = step->start + (offset & (size_t)step->advance);
    if (step->operation == LOAD) {
      for (size_t i = 0; i < length; i++) sum[i] = bytes[i];
    } else if (step->operation == XOR) {
      for (size_t i = 0; i < length; i++) sum[i] ^= bytes[i];
    } else {
      for (size_t i = 0; i < length; i++) bytes[i] = sum[i];
    }
  }
}

static void run(const struct step *steps, size_t count, size_t from, size_t to) {
  for (; from < to; from += BATCH) {
    run_batch(steps, count, from, to - from < BATCH ? to - from : BATCH);
  }
}

static bool supported(void) { return true; }

const struct kernel portable_kernel = {"portable", 1, supported, run};
