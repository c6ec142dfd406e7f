package org.apache.hadoop.io.erasurecode.rawcoder;

import io.hadooplrc.Internal;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;

/**
 * Lets a class outside this package extend {@link RawErasureEncoder}, whose abstract methods take
 * package-private types. A subclass overrides the public {@code encode} methods, their only
 * callers.
 */
@Internal
public abstract class LrcEncoderBridge extends RawErasureEncoder {
  protected LrcEncoderBridge(ErasureCoderOptions options) {
    super(options);
  }

  @Override
  protected final void doEncode(ByteBufferEncodingState state) {
    throw new UnsupportedOperationException("Call encode instead");
  }

  @Override
  protected final void doEncode(ByteArrayEncodingState state) {
    throw new UnsupportedOperationException("Call encode instead");
  }
}
