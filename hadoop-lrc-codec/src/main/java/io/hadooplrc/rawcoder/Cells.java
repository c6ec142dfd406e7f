package io.hadooplrc.rawcoder;

import io.hadooplrc.kernel.Zeros;
import java.nio.ByteBuffer;
import org.apache.hadoop.HadoopIllegalArgumentException;
import org.apache.hadoop.io.erasurecode.ECChunk;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's buffer contract. A cell is what remains of a buffer, and all cells of a call are equally
 * long. Afterwards the inputs are consumed, and the outputs have not moved, ready to be read.
 */
final class Cells {
  private Cells() {}

  static @Nullable ByteBuffer[] wrap(byte[][] arrays) {
    @Nullable ByteBuffer[] buffers = new ByteBuffer[arrays.length];
    for (int i = 0; i < arrays.length; i++) {
      buffers[i] = arrays[i] == null ? null : ByteBuffer.wrap(arrays[i]);
    }
    return buffers;
  }

  static void checkCount(String role, int count, int expected) {
    if (count != expected) {
      throw new HadoopIllegalArgumentException(
          "Expected " + expected + " " + role + " but got " + count);
    }
  }

  static void checkPresent(String role, @Nullable ByteBuffer[] buffers) {
    for (int i = 0; i < buffers.length; i++) {
      if (buffers[i] == null) {
        throw new HadoopIllegalArgumentException(role + " " + i + " is null");
      }
    }
  }

  /** Returns the length of the cells, having checked that each output can take one. */
  static int checkedLength(@Nullable ByteBuffer[] inputs, ByteBuffer[] outputs) {
    checkPresent("Output", outputs);
    for (int i = 0; i < outputs.length; i++) {
      if (outputs[i].isReadOnly()) {
        throw new HadoopIllegalArgumentException("Output " + i + " is read-only");
      }
    }
    return Math.max(0, commonLength("Output", outputs, commonLength("Input", inputs, -1)));
  }

  static void consume(@Nullable ByteBuffer[] inputs) {
    for (ByteBuffer input : inputs) {
      if (input != null) {
        input.position(input.limit());
      }
    }
  }

  /**
   * Makes each chunk marked all-zero hold zeros. One that cannot be written is consumed, and zeros
   * take its place among the buffers.
   */
  static void clearMarked(ECChunk[] chunks, @Nullable ByteBuffer[] buffers) {
    for (int i = 0; i < chunks.length; i++) {
      if (chunks[i] != null && chunks[i].isAllZero()) {
        ByteBuffer buffer = chunks[i].getBuffer();
        if (buffer.isReadOnly()) {
          buffers[i] = ByteBuffer.allocate(buffer.remaining());
          buffer.position(buffer.limit());
        } else {
          Zeros.fill(buffer, buffer.remaining());
        }
      }
    }
  }

  private static int commonLength(String role, @Nullable ByteBuffer[] buffers, int lengthSoFar) {
    int length = lengthSoFar;
    for (int i = 0; i < buffers.length; i++) {
      ByteBuffer buffer = buffers[i];
      if (buffer == null) {
        continue;
      }
      if (length >= 0 && buffer.remaining() != length) {
        throw new HadoopIllegalArgumentException(
            role + " " + i + " has " + buffer.remaining() + " bytes but others have " + length);
      }
      length = buffer.remaining();
    }
    return length;
  }
}
