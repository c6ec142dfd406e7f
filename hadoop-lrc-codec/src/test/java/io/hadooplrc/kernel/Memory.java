package io.hadooplrc.kernel;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;

/** The kinds of buffer that a caller may pass. */
public enum Memory {
  HEAP,
  DIRECT,
  SLICED_HEAP,
  SLICED_DIRECT,
  READ_ONLY_HEAP,
  READ_ONLY_DIRECT;

  private static final byte GUARD = (byte) 0xa5;

  /** A buffer whose remaining bytes are {@code content}, at a random alignment, between guards. */
  public ByteBuffer input(byte[] content, Random random) {
    ByteBuffer buffer = output(content, random);
    return name().startsWith("READ_ONLY") ? buffer.asReadOnlyBuffer() : buffer;
  }

  /** Like {@link #input}, but always writable. */
  public ByteBuffer output(byte[] content, Random random) {
    byte[] guards = new byte[content.length + 256];
    Arrays.fill(guards, GUARD);
    ByteBuffer buffer =
        name().endsWith("DIRECT")
            ? ByteBuffer.allocateDirect(guards.length).put(0, guards)
            : ByteBuffer.wrap(guards);
    if (name().startsWith("SLICED")) {
      buffer = buffer.position(1 + random.nextInt(63)).slice();
    }
    int start = 1 + random.nextInt(128);
    return buffer.put(start, content).position(start).limit(start + content.length);
  }

  /** The {@code length} bytes before the limit, wherever the position is. */
  public static byte[] content(ByteBuffer buffer, int length) {
    byte[] content = new byte[length];
    buffer.get(buffer.limit() - length, content);
    return content;
  }

  /** Whether every byte before the position and past the limit is still a guard. */
  public static boolean guardsAreIntact(ByteBuffer buffer) {
    ByteBuffer whole = buffer.duplicate().clear();
    for (int i = 0; i < whole.limit(); i++) {
      if ((i < buffer.position() || i >= buffer.limit()) && whole.get(i) != GUARD) {
        return false;
      }
    }
    return true;
  }

  public static byte[][] randomCells(int count, int length, Random random) {
    byte[][] cells = new byte[count][length];
    for (byte[] cell : cells) {
      random.nextBytes(cell);
    }
    return cells;
  }
}
