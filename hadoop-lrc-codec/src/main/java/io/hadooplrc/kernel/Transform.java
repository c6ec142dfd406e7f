package io.hadooplrc.kernel;

import io.hadooplrc.code.LinearCode;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A matrix over GF(256), compiled for a kernel: output {@code r} is the sum of {@code matrix[r][c]}
 * times input {@code c}. Immutable and thread-safe.
 *
 * <p>Every matrix of an HDFS policy becomes one pass over memory. A larger one is cut into passes
 * of one row and a bounded number of inputs, so a kernel's memory does not grow with the code.
 */
public final class Transform {
  private static final int MAX_FUSED_ROWS = 12;
  private static final int MAX_ROW_INPUTS = 30;

  private final Kernel kernel;
  private final int inputCount;
  private final int outputCount;
  private final List<Pass> passes = new ArrayList<>();
  private final List<Integer> zeroRows = new ArrayList<>();

  /** Compiles a matrix whose rows each have {@code inputCount} entries from 0 to 255. */
  public Transform(Kernel kernel, int[][] matrix, int inputCount) {
    this.kernel = kernel;
    this.inputCount = inputCount;
    this.outputCount = matrix.length;
    int[] rows = new int[outputCount];
    int rowCount = 0;
    for (int row = 0; row < outputCount; row++) {
      checkRow(matrix[row], inputCount);
      if (columnsUsed(matrix, inputCount, row).length == 0) {
        zeroRows.add(row);
      } else {
        rows[rowCount++] = row;
      }
    }
    rows = Arrays.copyOf(rows, rowCount);
    int[] columns = columnsUsed(matrix, inputCount, rows);
    if (rowCount > MAX_FUSED_ROWS
        || columns.length > MAX_ROW_INPUTS
        || rowCount * columns.length > Program.MAX_ENTRIES) {
      for (int row : rows) {
        addRowPasses(matrix, row);
      }
    } else if (rowCount > 0) {
      passes.add(new Pass(kernel, matrix, rows, columns, false));
    }
  }

  /** Compiles the map from the data blocks of a systematic code to its parity blocks. */
  public static Transform encoding(Kernel kernel, LinearCode code) {
    return new Transform(kernel, parityRows(code), code.dimension());
  }

  static int[][] parityRows(LinearCode code) {
    int dataCount = code.dimension();
    int[][] matrix = new int[code.length() - dataCount][dataCount];
    for (int row = 0; row < matrix.length; row++) {
      for (int data = 0; data < dataCount; data++) {
        matrix[row][data] = code.coefficient(dataCount + row, data);
      }
    }
    return matrix;
  }

  /**
   * Overwrites {@code length} bytes of each output, starting, as in each input, at the buffer's
   * position. No position moves. An input whose column is all zero is not read and may be null.
   * Outputs must not overlap inputs or each other.
   */
  public void apply(@Nullable ByteBuffer[] inputs, ByteBuffer[] outputs, int length) {
    if (inputs.length != inputCount || outputs.length != outputCount || length < 0) {
      throw new IllegalArgumentException(
          "Expected " + inputCount + " inputs, " + outputCount + " outputs and a length >= 0");
    }
    if (length == 0) {
      return;
    }
    for (ByteBuffer output : outputs) {
      if (output.isReadOnly()) {
        throw new ReadOnlyBufferException();
      }
    }
    for (int i = 0; i < passes.size(); i++) {
      passes.get(i).run(kernel, inputs, outputs, length);
    }
    for (int i = 0; i < zeroRows.size(); i++) {
      Zeros.fill(outputs[zeroRows.get(i)], length);
    }
  }

  private void addRowPasses(int[][] matrix, int row) {
    int[] columns = columnsUsed(matrix, inputCount, row);
    for (int from = 0; from < columns.length; from += MAX_ROW_INPUTS) {
      int to = Math.min(columns.length, from + MAX_ROW_INPUTS);
      passes.add(
          new Pass(
              kernel, matrix, new int[] {row}, Arrays.copyOfRange(columns, from, to), from > 0));
    }
  }

  private static void checkRow(int[] row, int inputCount) {
    if (row.length != inputCount) {
      throw new IllegalArgumentException("A row has " + row.length + " entries, not " + inputCount);
    }
    for (int entry : row) {
      if (entry < 0 || entry > 255) {
        throw new IllegalArgumentException(entry + " is not an element of GF(256)");
      }
    }
  }

  private static int[] columnsUsed(int[][] matrix, int width, int... rows) {
    int[] columns = new int[width];
    int count = 0;
    for (int column = 0; column < width; column++) {
      for (int row : rows) {
        if (matrix[row][column] != 0) {
          columns[count++] = column;
          break;
        }
      }
    }
    return Arrays.copyOf(columns, count);
  }

  /** One program, with the inputs and outputs that fill its slots. */
  private static final class Pass {
    private final int[] rows;
    private final int[] columns;
    private final Program program;

    /** A pass that {@code adds} has one row, and reads that row's output as one more input. */
    Pass(Kernel kernel, int[][] matrix, int[] rows, int[] columns, boolean adds) {
      this.rows = rows;
      this.columns = columns;
      int inputCount = columns.length + (adds ? 1 : 0);
      int[][] part = new int[rows.length][inputCount];
      for (int row = 0; row < rows.length; row++) {
        for (int slot = 0; slot < inputCount; slot++) {
          part[row][slot] = slot < columns.length ? matrix[rows[row]][columns[slot]] : 1;
        }
      }
      program = ProgramCompiler.compile(part, adds, kernel.multiplyCost);
    }

    void run(Kernel kernel, @Nullable ByteBuffer[] inputs, ByteBuffer[] outputs, int length) {
      ByteBuffer[] buffers = new ByteBuffer[program.inputCount + program.outputCount];
      int slot = 0;
      for (int column : columns) {
        buffers[slot++] = Objects.requireNonNull(inputs[column], "A needed input is null");
      }
      if (program.inPlace) {
        buffers[slot++] = outputs[rows[0]];
      }
      for (int row : rows) {
        buffers[slot++] = outputs[row];
      }
      kernel.run(program, buffers, length);
    }
  }
}
