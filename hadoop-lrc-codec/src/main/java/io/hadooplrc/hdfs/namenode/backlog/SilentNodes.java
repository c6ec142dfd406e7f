package io.hadooplrc.hdfs.namenode.backlog;

import java.util.concurrent.TimeUnit;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;

/**
 * DataNodes that have stopped sending heartbeats, and so should get no work. Hadoop takes ten
 * minutes to call one dead. A deletion needs more: a heartbeat from the node whose copy is kept.
 */
public final class SilentNodes {
  private static final int MISSED_HEARTBEATS = 3;

  private final long cutoff;

  /** Measured against the median node, not the clock: a paused NameNode has heard from none. */
  public SilentNodes(DatanodeManager nodes) {
    long[] lastHeard =
        nodes.getDatanodes().stream()
            .filter(DatanodeDescriptor::isAlive)
            .mapToLong(DatanodeDescriptor::getLastUpdateMonotonic)
            .sorted()
            .toArray();
    cutoff =
        lastHeard.length == 0
            ? Long.MIN_VALUE
            : lastHeard[lastHeard.length / 2] - silenceMillis(nodes);
  }

  public boolean contains(DatanodeDescriptor node) {
    return !node.isAlive() || node.getLastUpdateMonotonic() < cutoff;
  }

  public static long silenceMillis(DatanodeManager nodes) {
    return MISSED_HEARTBEATS * heartbeatMillis(nodes);
  }

  public static long heartbeatMillis(DatanodeManager nodes) {
    // Hadoop rounds the interval down to whole seconds.
    return TimeUnit.SECONDS.toMillis(Math.max(1, nodes.getHeartbeatInterval()));
  }
}
