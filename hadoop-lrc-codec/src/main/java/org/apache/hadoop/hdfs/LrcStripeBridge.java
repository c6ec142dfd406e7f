package org.apache.hadoop.hdfs;

import io.hadooplrc.Internal;
import io.hadooplrc.hdfs.weave.Members;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.AlignedStripe;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.BlockReadStats;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.StripeRange;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.StripingChunkReadResult;
import org.apache.hadoop.io.ByteBufferPool;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.jspecify.annotations.Nullable;

/** Opens the package-private {@code StripeReader} to hadoop-lrc. */
@Internal
public final class LrcStripeBridge {
  // Hadoop 3.4 added the time that the read took.
  private static final Method UPDATE_READ_STATS =
      Members.method(
          DFSStripedInputStream.class,
          "updateReadStats",
          new Class<?>[] {BlockReadStats.class},
          new Class<?>[] {BlockReadStats.class, long.class});
  private static final Field STRIPE_RANGE =
      Members.field(DFSStripedInputStream.class, "curStripeRange", StripeRange.class);

  private final StripeReader reader;

  public LrcStripeBridge(Object reader) {
    this.reader = (StripeReader) reader;
  }

  public AlignedStripe stripe() {
    return reader.alignedStripe;
  }

  public ErasureCodingPolicy policy() {
    return reader.ecPolicy;
  }

  public RawErasureDecoder decoder() {
    return reader.decoder;
  }

  public ByteBufferPool bufferPool() {
    return reader.dfsStripedInputStream.getBufferPool();
  }

  public String path() {
    return reader.dfsStripedInputStream.getSrc();
  }

  public boolean isPositional() {
    return reader instanceof PositionStripeReader;
  }

  public @Nullable LocatedBlock location(int block) {
    return reader.targetBlocks[block];
  }

  public boolean failedEarlier(int block) {
    return reader.readerInfos[block] != null && reader.readerInfos[block].shouldSkip;
  }

  /** Starts to fill the block's chunk; false if no DataNode offers the block. */
  public boolean startRead(int block) throws IOException {
    return reader.readChunk(reader.targetBlocks[block], block);
  }

  public void readSucceeded(StripingChunkReadResult result, long millis) {
    reader.updateState4SuccessRead(result);
    Object[] arguments = {result.getReadStats(), millis};
    Members.call(
        UPDATE_READ_STATS,
        reader.dfsStripedInputStream,
        Arrays.copyOf(arguments, UPDATE_READ_STATS.getParameterCount()));
  }

  public void readFailed(int block) {
    reader.dfsStripedInputStream.closeReader(reader.readerInfos[block]);
  }

  /** Drops the connection to a block, so that the next read of it opens a new one. */
  public void disconnect(int block) {
    reader.dfsStripedInputStream.closeReader(reader.readerInfos[block]);
    reader.readerInfos[block] = null;
  }

  public void addDecodingTime(long millis) {
    reader.dfsStripedInputStream.readStatistics.addErasureCodingDecodingTime(millis);
  }

  public static long groupStart(DFSStripedInputStream stream) {
    return stream.currentLocatedBlock.getStartOffset();
  }

  public static void setBufferedRange(DFSStripedInputStream stream, long offset, long length) {
    Members.set(STRIPE_RANGE, stream, new StripeRange(offset, length));
  }
}
