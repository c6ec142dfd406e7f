package org.apache.hadoop.hdfs;

import io.hadooplrc.Internal;
import java.io.IOException;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.jspecify.annotations.Nullable;

/** Opens the package-private state of {@code DFSStripedOutputStream} to hadoop-lrc. */
@Internal
public final class LrcWriterBridge {
  private LrcWriterBridge() {}

  public static String path(DFSStripedOutputStream stream) {
    return stream.src;
  }

  /** Null until the first block group has been allocated. */
  public static @Nullable ExtendedBlock blockGroup(DFSStripedOutputStream stream) {
    return stream.getBlock();
  }

  public static boolean isClosed(DFSStripedOutputStream stream) {
    return stream.isClosed();
  }

  public static StripedDataStreamer streamer(DFSStripedOutputStream stream, int block) {
    return stream.getStripedDataStreamer(block);
  }

  public static boolean isHealthy(StripedDataStreamer streamer) {
    return streamer.isHealthy();
  }

  public static long ackedBytes(StripedDataStreamer streamer) {
    ExtendedBlock block = streamer.getBlock();
    return block == null ? 0 : block.getNumBytes();
  }

  public static void stop(StripedDataStreamer streamer) {
    streamer.close(true);
  }

  public static void remember(Object exceptionLastSeen, IOException failure) {
    ExceptionLastSeen lastSeen = (ExceptionLastSeen) exceptionLastSeen;
    if (lastSeen.get() == null) {
      lastSeen.set(failure);
    }
  }

  public static void throwRemembered(Object exceptionLastSeen) throws IOException {
    ((ExceptionLastSeen) exceptionLastSeen).check(false);
  }
}
