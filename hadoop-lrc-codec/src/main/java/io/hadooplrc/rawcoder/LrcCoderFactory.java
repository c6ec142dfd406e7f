package io.hadooplrc.rawcoder;

import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;

/**
 * Every JVM that touches any erasure-coded file constructs the factories, so they load nothing else
 * until a coder is asked for.
 */
abstract class LrcCoderFactory implements RawErasureCoderFactory {
  private final String coderName;
  private final boolean triesNative;

  LrcCoderFactory(String coderName, boolean triesNative) {
    this.coderName = coderName;
    this.triesNative = triesNative;
  }

  @Override
  public RawErasureEncoder createEncoder(ErasureCoderOptions options) {
    return PolicyCoders.encoder(options, triesNative);
  }

  @Override
  public RawErasureDecoder createDecoder(ErasureCoderOptions options) {
    return PolicyCoders.decoder(options, triesNative);
  }

  @Override
  public String getCoderName() {
    return coderName;
  }

  @Override
  public String getCodecName() {
    return "lrc";
  }
}
