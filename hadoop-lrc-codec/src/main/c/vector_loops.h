/*
 * The two loops that run any program. The including file defines what lanes.h asks for, how many
 * vectors make a strip (INTERPRETER_LANES and DENSE_LANES), and UNROLLED_COLUMNS.
 */
#include "lanes.h"

enum {
  INTERPRETER_STRIP = INTERPRETER_LANES * sizeof(vector),
  DENSE_STRIP = DENSE_LANES * sizeof(vector),
  PREFETCH_DISTANCE = 256,
  COLUMNS_SHARE_LOADS = (int)UNROLLED_COLUMNS < (int)MAX_POLICY_BLOCKS,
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

#define INLINE TARGET static inline __attribute__((always_inline))

INLINE void add_column(vector sums[][DENSE_LANES], size_t rows, const struct multiplier *entries,
                       const uint8_t *buffer, size_t offset) {
  vector input[DENSE_LANES];
  EACH(lane, DENSE_LANES) input[lane] = load(AT(buffer, lane));
  /* The CPU prefetches by itself only if each buffer has a load instruction of its own. */
  if (COLUMNS_SHARE_LOADS) {
    EACH(line, DENSE_STRIP / CACHE_LINE) {
      __builtin_prefetch(buffer + offset + PREFETCH_DISTANCE + line * CACHE_LINE);
    }
  }
  EACH(row, rows) EACH(lane, DENSE_LANES) {
    sums[row][lane] = add(sums[row][lane], multiply(input[lane], &entries[row]));
  }
}

INLINE void multiply_rows(size_t rows, size_t columns, const struct multiplier *entries,
                          uint8_t *const *buffers, size_t from, size_t to) {
  for (size_t offset = from; offset < to; offset += DENSE_STRIP) {
    vector sums[MAX_DENSE_ROWS][DENSE_LANES];
    EACH(row, rows) EACH(lane, DENSE_LANES) sums[row][lane] = (vector){0};
    /* The first column stands apart so that the compiler drops its additions to zero. */
    add_column(sums, rows, entries, buffers[0], offset);
#pragma GCC unroll UNROLLED_COLUMNS
    for (size_t column = 1; column < columns; column++) {
      add_column(sums, rows, &entries[column * rows], buffers[column], offset);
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

#define VECTOR_LOOPS \
  .interpreter = {INTERPRETER_STRIP, interpret}, .dense = {DENSE_STRIP, multiply_dense}
