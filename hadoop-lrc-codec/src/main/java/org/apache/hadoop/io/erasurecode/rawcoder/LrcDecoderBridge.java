package org.apache.hadoop.io.erasurecode.rawcoder;

import io.hadooplrc.Internal;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;

/**
 * Lets a class outside this package extend {@link RawErasureDecoder}, whose abstract methods take
 * package-private types. A subclass overrides the public {@code decode} methods, their only
 * callers.
 */
@Internal
public abstract class LrcDecoderBridge extends RawErasureDecoder {
  protected LrcDecoderBridge(ErasureCoderOptions options) {
    super(options);
  }

  @Override
  protected final void doDecode(ByteBufferDecodingState state) {
    throw new UnsupportedOperationException("Call decode instead");
  }

  @Override
  protected final void doDecode(ByteArrayDecodingState state) {
    throw new UnsupportedOperationException("Call decode instead");
  }
}
