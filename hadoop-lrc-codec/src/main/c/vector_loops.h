/*
 * The loops that all vector kernels share. The including file defines TARGET, the type `vector`,
 * load, store, add and multiply, and how many vectors make a strip: INTERPRETER_LANES and
 * DENSE_LANES. Every strip is whole cache lines, because Hadoop's buffers tend to start at the
 * same offset in a page, so that they evict each other's lines before a second visit.
 */
#include "policy_programs.h"

#define INLINE TARGET static inline __attribute__((always_inline))
#define EACH(index, count) _Pragma("GCC unroll 32") for (size_t index = 0; index < (count); index++)
#define AT(buffer, lane) ((buffer) + offset + (lane) * sizeof(vector))

enum {
  INTERPRETER_STRIP = INTERPRETER_LANES * sizeof(vector),
  DENSE_STRIP = DENSE_LANES * sizeof(vector),
  LINE_LANES = CACHE_LINE / sizeof(vector),
};

/* Runs any program. The accumulator is wide, so that choosing the next step costs little. */
TARGET static void interpret(const struct program *program, uint8_t *const *buffers, size_t from,
                             size_t to) {
  const int32_t *first = program->instructions;
  const int32_t *end = first + program->instruction_count;
  vector sum[INTERPRETER_LANES];
  for (size_t offset = from; offset < to; offset += INTERPRETER_STRIP) {
    /* A row is a LOAD, then XORs and multiplications, then a STORE. */
    for (const int32_t *step = first; step < end; step++) {
      uint8_t *buffer = buffers[operand_of(*step++)];
      EACH(lane, INTERPRETER_LANES) sum[lane] = load(AT(buffer, lane));
      for (;; step++) {
        for (; operation_of(*step) == XOR; step++) {
          buffer = buffers[operand_of(*step)];
          EACH(lane, INTERPRETER_LANES) sum[lane] = add(sum[lane], load(AT(buffer, lane)));
        }
        if (operation_of(*step) == STORE) break;
        const struct multiplier *by = &multipliers[operand_of(*step)];
        EACH(lane, INTERPRETER_LANES) sum[lane] = multiply(sum[lane], by);
      }
      buffer = buffers[operand_of(*step)];
      EACH(lane, INTERPRETER_LANES) store(AT(buffer, lane), sum[lane]);
    }
  }
}

INLINE void multiply_rows(size_t rows, size_t columns, const struct multiplier *entries,
                          uint8_t *const *buffers, size_t from, size_t to) {
  for (size_t offset = from; offset < to; offset += DENSE_STRIP) {
    vector sums[MAX_DENSE_ROWS][DENSE_LANES];
    EACH(row, rows) EACH(lane, DENSE_LANES) sums[row][lane] = (vector){0};
    for (size_t column = 0; column < columns; column++) {
      vector input[DENSE_LANES];
      EACH(lane, DENSE_LANES) input[lane] = load(AT(buffers[column], lane));
      EACH(row, rows) EACH(lane, DENSE_LANES) {
        vector product = multiply(input[lane], &entries[column * rows + row]);
        sums[row][lane] = add(sums[row][lane], product);
      }
    }
    EACH(row, rows) {
      uint8_t *output = buffers[columns + row];
      EACH(lane, DENSE_LANES) store(AT(output, lane), sums[row][lane]);
    }
  }
}

/* Multiplies by every entry of the matrix, but loads each input once and takes no decisions. */
TARGET static void multiply_dense(const struct program *program, uint8_t *const *buffers,
                                  size_t from, size_t to) {
  size_t rows = program->output_count;
  size_t columns = program->input_count;
  struct multiplier entries[MAX_ENTRIES];
  for (size_t i = 0; i < rows * columns; i++) entries[i] = multipliers[program->matrix[i]];
  /* With a constant number of rows, the sums stay in registers. */
  if (rows == 1) multiply_rows(1, columns, entries, buffers, from, to);
  if (rows == 2) multiply_rows(2, columns, entries, buffers, from, to);
  if (rows == 3) multiply_rows(3, columns, entries, buffers, from, to);
  if (rows == 4) multiply_rows(4, columns, entries, buffers, from, to);
}

/* Each policy's encoder as straight-line code: one load for an input, one store for an output. */
#define STEP_LOAD(slot) sum[lane] = slots[slot][lane];
#define STEP_XOR(slot) sum[lane] = add(sum[lane], slots[slot][lane]);
#define STEP_MULTIPLY(element) sum[lane] = multiply(sum[lane], &multipliers[element]);
#define STEP_STORE(slot) slots[slot][lane] = sum[lane];
#define STEP(operation, operand) EACH(lane, LINE_LANES) STEP_##operation(operand)
#define DEFINE_UNROLLED(name, inputs, outputs, steps)                                          \
  TARGET static void name(const struct program *program, uint8_t *const *buffers, size_t from, \
                          size_t to) {                                                         \
    (void)program;                                                                             \
    uint8_t *starts[inputs + outputs];                                                         \
    EACH(slot, inputs + outputs) starts[slot] = buffers[slot];                                 \
    for (size_t offset = from; offset < to; offset += CACHE_LINE) {                            \
      vector sum[LINE_LANES], slots[inputs + outputs][LINE_LANES];                             \
      EACH(slot, inputs) EACH(lane, LINE_LANES) {                                              \
        slots[slot][lane] = load(AT(starts[slot], lane));                                      \
      }                                                                                        \
      steps                                                                                    \
      EACH(row, outputs) EACH(lane, LINE_LANES) {                                              \
        store(AT(starts[inputs + row], lane), slots[inputs + row][lane]);                      \
      }                                                                                        \
    }                                                                                          \
  }
POLICY_PROGRAMS(DEFINE_UNROLLED)

#define LIST_UNROLLED(name, inputs, outputs, steps) {CACHE_LINE, name},
static const struct loop unrolled[] = {POLICY_PROGRAMS(LIST_UNROLLED)};

#define VECTOR_LOOPS                                                                     \
  .interpreter = {INTERPRETER_STRIP, interpret}, .dense = {DENSE_STRIP, multiply_dense}, \
  .unrolled = unrolled
