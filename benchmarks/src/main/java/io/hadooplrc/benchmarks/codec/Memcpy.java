package io.hadooplrc.benchmarks.codec;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.List;

/** The C library's {@code memcpy}, as the limit that memory sets. */
final class Memcpy {
  static {
    Native.register(Memcpy.class, Platform.C_LIBRARY_NAME);
  }

  private Memcpy() {}

  /** Copies half of the cells onto the other half, so each byte is read or written once. */
  static Side across(List<ByteBuffer> cells) {
    long[] addresses = cells.stream().mapToLong(Memcpy::addressOf).toArray();
    int length = cells.get(0).capacity();
    int half = addresses.length / 2;
    return () -> {
      for (int i = 0; i < half; i++) {
        memcpy(addresses[addresses.length - 1 - i], addresses[i], length);
      }
      if (addresses.length % 2 == 1) {
        memcpy(addresses[half] + length / 2, addresses[half], length / 2);
      }
    };
  }

  static long addressOf(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }

  private static native long memcpy(long to, long from, long length);
}
