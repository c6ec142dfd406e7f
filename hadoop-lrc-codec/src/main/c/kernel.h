/*
 * A kernel runs a program of io.hadooplrc.kernel.Program over buffers of equal length.
 *
 * It takes a strip of a few cache lines from every buffer, runs the whole program on that strip
 * with the accumulator in vector registers, and moves on. So memory is crossed once, however many
 * outputs there are.
 *
 * Nothing here calls the C library, so one binary loads on any Linux of its architecture.
 */
#ifndef HADOOPLRC_KERNEL_H
#define HADOOPLRC_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* These mirror Program.java. An instruction is operation << OPERAND_BITS | operand. */
enum operation { LOAD, XOR, MULTIPLY, STORE };
enum { OPERAND_BITS = 8, MAX_BUFFERS = 64, MAX_SCRATCH = 12, MAX_INSTRUCTIONS = 512 };

enum { CACHE_LINE = 64, MAX_STRIP = 1024 };

/* Multiplication by one element of GF(256), in the forms that vector units can apply. */
struct multiplier {
  uint8_t low_nibble[16];
  uint8_t high_nibble[16];
  uint64_t bit_matrix;
};

/* An instruction with its operand looked up. The strip at offset x is at start + (x & advance). */
struct step {
  enum operation operation;
  int32_t advance; /* all ones for a buffer; zero for scratch, which every strip reuses */
  union {
    uint8_t *start;
    const struct multiplier *multiplier;
  };
};

struct kernel {
  const char *name;
  size_t strip;
  bool (*supported)(void);
  /* Codes the bytes from one offset up to another, a whole number of strips later. */
  void (*run)(const struct step *steps, size_t count, size_t from, size_t to);
};

struct program {
  const int32_t *instructions;
  size_t count;
  size_t buffer_count;
  bool in_place; /* an output is also an input, so no byte may be coded twice */
};

extern const struct kernel portable_kernel, avx2_kernel, avx512_gfni_kernel, neon_kernel;

#if defined(__x86_64__) && defined(__has_include)
#if __has_include(<gfniintrin.h>)
#define HAVE_GFNI_COMPILER
#endif
#endif

/* Call once before anything else. */
void init_multipliers(void);
const struct multiplier *multiplier_of(uint8_t element);

/* The vector kernels that this CPU can run, fastest first, then NULL. */
const struct kernel *supported_kernel(size_t index);

void run_program(const struct kernel *kernel, const struct program *program,
                 uint8_t *const *buffers, size_t length);

#endif
