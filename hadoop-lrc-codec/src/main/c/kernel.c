/* Picks a kernel and its loop, and cuts a run of any length and alignment into strips. */
#include "kernel.h"

#include "policy_programs.h"

static const struct kernel *const fastest_first[] = {
#ifdef HAVE_GFNI_COMPILER
    &avx512_gfni_kernel,
#endif
#ifdef __x86_64__
    &avx2_kernel,
#endif
#ifdef __aarch64__
    &neon_kernel,
#endif
    NULL};

const struct kernel *supported_kernel(size_t index) {
  for (const struct kernel *const *kernel = fastest_first; *kernel != NULL; kernel++) {
    if ((*kernel)->supported() && index-- == 0) return *kernel;
  }
  return NULL;
}

#define STEP(operation, operand) operation << OPERAND_BITS | operand,
#define DEFINE_STEPS(name, inputs, outputs, steps) static const int32_t name[] = {steps};
#define LIST_PROGRAM(name, inputs, outputs, steps) \
  {name, sizeof name / sizeof *name, NULL, inputs, outputs, false},
POLICY_PROGRAMS(DEFINE_STEPS)
static const struct program policy_programs[] = {POLICY_PROGRAMS(LIST_PROGRAM)};
enum { POLICY_COUNT = sizeof policy_programs / sizeof *policy_programs };

static bool same_steps(const struct program *left, const struct program *right) {
  bool same = left->instruction_count == right->instruction_count &&
              left->input_count == right->input_count && left->output_count == right->output_count;
  for (size_t i = 0; same && i < left->instruction_count; i++) {
    same = left->instructions[i] == right->instructions[i];
  }
  return same;
}

static size_t product_count(const struct program *program) {
  size_t count = 0;
  for (size_t i = 0; i < program->instruction_count; i++) {
    count += operation_of(program->instructions[i]) == MULTIPLY;
  }
  return count;
}

/* An unrolled loop is found by its steps, so a stale one can be unused but never wrong. */
static const struct loop *loop_for(const struct kernel *kernel, const struct program *program) {
  for (size_t i = 0; i < POLICY_COUNT; i++) {
    if (same_steps(&policy_programs[i], program) &&
        product_count(program) <= kernel->max_unrolled_products) {
      return &kernel->unrolled[i];
    }
  }
  size_t entries = program->input_count * program->output_count;
  bool is_one_xor = program->output_count == 1 && product_count(program) == 0;
  if (is_one_xor || program->output_count > MAX_DENSE_ROWS ||
      entries * kernel->dense_entry_tenths >= 10 * program->instruction_count) {
    return &kernel->interpreter;
  }
  return &kernel->dense;
}

bool unrolled_loops_agree(const struct kernel *kernel) {
  enum { LENGTH = 2 * CACHE_LINE };
  uint8_t cells[2][MAX_BUFFERS][LENGTH];
  uint8_t *buffers[2][MAX_BUFFERS];
  uint32_t noise = 1;
  for (size_t slot = 0; slot < MAX_BUFFERS; slot++) {
    buffers[0][slot] = cells[0][slot];
    buffers[1][slot] = cells[1][slot];
  }
  for (size_t i = 0; i < POLICY_COUNT; i++) {
    const struct program *program = &policy_programs[i];
    size_t slots = program->input_count + program->output_count;
    for (size_t at = 0; at < slots * LENGTH; at++) {
      noise = noise * 1664525 + 1013904223;
      buffers[0][at / LENGTH][at % LENGTH] = buffers[1][at / LENGTH][at % LENGTH] = noise >> 24;
    }
    kernel->unrolled[i].run(program, buffers[0], 0, LENGTH);
    run_portable(program, buffers[1], 0, LENGTH);
    for (size_t at = 0; at < slots * LENGTH; at++) {
      if (buffers[0][at / LENGTH][at % LENGTH] != buffers[1][at / LENGTH][at % LENGTH]) return false;
    }
  }
  return true;
}

void run_program(const struct kernel *kernel, const struct program *program,
                 uint8_t *const *buffers, size_t length) {
  const struct loop *loop = loop_for(kernel, program);
  size_t strip = loop->strip;
  if (program->in_place || length < strip) {
    size_t whole = length - length % strip;
    loop->run(program, buffers, 0, whole);
    run_portable(program, buffers, whole, length);
    return;
  }
  /* Strips start on an output's cache line; each ragged end gets a strip that overlaps. */
  size_t from = -(uintptr_t)buffers[program->input_count] % CACHE_LINE;
  if (from + strip > length) from = 0;
  size_t to = length - (length - from) % strip;
  if (from > 0) loop->run(program, buffers, 0, strip);
  loop->run(program, buffers, from, to);
  if (to < length) loop->run(program, buffers, length - strip, length);
}
