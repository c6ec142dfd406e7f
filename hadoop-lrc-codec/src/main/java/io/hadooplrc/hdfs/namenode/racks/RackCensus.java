package io.hadooplrc.hdfs.namenode.racks;

import io.hadooplrc.hdfs.namenode.LrcNameNode;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.net.InnerNode;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.NodeBase;
import org.apache.hadoop.util.Time;

/** How full the racks and their nodes are. The balancer asks about many nodes in a second. */
public final class RackCensus {
  /** It costs little to list this many nodes as a group's holders. */
  private static final int SMALL_RACK = 32;

  /** The balancer's least threshold. */
  private static final double EVEN_WITHIN = 0.01;

  private static final long KEPT_MILLIS = 1000;

  private final LrcNameNode nameNode;
  private Result latest = new Result();
  private long takenAt;
  private int nodesThen;

  public RackCensus(LrcNameNode nameNode) {
    this.nameNode = nameNode;
  }

  static final class Result {
    /** By rack, emptiest first. */
    final Map<String, List<DatanodeDescriptor>> nodes = new HashMap<>();

    /**
     * The racks to which the balancer may bring blocks from others. It pairs nodes within a rack
     * first, so a large one that is as full as any gets none.
     */
    final Set<String> importers = new HashSet<>();
  }

  synchronized Result latest() {
    NetworkTopology topology = nameNode.nodes().getNetworkTopology();
    int nodes = topology.getNumOfLeaves();
    if (nodes != nodesThen || nodes <= SMALL_RACK || Time.monotonicNow() - takenAt > KEPT_MILLIS) {
      latest = take(topology);
      takenAt = Time.monotonicNow();
      nodesThen = nodes;
    }
    return latest;
  }

  private static Result take(NetworkTopology topology) {
    Result result = new Result();
    Map<String, Map<StorageType, Double>> used = new HashMap<>();
    Map<StorageType, Double> fullest = new EnumMap<>(StorageType.class);
    for (InnerNode inner : Topology.racks(topology)) {
      String rack = NodeBase.getPath(inner);
      List<DatanodeDescriptor> nodes = Topology.nodesIn(topology, rack);
      nodes.removeIf(node -> !node.isInService());
      result.nodes.put(rack, emptiestFirst(nodes));
      if (nodes.size() <= SMALL_RACK) {
        result.importers.add(rack);
      }
      Map<StorageType, Double> shares = shareUsed(nodes);
      used.put(rack, shares);
      shares.forEach((type, share) -> fullest.merge(type, share, Math::max));
    }
    used.forEach(
        (rack, shares) -> {
          boolean isEven =
              shares.entrySet().stream()
                  .allMatch(
                      share ->
                          share.getValue() + EVEN_WITHIN
                              >= fullest.getOrDefault(share.getKey(), 0.0));
          if (!isEven) {
            result.importers.add(rack);
          }
        });
    return result;
  }

  private static Map<StorageType, Double> shareUsed(List<DatanodeDescriptor> nodes) {
    Map<StorageType, Double> used = new EnumMap<>(StorageType.class);
    Map<StorageType, Double> capacity = new EnumMap<>(StorageType.class);
    for (DatanodeDescriptor node : nodes) {
      for (StorageReport volume : node.getStorageReports()) {
        StorageType type = volume.getStorage().getStorageType();
        used.merge(type, (double) volume.getCapacity() - volume.getRemaining(), Double::sum);
        capacity.merge(type, (double) volume.getCapacity(), Double::sum);
      }
    }
    used.replaceAll((type, bytes) -> bytes / Math.max(1, capacity.getOrDefault(type, 1.0)));
    return used;
  }

  private static List<DatanodeDescriptor> emptiestFirst(List<DatanodeDescriptor> nodes) {
    // Heartbeats change the figures during a sort.
    Map<DatanodeDescriptor, Float> used = new HashMap<>();
    nodes.forEach(node -> used.put(node, node.getDfsUsedPercent()));
    nodes.sort(Comparator.comparing(node -> used.getOrDefault(node, 0f)));
    return nodes;
  }
}
