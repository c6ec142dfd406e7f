package io.hadooplrc.benchmarks.hdfs;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;

/** SHA-256 digests in hex. */
public final class Sha256 {
  private Sha256() {}

  public static String of(Path file) throws IOException {
    return of(Files.newInputStream(file));
  }

  /** Closes the stream. */
  public static String of(InputStream stream) throws IOException {
    try (InputStream buffered = new BufferedInputStream(stream, 1 << 20)) {
      return DigestUtils.sha256Hex(buffered);
    }
  }
}
