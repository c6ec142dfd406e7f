package io.hadooplrc.benchmarks.codec;

import java.io.IOException;

/** One call of a coder or of its peer, on buffers that are ready. */
interface Side {
  void call() throws IOException;
}
