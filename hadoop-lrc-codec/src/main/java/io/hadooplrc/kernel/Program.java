package io.hadooplrc.kernel;

import java.util.Arrays;

/**
 * Straight-line code for a machine with one accumulator, applied at every byte offset. Its slots
 * are the inputs and then the outputs.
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

  static final int MAX_BUFFERS = 48;
  static final int MAX_ENTRIES = 80;

  private static final int OPERAND_BITS = 8;

  final int[] instructions;

  /** The same sums as a matrix, column by column, for kernels that multiply cheaply. */
  final byte[] matrix;

  final int inputCount;
  final int outputCount;

  /** Whether an output is the same buffer as an input, so that no byte may be coded twice. */
  final boolean inPlace;

  private Program(int[] instructions, int[][] rows, boolean inPlace) {
    this.instructions = instructions;
    this.inputCount = rows[0].length;
    this.outputCount = rows.length;
    this.inPlace = inPlace;
    this.matrix = new byte[inputCount * outputCount];
    for (int entry = 0; entry < matrix.length; entry++) {
      matrix[entry] = (byte) rows[entry % outputCount][entry / outputCount];
    }
    if (!isWellFormed()) {
      throw new IllegalStateException("Miscompiled " + Arrays.deepToString(rows));
    }
  }

  /** Native code trusts that each row is a LOAD, more terms and a STORE, all within the slots. */
  private boolean isWellFormed() {
    boolean rowIsOpen = false;
    for (int instruction : instructions) {
      int operation = operation(instruction);
      int slot = operand(instruction);
      int lowest = operation == STORE ? inputCount : 0;
      if (rowIsOpen == (operation == LOAD)
          || (operation != MULTIPLY && (slot < lowest || slot >= inputCount + outputCount))) {
        return false;
      }
      rowIsOpen = operation != STORE;
    }
    return !rowIsOpen;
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

    Program build(int[][] rows, boolean inPlace) {
      return new Program(Arrays.copyOf(instructions, count), rows, inPlace);
    }
  }
}
