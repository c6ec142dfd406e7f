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
    this.parity = Transform.encoding(kernel, code);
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
