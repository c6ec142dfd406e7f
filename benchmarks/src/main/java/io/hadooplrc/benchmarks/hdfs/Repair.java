package io.hadooplrc.benchmarks.hdfs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/**
 * What it took to rebuild the blocks of a dead DataNode.
 *
 * @param bytesRead by the other DataNodes' own counters, checksums included
 * @param seconds from the NameNode's learning of the death to its learning of the last new block
 */
public record Repair(int blocks, long bytesRebuilt, long bytesRead, double seconds) {

  /** Kills the node, lets the cluster repair by itself, and checks every rebuilt block. */
  public static Repair afterKilling(EmbeddedCluster cluster, Node victim) throws IOException {
    Map<String, String> lost = new HashMap<>();
    for (Map.Entry<String, Path> block : victim.blocks().entrySet()) {
      lost.put(block.getKey(), Sha256.of(block.getValue()));
    }
    long bytesLost = victim.bytesStored();
    long blockCount = onDisk(cluster).size();
    EmbeddedCluster.await("block reports", () -> reported(cluster) == blockCount);
    cluster.kill(victim);
    long readBefore = cluster.bytesRead();
    long failedBefore = cluster.failedRepairTasks();

    long start = System.nanoTime();
    cluster.declareDead(victim);
    while (reported(cluster) < blockCount) {
      long soFar = reported(cluster);
      EmbeddedCluster.await("the next block to be rebuilt", () -> reported(cluster) > soFar);
    }
    double seconds = (System.nanoTime() - start) / 1e9;

    long bytesRead = cluster.bytesRead() - readBefore;
    if (cluster.failedRepairTasks() > failedBefore) {
      throw new IOException("A repair task failed. JAVA_OPTS=-Dlog.level=INFO shows why.");
    }
    checkRebuilt(lost, onDisk(cluster));
    return new Repair(lost.size(), bytesLost, bytesRead, seconds);
  }

  public double readsPerByte() {
    return (double) bytesRead / bytesRebuilt;
  }

  private static void checkRebuilt(Map<String, String> digests, Map<String, Path> onDisk)
      throws IOException {
    for (Map.Entry<String, String> block : digests.entrySet()) {
      Path rebuilt = onDisk.get(block.getKey());
      if (rebuilt == null || !Sha256.of(rebuilt).equals(block.getValue())) {
        throw new IOException("Block " + block.getKey() + " was not rebuilt as it was written.");
      }
    }
  }

  private static Map<String, Path> onDisk(EmbeddedCluster cluster) throws IOException {
    Map<String, Path> blocks = new HashMap<>();
    for (Node node : cluster.nodes()) {
      blocks.putAll(node.blocks());
    }
    return blocks;
  }

  /** The blocks that the NameNode knows to be on running nodes. */
  private static long reported(EmbeddedCluster cluster) throws IOException {
    long count = 0;
    for (Node node : cluster.nodes()) {
      DatanodeDescriptor known = cluster.blockManager().getDatanodeManager().getDatanode(node.id());
      count += known.numBlocks();
    }
    return count;
  }
}
