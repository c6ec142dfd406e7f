package io.hadooplrc.it.repair;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.await;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_DN_EC_RECONSTRUCTION_STRIPED_READ_BUFFER_SIZE_KEY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.StripedFile;
import io.hadooplrc.it.Traffic;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntUnaryOperator;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.util.DataTransferThrottler;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Repairs from DataNodes that are slow. */
@Tag("hooks")
class SlowSourceIT {
  private static final String POLICY = "LRC-6-4";

  // Without transferTo a packet is one cell, so a throttle is asked after each.
  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofNodes(10).with("dfs.datanode.transferTo.allowed", false);

  @Test
  void repairReadsAroundASourceThatIsSlowButNeverTimesOut() throws Exception {
    long wide = cluster.lrcCounter("WideRepairs");

    rebuildBlock0(1 << 20, block -> block == 1 ? 300 : 0);

    await("the repair to count as wide", () -> cluster.lrcCounter("WideRepairs") == wide + 1);
  }

  @Test
  void repairStaysLocalWhenTheOtherSourcesAreNotMuchFaster() throws Exception {
    long local = cluster.lrcCounter("LocalRepairs");

    rebuildBlock0(32 * CELL, block -> block == 1 ? 120 : 50);

    await("the repair to count as local", () -> cluster.lrcCounter("LocalRepairs") == local + 1);
  }

  /** After one long wait for block 2, the others are read ahead while the repair writes. */
  @RepeatedTest(4)
  void readingAheadSpoilsNoChecksum() throws Exception {
    String buffer = DFS_DN_EC_RECONSTRUCTION_STRIPED_READ_BUFFER_SIZE_KEY;
    AtomicInteger pause = new AtomicInteger(400);
    long repairs = repairs();
    // With buffers this large, the two meet in about three repairs of four.
    cluster.nodes().forEach(node -> node.getConf().setInt(buffer, 256 << 10));
    try {
      rebuildBlock0(16 << 20, block -> block == 2 ? pause.getAndSet(0) : 0);
    } finally {
      cluster.nodes().forEach(node -> node.getConf().set(buffer, cluster.conf().get(buffer)));
    }

    await("the repair to be counted", () -> repairs() == repairs + 1);
  }

  private static long repairs() {
    return cluster.lrcCounter("LocalRepairs") + cluster.lrcCounter("WideRepairs");
  }

  /** Each block's DataNode takes so many milliseconds for its next cell. */
  private void rebuildBlock0(int blockSize, IntUnaryOperator millisOfBlock) throws Exception {
    Field throttle =
        FieldUtils.getField(
            ((Object) cluster.nodes().get(0).getXferServer()).getClass(), "readThrottler", true);
    assumeTrue(throttle != null, "This Hadoop cannot throttle a DataNode's reads");
    StripedFile file = cluster.newFile(POLICY, 6 * blockSize - 77);
    try (OutputStream out = cluster.fs().create(file.path(), false, CELL, (short) 1, blockSize)) {
      out.write(file.content());
    }
    await("every block", () -> file.groups().get(0).getLocations().length == 10);
    byte[] original = file.block(0).bytesOnDisk();
    Traffic traffic = new Traffic(cluster);
    try {
      for (int block = 1; block < 10; block++) {
        throttle.set(file.block(block).holder().getXferServer(), pausing(block, millisOfBlock));
      }
      file.block(0).delete();
      cluster.repairUntil(
          "block 0", () -> mishaps(traffic) > 0 || !file.block(0).locations().isEmpty());
    } finally {
      for (DataNode node : cluster.nodes()) {
        throttle.set(node.getXferServer(), null);
      }
    }
    assertThat(mishaps(traffic)).as("failed tasks and groups marked as corrupt").isZero();
    assertThat(file.block(0).bytesOnDisk()).isEqualTo(original);
  }

  private static long mishaps(Traffic traffic) {
    return traffic.total("ecFailedReconstructionTasks")
        + cluster.blockManager().getCorruptECBlockGroups();
  }

  private static DataTransferThrottler pausing(int block, IntUnaryOperator millisOfBlock) {
    return new DataTransferThrottler(1) {
      @Override
      public synchronized void throttle(long bytes) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millisOfBlock.applyAsInt(block)));
      }
    };
  }
}
