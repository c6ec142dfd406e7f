package io.hadooplrc.kernel;

import io.hadooplrc.algebra.Gf256;
import java.nio.ByteBuffer;
import java.util.Random;

/** Checks a kernel against plain field arithmetic before it is trusted with anyone's data. */
final class SelfTest {
  private static final int[][] MATRIX = {{1, 1, 1}, {0x53, 0xca, 2}, {0x52, 0xcb, 3}};

  /** One length for the byte loop, and one for whole strips with ragged ends. */
  private static final int[] LENGTHS = {37, 1024 + 101};

  private SelfTest() {}

  static boolean passes(Kernel kernel) {
    Transform transform = new Transform(kernel, MATRIX, MATRIX.length);
    Random random = new Random(1);
    for (int length : LENGTHS) {
      byte[][] data = new byte[MATRIX.length][length];
      ByteBuffer[] inputs = new ByteBuffer[MATRIX.length];
      ByteBuffer[] outputs = new ByteBuffer[MATRIX.length];
      for (int i = 0; i < MATRIX.length; i++) {
        random.nextBytes(data[i]);
        inputs[i] = allocate(i, length);
        inputs[i].duplicate().put(data[i]);
        outputs[i] = allocate(i, length);
      }
      transform.apply(inputs, outputs, length);
      for (int row = 0; row < MATRIX.length; row++) {
        if (!outputs[row].equals(product(MATRIX[row], data))) {
          return false;
        }
      }
    }
    return true;
  }

  private static ByteBuffer allocate(int index, int length) {
    return index == 0 ? ByteBuffer.allocateDirect(length) : ByteBuffer.allocate(length);
  }

  private static ByteBuffer product(int[] row, byte[][] data) {
    byte[] sum = new byte[data[0].length];
    for (int column = 0; column < row.length; column++) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] ^= (byte) Gf256.multiply(row[column], data[column][i] & 0xff);
      }
    }
    return ByteBuffer.wrap(sum);
  }
}
