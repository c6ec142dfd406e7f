package io.hadooplrc.hdfs.namenode.racks;

import io.hadooplrc.hdfs.namenode.LrcNameNode;
import io.hadooplrc.hdfs.namenode.backlog.Backlog;
import io.hadooplrc.hdfs.namenode.backlog.RelocationProgress;
import io.hadooplrc.hdfs.namenode.group.Group;
import io.hadooplrc.hdfs.namenode.group.Replica;
import io.hadooplrc.placement.Layout;
import io.hadooplrc.placement.Surplus;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.LrcBlockManagerBridge;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the copies to delete. A node counts as live for ten minutes after it is switched off, so
 * a copy goes only in favour of one whose node has been heard from since both were seen. Until then
 * the group waits in the {@link Backlog}, usually for one heartbeat.
 */
public final class ExcessCopies {
  private final GroupLayout layout;
  private final Group group;
  private final Backlog backlog;
  private final @Nullable DatanodeDescriptor added;
  private final @Nullable DatanodeDescriptor movedFrom;

  /**
   * @param added the node that has just reported its copy
   * @param movedFrom the node that the balancer or the mover has just read that copy from
   */
  public ExcessCopies(
      LrcNameNode nameNode,
      Group group,
      @Nullable DatanodeDescriptor added,
      @Nullable DatanodeDescriptor movedFrom) {
    this.group = group;
    this.added = added;
    this.movedFrom = movedFrom;
    layout = GroupLayout.of(nameNode, group);
    backlog = nameNode.backlog;
  }

  /** Remembers a copy that was marked corrupt, and forgets its surplus mark if it is gone. */
  public static void afterCorruption(
      LrcNameNode nameNode, Object excessMap, BlockInfo block, DatanodeDescriptor node) {
    nameNode.backlog.recentlyCorrupt.add(block, node);
    if (!LrcBlockManagerBridge.holds(node, block)) {
      LrcBlockManagerBridge.forgetExcess(excessMap, node, block);
      nameNode.backlog.progress(block).startAfresh();
    }
  }

  /** Of the {@code reported} copies, whose nodes are in service and have told what they hold. */
  public void drop(Collection<DatanodeStorageInfo> reported) {
    for (Replica copy : choose(reported)) {
      layout.nameNode.blocks.dropExcess(reported, copy.storage, group.info);
    }
  }

  private List<Replica> choose(Collection<DatanodeStorageInfo> reported) {
    Map<Integer, List<NodeSite>> sites = layout.sitesByBlock(group.placed());
    List<Replica> rivals = new ArrayList<>();
    sites.forEach((block, ofBlock) -> rivals.addAll(keepRivals(block, ofBlock, reported)));
    Layout<NodeSite> kept = best(sites);

    List<Replica> excess = new ArrayList<>();
    for (Replica copy : rivals) {
      DatanodeDescriptor keeper = kept.siteOf(copy.block).node;
      if (!keeper.equals(copy.node) && isHeardFrom(keeper)) {
        excess.add(copy);
      }
    }
    if (excess.size() < group.liveCopiesToSpare()) {
      backlog.surplus.put(group.info.getBlockId(), group.latestHeartbeat());
    } else {
      backlog.surplus.remove(group.info.getBlockId());
    }
    return excess;
  }

  /** Sets aside a block's copies that can neither go nor be counted on. Returns the others. */
  private List<Replica> keepRivals(
      int block, List<NodeSite> sites, Collection<DatanodeStorageInfo> reported) {
    if (sites.size() == 1) {
      return new ArrayList<>();
    }
    List<Replica> rivals =
        group.replicas(
            copy ->
                copy.block == block
                    && reported.contains(copy.storage)
                    && !layout.siteOf(copy).isAway());
    // Of equal copies, Hadoop too deletes the one on the fuller volume.
    rivals.sort(Comparator.comparingLong(copy -> -LrcBlockManagerBridge.freeBytes(copy.storage)));
    if (!rivals.isEmpty()) {
      sites.clear();
      rivals.forEach(copy -> sites.add(layout.siteOf(copy)));
      if (!sites.stream().allMatch(this::isSuspect)) {
        sites.removeIf(this::isSuspect);
      }
    }
    return rivals;
  }

  private boolean isSuspect(NodeSite copy) {
    return backlog.recentlyCorrupt.contains(group.info, copy.node);
  }

  private boolean isHeardFrom(DatanodeDescriptor node) {
    Long since = backlog.lastLook();
    return node.equals(added)
        || node.equals(movedFrom)
        || (since != null && node.getLastUpdateMonotonic() > since);
  }

  private Layout<NodeSite> best(Map<Integer, List<NodeSite>> sites) {
    boolean byMover = false;
    for (List<NodeSite> copies : sites.values()) {
      byMover |= dropMoversSource(copies);
    }
    RelocationProgress progress = backlog.misplaced.get(group.info.getBlockId());
    Object curedFrom = progress == null ? null : progress.movedFrom();
    // If the balancer can bring a block to that node, the cure's own copy has left it.
    boolean isCureOver = movedFrom != null && Objects.equals(curedFrom, added);
    Layout<NodeSite> kept =
        new Surplus<>(layout.judge, isCureOver ? null : curedFrom, movedFrom).keep(sites);
    if (byMover && layout.judge.rank(kept).fatal > 0) {
      backlog.progress(group.info).movedByMover(backlog.pass());
    }
    return kept;
  }

  /** The mover repeats a move until it stands. So it does, and a fatal rack is cured afterwards. */
  private boolean dropMoversSource(List<NodeSite> copies) {
    if (copies.size() == 1) {
      return false;
    }
    int best = copies.stream().mapToInt(NodeSite::misfit).min().orElse(0);
    return copies.removeIf(copy -> copy.node.equals(movedFrom) && copy.misfit() > best);
  }
}
