package io.hadooplrc.hdfs.namenode.repair;

import io.hadooplrc.hdfs.namenode.LrcNameNode;
import io.hadooplrc.hdfs.namenode.backlog.Backlog;
import io.hadooplrc.hdfs.namenode.backlog.RelocationProgress;
import io.hadooplrc.hdfs.namenode.backlog.RoundRobin;
import io.hadooplrc.hdfs.namenode.group.Group;
import io.hadooplrc.hdfs.namenode.group.Replica;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;

/** Our bounded share of one pass of the NameNode. Needs the namesystem's write lock. */
public final class BacklogPass {
  private static final int MOST_CURES = 100;
  private static final int MOST_SURPLUS = 2000;

  /** Other files' blocks lie between ours. */
  private static final int LOOKS_FOR_EACH = 10;

  private final LrcNameNode nameNode;
  private final Backlog backlog;

  public BacklogPass(LrcNameNode nameNode) {
    this.nameNode = nameNode;
    backlog = nameNode.backlog;
  }

  /** Adds to the blocks that Hadoop has chosen, which are at most {@code limit}, by urgency. */
  public void run(List<List<BlockInfo>> levels, int limit) {
    boolean findsTargets = backlog.startPass(limit);
    nameNode.tasks.review();
    while (levels.size() <= Urgency.LEAST) {
      levels.add(new ArrayList<>());
    }
    if (findsTargets) {
      addMostUrgent(levels);
    }
    levels.get(Urgency.LEAST).addAll(fromBacklog(limit));
  }

  /** Hadoop goes round its queues, and comes back to an urgent group only after all the others. */
  private void addMostUrgent(List<List<BlockInfo>> levels) {
    int taken = 0;
    for (int level = 0; level <= Urgency.LEAST; level++) {
      List<BlockInfo> chosen = levels.get(level);
      Set<BlockInfo> known = new HashSet<>(chosen);
      taken += (int) chosen.stream().filter(Group::isLrc).count();
      int room = backlog.mostWaiting() - nameNode.tasks.waiting(level);
      Iterator<BlockInfo> queued = nameNode.blocks.queued(level);
      for (int seen = 0; taken < room && seen / LOOKS_FOR_EACH < room && queued.hasNext(); seen++) {
        BlockInfo block = queued.next();
        if (Group.isLrcToRepair(block) && !known.contains(block) && !nameNode.tasks.has(block)) {
          chosen.add(block);
          taken++;
        }
      }
    }
  }

  /** Decides on surplus copies, and returns the groups that are in none of Hadoop's queues. */
  private List<BlockInfo> fromBacklog(int mostSalvage) {
    for (BlockInfo block : turns(backlog.surplus, MOST_SURPLUS)) {
      backlog.lookAgain(block, () -> nameNode.blocks.reconsiderExcess(block));
    }
    List<BlockInfo> chosen = new ArrayList<>();
    for (BlockInfo block : turns(backlog.salvage, mostSalvage)) {
      Group group = nameNode.group(block);
      if (!Urgency.canSalvage(group)) {
        backlog.salvage.remove(block.getBlockId());
      } else if (!group.rebuildableFrom(Replica::isReadable).isEmpty()) {
        chosen.add(block);
      }
    }
    for (BlockInfo block : turns(backlog.misplaced, MOST_CURES)) {
      RelocationProgress progress = backlog.misplaced.get(block.getBlockId());
      if (progress != null && progress.isDue(backlog.pass()) && !nameNode.blocks.isQueued(block)) {
        chosen.add(block);
      }
    }
    return chosen;
  }

  /** The groups whose turn it is. Deleted ones leave. */
  private List<BlockInfo> turns(RoundRobin<?> turns, int limit) {
    List<BlockInfo> blocks = new ArrayList<>();
    for (long id : turns.nextTurns(limit)) {
      BlockInfo block = nameNode.storedGroup(id);
      if (block == null || block.isDeleted()) {
        turns.remove(id);
      } else if (block.isComplete()) {
        blocks.add(block);
      }
    }
    return blocks;
  }
}
