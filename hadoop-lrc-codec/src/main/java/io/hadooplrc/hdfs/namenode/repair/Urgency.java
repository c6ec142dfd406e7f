package io.hadooplrc.hdfs.namenode.repair;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.hdfs.namenode.backlog.Backlog;
import io.hadooplrc.hdfs.namenode.group.Group;
import io.hadooplrc.hdfs.namenode.group.Replica;

/** Which of Hadoop's queues, the levels of {@code LowRedundancyBlocks}, a group belongs in. */
public final class Urgency {
  public static final int HIGHEST = 0;
  private static final int VERY_LOW_REDUNDANCY = 1;
  private static final int LOW_REDUNDANCY = 2;

  /** Hadoop's level for blocks that are only badly placed. */
  public static final int LEAST = 3;

  private static final int LOST = 4;

  private Urgency() {}

  /** A lost group that still has something to rebuild also joins the backlog. */
  public static int of(Group group, int byCount, Backlog backlog) {
    if (!group.decodes(Replica::isIntact)) {
      if (canSalvage(group)) {
        backlog.addSalvage(group.info);
      }
      return LOST;
    }
    if (isEmergency(group)) {
      return HIGHEST;
    }
    if (byCount == LEAST || hasLostNothing(group)) {
      return LEAST;
    }
    // Hadoop's rule for Reed-Solomon, in which the full margin is m.
    int fullMargin = group.tables.losses.margin(BlockSet.empty(), group.storedData());
    return group.margin() * 3 < fullMargin + 1 || group.plainMargin(Replica::isLive) <= 0
        ? VERY_LOW_REDUNDANCY
        : LOW_REDUNDANCY;
  }

  /** One more loss could kill the group, or plain clients cannot read it now. */
  static boolean isEmergency(Group group) {
    return group.margin() <= 0 || group.plainMargin(Replica::isReadable) < 0;
  }

  /** Its blocks can all be read, if only on leaving nodes, or were never written. */
  static boolean hasLostNothing(Group group) {
    BlockSet lacking = group.lacking(Replica::isReadable);
    return lacking.isEmpty() || lacking.equals(group.localParities());
  }

  /** Counts sources that are out of service: Hadoop looks at no block when their node is back. */
  static boolean canSalvage(Group group) {
    // The reports of a group that is being closed are still coming in.
    return group.info.isComplete()
        && !group.decodes(Replica::isIntact)
        && !group.rebuildableFrom(Replica::isIntact).isEmpty();
  }
}
