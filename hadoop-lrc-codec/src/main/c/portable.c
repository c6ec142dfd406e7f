/* A program's meaning, in plain C. */
#include "kernel.h"

enum { BATCH = 256 };

static void run_batch(const struct program *program, uint8_t *const *buffers, size_t offset,
                      size_t length) {
  uint8_t sum[BATCH];
  for (size_t step = 0; step < program->instruction_count; step++) {
    enum operation operation = operation_of(program->instructions[step]);
    uint8_t operand = operand_of(program->instructions[step]);
    if (operation == MULTIPLY) {
      const struct multiplier *by = &multipliers[operand];
      for (size_t i = 0; i < length; i++) {
        sum[i] = by->low_nibble[sum[i] & 15] ^ by->high_nibble[sum[i] >> 4];
      }
      continue;
    }
    uint8_t *bytes = buffers[operand] + offset;
    if (operation == LOAD) {
      for (size_t i = 0; i < length; i++) sum[i] = bytes[i];
    } else if (operation == XOR) {
      for (size_t i = 0; i < length; i++) sum[i] ^= bytes[i];
    } else {
      for (size_t i = 0; i < length; i++) bytes[i] = sum[i];
    }
  }
}

void run_portable(const struct program *program, uint8_t *const *buffers, size_t from, size_t to) {
  for (; from < to; from += BATCH) {
    run_batch(program, buffers, from, to - from < BATCH ? to - from : BATCH);
  }
}
