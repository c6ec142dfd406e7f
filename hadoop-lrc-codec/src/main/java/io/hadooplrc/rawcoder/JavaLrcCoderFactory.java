package io.hadooplrc.rawcoder;

import io.hadooplrc.Internal;

/** The coder {@code lrc_java}, which loads no native code. */
@Internal
public final class JavaLrcCoderFactory extends LrcCoderFactory {
  public JavaLrcCoderFactory() {
    super("lrc_java", /* triesNative= */ false);
  }
}
