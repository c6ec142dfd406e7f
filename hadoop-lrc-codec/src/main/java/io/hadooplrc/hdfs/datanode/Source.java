package io.hadooplrc.hdfs.datanode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletionService;
import java.util.concurrent.Future;
import org.apache.hadoop.hdfs.DFSUtilClient.CorruptedBlocks;
import org.apache.hadoop.hdfs.server.datanode.erasurecode.LrcRepairBridge;
import org.apache.hadoop.hdfs.server.datanode.erasurecode.LrcRepairBridge.Connection;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.BlockReadStats;
import org.apache.hadoop.util.DataChecksum;
import org.jspecify.annotations.Nullable;

/**
 * One block that a repair reads, on a pool thread. A source can be dropped while its read is stuck;
 * its buffer then stays out of the pool until that read ends, so late bytes harm nobody.
 */
final class Source {
  private final LrcRepairBridge task;
  private final int holder;

  private volatile @Nullable Connection connection;
  private volatile @Nullable ByteBuffer buffer;
  private @Nullable Future<BlockReadStats> lastRead;
  private boolean reading;
  private boolean dropped;

  /** The holder is a position in the task's list of source nodes. */
  Source(LrcRepairBridge task, int holder) {
    this.task = task;
    this.holder = holder;
  }

  /** Reads the next {@code length} bytes, connecting at the task's position the first time. */
  Future<BlockReadStats> submit(CompletionService<BlockReadStats> service, int length) {
    long offset = task.position();
    lastRead =
        service.submit(
            () -> {
              if (beginRead()) {
                try {
                  read(offset, length);
                } finally {
                  endRead();
                }
              }
              return new BlockReadStats(length, false, 0);
            });
    return lastRead;
  }

  private void read(long offset, int length) throws Exception {
    Connection open = connection;
    if (open == null) {
      open = task.connect(holder, offset);
      connection = open;
    }
    if (length == 0) {
      return;
    }
    ByteBuffer target = open.buffer();
    buffer = target;
    target.clear();
    CorruptedBlocks corrupt = new CorruptedBlocks();
    try {
      if (open.read(length, corrupt) != length) {
        throw new IOException(
            task.sourceNodes()[holder] + " sent a short block of " + task.group());
      }
    } finally {
      task.dataNode().reportCorruptedBlocks(corrupt);
    }
  }

  DataChecksum checksum() {
    return Objects.requireNonNull(connection).checksum();
  }

  /** What was last read, padded with zeros where the block ends early. */
  ByteBuffer bytes(int length) {
    ByteBuffer bytes = Objects.requireNonNull(buffer);
    bytes.limit(length);
    while (bytes.hasRemaining()) {
      bytes.put((byte) 0);
    }
    bytes.flip();
    return bytes;
  }

  private synchronized boolean beginRead() {
    reading = !dropped;
    return reading;
  }

  private synchronized void endRead() {
    reading = false;
    if (dropped) {
      release();
    }
  }

  synchronized void drop() {
    dropped = true;
    if (reading) {
      Objects.requireNonNull(lastRead).cancel(true);
    } else {
      release();
    }
  }

  private void release() {
    if (connection != null) {
      connection.close();
    }
    if (buffer != null) {
      task.free(buffer);
    }
  }
}
