package io.hadooplrc.hdfs.namenode.racks;

import io.hadooplrc.hdfs.namenode.LrcNameNode;
import io.hadooplrc.hdfs.namenode.group.Group;
import io.hadooplrc.placement.Layout;
import io.hadooplrc.placement.Surplus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations.BlockWithLocations;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations.StripedBlockWithLocations;

/**
 * What the balancer is told of the groups on one DataNode. It knows no codec, but it never moves a
 * block to a node that holds the group. So the nodes of a rack in which the move would not stand
 * are listed as holders.
 *
 * <p>The balancer keeps one list for a group, whichever node it asked about last. So the list is
 * made for the group's most promising block, and given only to holders that it is right for.
 */
public final class BalancerOffer {
  /** Past this a reply leaves out the groups that need more, and the balancer asks again. */
  private static final int MOST_ADDED_FOR_EACH_HOLDER = 3;

  private final LrcNameNode nameNode;
  private final DatanodeDescriptor source;
  private final RackCensus.Result census;
  private int nodesLeftToAdd;

  public BalancerOffer(LrcNameNode nameNode, DatanodeDescriptor source) {
    this.nameNode = nameNode;
    this.source = source;
    census = nameNode.state(RackCensus.class, RackCensus::new).latest();
  }

  public BlocksWithLocations of(BlocksWithLocations hadoops) {
    List<BlockWithLocations> offered = new ArrayList<>();
    for (BlockWithLocations listed : hadoops.getBlocks()) {
      nodesLeftToAdd += MOST_ADDED_FOR_EACH_HOLDER * listed.getDatanodeUuids().length;
    }
    for (BlockWithLocations listed : hadoops.getBlocks()) {
      BlockInfo block = nameNode.storedGroup(listed.getBlock().getBlockId());
      if (block != null && Group.isLrc(block)) {
        nameNode
            .ask(block, Optional.of(listed), group -> of(group, (StripedBlockWithLocations) listed))
            .ifPresent(offered::add);
      } else {
        offered.add(listed);
      }
    }
    return new BlocksWithLocations(offered.toArray(new BlockWithLocations[0]));
  }

  /** Empty if the balancer should leave the source's block of this group alone. */
  private Optional<BlockWithLocations> of(Group group, StripedBlockWithLocations hadoops) {
    // A move beside another could undo it, or put two of the group's blocks on one node.
    if (group.isSettling()
        || nameNode.tasks.has(group.info)
        || nameNode.blocks.pendingCopies(group.info) > 0) {
      return Optional.empty();
    }
    if (group.replicas.stream().noneMatch(copy -> census.importers.contains(copy.rack()))) {
      return Optional.of(hadoops);
    }
    GroupLayout layout = GroupLayout.of(nameNode, group);
    Layout<NodeSite> now = layout.settled();
    int own = -1;
    for (int block : now.blocks()) {
      own = now.siteOf(block).node.equals(source) ? block : own;
    }
    if (own < 0) {
      return Optional.empty();
    }
    Set<String> needed = closedRacks(layout, now, own);
    if (!hasRoomFor(needed)) {
      return Optional.empty();
    }
    int best = mostPromising(layout, now);
    Set<String> listed = best == own ? needed : closedRacks(layout, now, best);
    if (!listed.containsAll(needed) || !hasRoomFor(listed)) {
      return Optional.empty();
    }
    return Optional.of(
        listed.isEmpty() ? hadoops : padded(hadoops, listed, now.siteOf(own).type, (byte) own));
  }

  private boolean hasRoomFor(Set<String> racks) {
    return racks.isEmpty() || nodesLeftToAdd > 0;
  }

  private Set<String> closedRacks(GroupLayout layout, Layout<NodeSite> now, int block) {
    Set<String> racks = new HashSet<>();
    for (String rack : now.racks()) {
      if (census.importers.contains(rack) && !Surplus.keepsMove(layout.judge, now, block, rack)) {
        racks.add(rack);
      }
    }
    return racks;
  }

  /**
   * The block with most to gain by a move. Gains are scaled by a draw that is fixed for each group
   * and rack, so that a balancer which is confined to some racks gets its share of the groups.
   */
  private int mostPromising(GroupLayout layout, Layout<NodeSite> now) {
    List<DatanodeDescriptor> holders = layout.group.holders();
    int best = now.blocks().iterator().next();
    double greatestGain = Double.NEGATIVE_INFINITY;
    for (String rack : now.racks()) {
      double draw =
          new SplittableRandom(layout.group.info.getBlockId() * 31 + rack.hashCode()).nextDouble();
      Map<StorageType, Double> emptiest = new EnumMap<>(StorageType.class);
      for (int block : now.blocks()) {
        NodeSite site = now.siteOf(block);
        double target = emptiest.computeIfAbsent(site.type, type -> leastUsed(rack, type, holders));
        double gain = draw * (site.node.getDfsUsedPercent() - target);
        if (gain > greatestGain
            && (site.rack().equals(rack) || census.importers.contains(rack))
            && Surplus.keepsMove(layout.judge, now, block, rack)) {
          greatestGain = gain;
          best = block;
        }
      }
    }
    return best;
  }

  /** In percent, and infinite if the rack has no node for the block. */
  private double leastUsed(String rack, StorageType type, List<DatanodeDescriptor> holders) {
    for (DatanodeDescriptor node : nodesIn(rack)) {
      if (!holders.contains(node) && node.hasStorageType(type)) {
        return node.getDfsUsedPercent();
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private List<DatanodeDescriptor> nodesIn(String rack) {
    return census.nodes.getOrDefault(rack, Collections.emptyList());
  }

  private BlockWithLocations padded(
      StripedBlockWithLocations real, Set<String> racks, StorageType type, byte block) {
    List<String> nodes = new ArrayList<>(Arrays.asList(real.getDatanodeUuids()));
    int holders = nodes.size();
    Set<String> listed = new HashSet<>(nodes);
    for (String rack : racks) {
      for (DatanodeDescriptor node : nodesIn(rack)) {
        if (node.hasStorageType(type) && listed.add(node.getDatanodeUuid())) {
          nodes.add(node.getDatanodeUuid());
        }
      }
    }
    nodesLeftToAdd -= nodes.size() - holders;
    byte[] indices = Arrays.copyOf(real.getIndices(), nodes.size());
    Arrays.fill(indices, holders, nodes.size(), block);
    return new StripedBlockWithLocations(
        new BlockWithLocations(
            real.getBlock(),
            nodes.toArray(new String[0]),
            extended(real.getStorageIDs(), nodes.size(), ""),
            extended(real.getStorageTypes(), nodes.size(), type)),
        indices,
        real.getDataBlockNum(),
        real.getCellSize());
  }

  private static <T> T[] extended(T[] values, int length, T filler) {
    T[] longer = Arrays.copyOf(values, length);
    Arrays.fill(longer, values.length, length, filler);
    return longer;
  }
}
