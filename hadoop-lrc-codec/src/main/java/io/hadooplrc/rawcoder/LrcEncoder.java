package io.hadooplrc.rawcoder;

import io.hadooplrc.code.LinearCode;
import io.hadooplrc.kernel.Kernel;
import io.hadooplrc.kernel.Transform;
import java.nio.ByteBuffer;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.LrcEncoderBridge;

/** Computes the parity cells of a systematic code. Immutable, so thread-safe. */
final class LrcEncoder extends LrcEncoderBridge {
  private final Kernel kernel;
  private final Transform parity;

  LrcEncoder(ErasureCoderOptions options, LinearCode code, Kernel kernel) {
    super(options);
    this.kernel = kernel;
    int dataCount = code.dimension();
    int[][] matrix = new int[code.length() - dataCount][dataCount];
    for (int row = 0; row < matrix.length; row++) {
      for (int data = 0; data < dataCount; data++) {
        matrix[row][data] = code.coefficient(dataCount + row, data);
      }
    }
    this.parity = new Transform(kernel, matrix, dataCount);
  }

  @Override
  public void encode(ByteBuffer[] inputs, ByteBuffer[] outputs) {
    Cells.checkCount("inputs", inputs.length, getNumDataUnits());
    Cells.checkCount("outputs", outputs.length, getNumParityUnits());
    Cells.checkPresent("Input", inputs);
    parity.apply(inputs, outputs, Cells.checkedLength(inputs, outputs));
    Cells.consume(inputs);
  }

  @Override
  public void encode(byte[][] inputs, byte[][] outputs) {
    encode(Cells.wrap(inputs), Cells.wrap(outputs));
  }

  @Override
  public boolean preferDirectBuffer() {
    return kernel.isNative();
  }
}
