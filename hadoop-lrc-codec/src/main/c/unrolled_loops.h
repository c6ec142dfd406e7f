/*
 * Each policy's encoder as straight-line code: one load for an input, one store for an output. The
 * build has PolicyPrograms.java write the steps. The including file names the table: UNROLLED.
 */
#include "lanes.h"
#include "policy_programs.h"

enum { LINE_LANES = CACHE_LINE / sizeof(vector) };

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
const struct loop UNROLLED[] = {POLICY_PROGRAMS(LIST_UNROLLED)};
