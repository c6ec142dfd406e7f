/*
 * A kernel runs a program of io.hadooplrc.kernel.Program over buffers of equal length. It takes a
 * short strip of every buffer, computes that strip of every output, and moves on. So memory is
 * crossed once, however many outputs there are.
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
enum { OPERAND_BITS = 8, MAX_BUFFERS = 48, MAX_ENTRIES = 80 };

enum { MAX_INSTRUCTIONS = 512, MAX_DENSE_ROWS = 4, MAX_POLICY_BLOCKS = 16, CACHE_LINE = 64 };

struct program {
  const int32_t *instructions;
  size_t instruction_count;
  const uint8_t *matrix; /* the same sums, column by column */
  size_t input_count;
  size_t output_count;
  bool in_place; /* an output is also an input, so no byte may be coded twice */
};

/* Multiplication by one element of GF(256), in the forms that vector units can apply. */
struct multiplier {
  uint8_t low_nibble[16];
  uint8_t high_nibble[16];
  uint64_t bit_matrix;
};

/* Indexed by element. Call init_multipliers once before anything else. */
extern __attribute__((visibility("hidden"))) struct multiplier multipliers[256];
void init_multipliers(void);

/* Codes the bytes from one offset up to another, which is a whole number of strips later. */
struct loop {
  size_t strip;
  void (*run)(const struct program *program, uint8_t *const *buffers, size_t from, size_t to);
};

/* The loops of one instruction set; see vector_loops.h and unrolled_loops.h. */
struct kernel {
  const char *name;
  bool (*supported)(void);
  size_t dense_entry_tenths;    /* time for a matrix entry, in tenths of an interpreted step */
  size_t max_unrolled_products; /* past this, an unrolled loop waits on its chain of products */
  struct loop interpreter;
  struct loop dense;
  const struct loop *unrolled; /* one for each of POLICY_PROGRAMS */
};

extern const struct kernel avx2_kernel, avx512_gfni_kernel, neon_kernel;

#if defined(__x86_64__) && defined(__has_include)
#if __has_include(<gfniintrin.h>)
#define HAVE_GFNI_COMPILER
#endif
#endif

/* The kernels that this CPU can run, fastest first, then NULL. */
const struct kernel *supported_kernel(size_t index);

/* Compares the unrolled loops with run_portable. SelfTest.java checks the rest. */
bool unrolled_loops_agree(const struct kernel *kernel);

/* Buffers are the inputs and then the outputs, of any length and alignment. */
void run_program(const struct kernel *kernel, const struct program *program,
                 uint8_t *const *buffers, size_t length);

/* The reference for the vector kernels. It also codes what is too short for their strips. */
void run_portable(const struct program *program, uint8_t *const *buffers, size_t from, size_t to);

static inline enum operation operation_of(int32_t instruction) {
  return (enum operation)(instruction >> OPERAND_BITS);
}

static inline uint8_t operand_of(int32_t instruction) { return (uint8_t)instruction; }

#endif
