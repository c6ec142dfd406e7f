package io.hadooplrc.rawcoder;

import io.hadooplrc.Internal;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.io.erasurecode.ECChunk;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.LrcDecoderBridge;

/** Like {@link RefusingEncoder}, but a read that needs no decoding goes on. */
@Internal
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // It has no state to guard.
public final class RefusingDecoder extends LrcDecoderBridge {
  private final String message;

  public RefusingDecoder(ErasureCoderOptions options, String message) {
    super(options);
    this.message = message;
  }

  @Override
  public void decode(ByteBuffer[] inputs, int[] erasedIndexes, ByteBuffer[] outputs)
      throws IOException {
    throw new IOException(message);
  }

  @Override
  public void decode(byte[][] inputs, int[] erasedIndexes, byte[][] outputs) throws IOException {
    throw new IOException(message);
  }

  @Override
  public void decode(ECChunk[] inputs, int[] erasedIndexes, ECChunk[] outputs) throws IOException {
    throw new IOException(message);
  }
}
