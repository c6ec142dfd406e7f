/*
 * Usage: kernel_test TRIALS KERNEL...
 * Checks the kernels, and the portable loop, against field arithmetic done bit by bit. The kernels
 * named must be exactly those that this CPU supports, unless EMULATED is defined.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"
#include "policy_programs.h"

enum { GUARD = 0xa5, MAX_ROWS = 6, MAX_COLUMNS = 13 };

#define STEP(operation, operand) operation << OPERAND_BITS | operand,
#define DEFINE_STEPS(name, inputs, outputs, steps) static const int32_t name[] = {steps};
#define LIST(name, inputs, outputs, steps) {name, sizeof name / sizeof *name, NULL, inputs, outputs, 0},
POLICY_PROGRAMS(DEFINE_STEPS)
static const struct program policies[] = {POLICY_PROGRAMS(LIST)};

static uint8_t products[256][256];

static size_t below(size_t bound) { return (size_t)rand() % bound; }

static void init_products(void) {
  for (unsigned pair = 0; pair < 256 * 256; pair++) {
    unsigned product = 0;
    for (unsigned bit = 0; bit < 8; bit++) product ^= (pair >> bit & 1) * (pair >> 8 << bit);
    for (unsigned bit = 14; bit >= 8; bit--) product ^= (product >> bit & 1) * (0x11d << (bit - 8));
    products[pair >> 8][pair & 255] = (uint8_t)product;
  }
}

/* Runs the steps on one byte of each slot. */
static void evaluate(const struct program *program, uint8_t *slots) {
  uint8_t sum = 0;
  for (size_t i = 0; i < program->instruction_count; i++) {
    uint8_t operand = operand_of(program->instructions[i]);
    switch (operation_of(program->instructions[i])) {
      case LOAD: sum = slots[operand]; break;
      case XOR: sum ^= slots[operand]; break;
      case MULTIPLY: sum = products[operand][sum]; break;
      case STORE: slots[operand] = sum; break;
    }
  }
}

static void derive_matrix(struct program *program, uint8_t *matrix) {
  for (size_t column = 0; column < program->input_count; column++) {
    uint8_t slots[MAX_BUFFERS] = {0};
    slots[column] = 1;
    evaluate(program, slots);
    memcpy(matrix + column * program->output_count, slots + program->input_count,
           program->output_count);
  }
  program->matrix = matrix;
}

/* Short rows of XORs lead to the interpreter; long rows of products, to the dense loop. */
static struct program random_program(int32_t *steps) {
  size_t inputs = 1 + below(MAX_COLUMNS), outputs = 1 + below(MAX_ROWS), count = 0;
  size_t product_odds = below(4);
  for (size_t slot = inputs; slot < inputs + outputs; slot++) {
    steps[count++] = LOAD << OPERAND_BITS | (int32_t)below(slot);
    for (size_t terms = below(2 * inputs); terms > 0; terms--) {
      if (below(3) < product_odds) steps[count++] = MULTIPLY << OPERAND_BITS | (int32_t)below(256);
      steps[count++] = XOR << OPERAND_BITS | (int32_t)below(slot);
    }
    steps[count++] = STORE << OPERAND_BITS | (int32_t)slot;
  }
  return (struct program){steps, count, NULL, inputs, outputs, outputs == 1 && below(2)};
}

/*
 * A NULL kernel means the portable loop. Half of the cells end where their allocation does, for
 * AddressSanitizer; the others are followed by guard bytes.
 */
static bool codes_right(const struct kernel *kernel, const struct program *program, size_t length) {
  size_t count = program->input_count + program->output_count;
  uint8_t *blocks[MAX_BUFFERS], *expected[MAX_BUFFERS], *cells[MAX_BUFFERS];
  size_t sizes[MAX_BUFFERS], starts[MAX_BUFFERS];
  for (size_t slot = 0; slot < count; slot++) {
    starts[slot] = 1 + below(CACHE_LINE);
    sizes[slot] = starts[slot] + length + below(2) * CACHE_LINE;
    blocks[slot] = memset(malloc(sizes[slot]), GUARD, sizes[slot]);
    cells[slot] = blocks[slot] + starts[slot];
    for (size_t i = 0; i < length; i++) cells[slot][i] = (uint8_t)rand();
    expected[slot] = memcpy(malloc(sizes[slot]), blocks[slot], sizes[slot]);
  }
  if (program->in_place) cells[count - 1] = cells[0];
  for (size_t i = 0; i < length; i++) {
    uint8_t slots[MAX_BUFFERS];
    for (size_t slot = 0; slot < count; slot++) slots[slot] = cells[slot][i];
    evaluate(program, slots);
    for (size_t slot = program->input_count; slot < count; slot++) {
      size_t home = program->in_place ? 0 : slot;
      expected[home][starts[home] + i] = slots[slot];
    }
  }

  if (kernel == NULL) {
    run_portable(program, cells, 0, length);
  } else {
    run_program(kernel, program, cells, length);
  }

  bool right = true;
  for (size_t slot = 0; slot < count; slot++) {
    right &= memcmp(blocks[slot], expected[slot], sizes[slot]) == 0;
    free(blocks[slot]);
    free(expected[slot]);
  }
  return right;
}

static bool passes(const struct kernel *kernel, size_t trials) {
  const char *name = kernel == NULL ? "portable" : kernel->name;
  srand(1);
  for (size_t trial = 0; trial < trials; trial++) {
    int32_t steps[MAX_INSTRUCTIONS];
    uint8_t matrix[MAX_ENTRIES];
    struct program program =
        trial % 3 == 0 ? policies[below(sizeof policies / sizeof *policies)] : random_program(steps);
    derive_matrix(&program, matrix);
    size_t length = trial % 2 == 0 ? trial / 2 % 700 : below(3000);
    if (!codes_right(kernel, &program, length)) {
      printf("%s: wrong bytes in trial %zu, of length %zu\n", name, trial, length);
      return false;
    }
  }
  if (kernel != NULL && !unrolled_loops_agree(kernel)) {
    printf("%s: failed its self-test\n", name);
    return false;
  }
  printf("%s: %zu trials passed\n", name, trials);
  return true;
}

static const struct kernel *kernel_at(size_t index) {
#ifdef EMULATED
  return index == 0 ? &avx512_gfni_kernel : index == 1 ? &avx2_kernel : NULL;
#else
  return supported_kernel(index);
#endif
}

int main(int argc, char **argv) {
  size_t trials = strtoul(argv[1], NULL, 10);
  init_products();
  init_multipliers();
  bool right = passes(NULL, trials);
  /* This reaches argv[argc], which is NULL, to see that there is no further kernel. */
  for (int i = 2; right && i <= argc; i++) {
    const struct kernel *kernel = kernel_at((size_t)i - 2);
    const char *found = kernel == NULL ? "none" : kernel->name;
    const char *wanted = argv[i] == NULL ? "none" : argv[i];
    if (strcmp(found, wanted) != 0) {
      printf("Expected kernel %s but this CPU offers %s\n", wanted, found);
      return EXIT_FAILURE;
    }
    right = kernel == NULL || passes(kernel, trials);
  }
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
