package io.hadooplrc.hdfs.namenode.backlog;

import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;

/**
 * The latest copies that were reported corrupt. Hadoop forgets one when it orders its deletion, and
 * takes it for sound if the node lists it again before that is done.
 */
public final class RecentlyCorruptCopies {
  private static final int MOST = 50_000;

  private final Set<String> copies = new LinkedHashSet<>();

  public synchronized void add(BlockInfo group, DatanodeDescriptor node) {
    copies.add(name(group, node));
    if (copies.size() > MOST) {
      copies.remove(copies.iterator().next());
    }
  }

  /** For a node that has received a block of the group. */
  public synchronized void remove(Block block, DatanodeDescriptor node) {
    if (!copies.isEmpty()) {
      copies.remove(name(block, node));
    }
  }

  public synchronized boolean contains(BlockInfo group, DatanodeDescriptor node) {
    return !copies.isEmpty() && copies.contains(name(group, node));
  }

  private static String name(Block block, DatanodeDescriptor node) {
    return (block.getBlockId() & ~HdfsServerConstants.BLOCK_GROUP_INDEX_MASK)
        + " "
        + node.getDatanodeUuid();
  }
}
