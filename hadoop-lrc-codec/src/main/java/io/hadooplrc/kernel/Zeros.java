package io.hadooplrc.kernel;

import java.nio.ByteBuffer;

/** Clears buffers. */
public final class Zeros {
  private static final byte[] ZEROS = new byte[4096];

  private Zeros() {}

  /** Zeroes {@code length} bytes from the buffer's position, which does not move. */
  public static void fill(ByteBuffer buffer, int length) {
    ByteBuffer cursor = buffer.duplicate();
    for (int left = length; left > 0; left -= ZEROS.length) {
      cursor.put(ZEROS, 0, Math.min(left, ZEROS.length));
    }
  }
}
