package io.hadooplrc.kernel;

import java.util.Arrays;

/**
 * Straight-line code for a machine with one accumulator, applied at every byte offset. Its slots
 * are the inputs, then the outputs, then scratch.
 *
 * <p>One accumulator is enough by Horner's rule: {@code a*X + b*Y} is {@code (a/b * X + Y) * b}. So
 * the row {@code s4 = s0 + s1 + 7*s2 + 7*s3} takes a single multiplication:
 *
 * <pre>LOAD 2, XOR 3, MULTIPLY 7, XOR 0, XOR 1, STORE 4</pre>
 *
 * <p>The constants here are mirrored in kernel.h.
 */
final class Program {
  static final int LOAD = 0;
  static final int XOR = 1;
  static final int MULTIPLY = 2;
  static final int STORE = 3;

  static final int MAX_BUFFERS = 64;
  static final int MAX_SCRATCH = 12;
  static final int MAX_INSTRUCTIONS = 512;

  private static final int OPERAND_BITS = 8;

  final int[] instructions;
  final int inputCount;
  final int bufferCount;

  /** Whether an output is the same buffer as an input, so that no byte may be coded twice. */
  final boolean inPlace;

  private Program(int[] instructions, int inputCount, int outputCount, boolean inPlace) {
    this.instructions = instructions;
    this.inputCount = inputCount;
    this.bufferCount = inputCount + outputCount;
    this.inPlace = inPlace;
    // Native code trusts these bounds.
    if (bufferCount > MAX_BUFFERS || instructions.length > MAX_INSTRUCTIONS) {
      throw new IllegalArgumentException("The program is too large for a kernel");
    }
    for (int instruction : instructions) {
      int lowest = operation(instruction) == STORE ? inputCount : 0;
      int slot = operand(instruction);
      if (operation(instruction) != MULTIPLY
          && (slot < lowest || slot >= bufferCount + MAX_SCRATCH)) {
        throw new IllegalArgumentException("The program may not use slot " + slot);
      }
    }
  }

  static int operation(int instruction) {
    return instruction >>> OPERAND_BITS;
  }

  static int operand(int instruction) {
    return instruction & ((1 << OPERAND_BITS) - 1);
  }

  static final class Builder {
    private int[] instructions = new int[16];
    private int count;

    void add(int operation, int operand) {
      if (count == instructions.length) {
        instructions = Arrays.copyOf(instructions, 2 * count);
      }
      instructions[count++] = operation << OPERAND_BITS | operand;
    }

    Program build(int inputCount, int outputCount, boolean inPlace) {
      return new Program(Arrays.copyOf(instructions, count), inputCount, outputCount, inPlace);
    }
  }
}
