package io.hadooplrc.benchmarks.hdfs;

import static io.hadooplrc.kit.Patience.await;

import io.hadooplrc.kit.Disk;
import io.hadooplrc.kit.Patience;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.hdfs.server.datanode.DataNode;

/**
 * What it took to rebuild the blocks of a dead DataNode.
 *
 * @param bytesRead by the other DataNodes' own counters, checksums included
 * @param seconds from the NameNode's learning of the death to its learning of the last new block
 */
public record Repair(long bytesRebuilt, long bytesRead, double seconds) {

  /** Kills the node, lets the cluster repair by itself, and checks every rebuilt block. */
  public static Repair afterKilling(BenchmarkCluster cluster, DataNode victim) throws IOException {
    Disk lost = Disk.of(victim);
    long blockCount = stored(cluster);
    await("block reports", () -> reported(cluster) == blockCount);
    cluster.crash(List.of(victim));
    long readBefore = cluster.bytesRead();
    long failedBefore = cluster.total("ecFailedReconstructionTasks");

    long start = System.nanoTime();
    // What the NameNode does by itself after ten minutes without a heartbeat.
    cluster.blockManager().getDatanodeManager().removeDatanode(victim.getDatanodeId());
    while (reported(cluster) < blockCount) {
      long soFar = reported(cluster);
      Patience.awaiting("the next block to be rebuilt")
          .pollInterval(Duration.ofMillis(10))
          .until(() -> reported(cluster) >= Math.min(soFar + 1, blockCount));
    }
    double seconds = (System.nanoTime() - start) / 1e9;

    long bytesRead = cluster.bytesRead() - readBefore;
    if (cluster.total("ecFailedReconstructionTasks") > failedBefore) {
      throw new IOException("A repair task failed. JAVA_OPTS=-Dlog.level=INFO shows why.");
    }
    // With such quick heartbeats, a task that begins late can be taken for failed and run twice.
    await("surplus copies to go", () -> stored(cluster) == blockCount);
    lost.checkRebuiltOn(cluster.disks());
    Repair repair = new Repair(lost.bytesStored(), bytesRead, seconds);
    lost.wipe();
    return repair;
  }

  public double readsPerByte() {
    return (double) bytesRead / bytesRebuilt;
  }

  private static long stored(BenchmarkCluster cluster) {
    return cluster.disks().stream().mapToLong(disk -> disk.blocks().size()).sum();
  }

  /** The blocks that the NameNode knows to be on running nodes. */
  private static long reported(BenchmarkCluster cluster) {
    return cluster.nodes().stream().mapToLong(node -> cluster.descriptor(node).numBlocks()).sum();
  }
}
