/* Picks kernels, and cuts a run of any length and alignment into strips. */
#include "kernel.h"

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

static void look_up_operands(const struct program *program, uint8_t *const *buffers,
                             uint8_t *scratch, size_t scratch_size, struct step *steps) {
  for (size_t i = 0; i < program->count; i++) {
    uint8_t operand = (uint8_t)program->instructions[i];
    steps[i].operation = (enum operation)(program->instructions[i] >> OPERAND_BITS);
    steps[i].advance = 0;
    if (steps[i].operation == MULTIPLY) {
      steps[i].multiplier = multiplier_of(operand);
    } else if (operand < program->buffer_count) {
      steps[i].start = buffers[operand];
      steps[i].advance = -1;
    } else {
      steps[i].start = scratch + (operand - program->buffer_count) * scratch_size;
    }
  }
}

void run_program(const struct kernel *kernel, const struct program *program,
                 uint8_t *const *buffers, size_t length) {
  _Alignas(CACHE_LINE) uint8_t scratch[MAX_SCRATCH * MAX_STRIP];
  struct step steps[MAX_INSTRUCTIONS];
  size_t count = program->count;
  size_t strip = kernel->strip;
  look_up_operands(program, buffers, scratch, MAX_STRIP, steps);

  if (program->in_place || length < strip) {
    size_t whole = length - length % strip;
    kernel->run(steps, count, 0, whole);
    portable_kernel.run(steps, count, whole, length);
    return;
  }
  /* Strips start on a cache line; the ragged ends get strips that overlap their neighbours. */
  size_t from = -(uintptr_t)buffers[program->buffer_count - 1] % CACHE_LINE;
  if (from + strip > length || strip < CACHE_LINE) from = 0;
  size_t to = length - (length - from) % strip;
  if (from > 0) kernel->run(steps, count, 0, strip);
  kernel->run(steps, count, from, to);
  if (to < length) kernel->run(steps, count, length - strip, length);
}
