package io.hadooplrc.benchmarks.placement;

import io.hadooplrc.benchmarks.Hardware;
import io.hadooplrc.benchmarks.Samples;
import io.hadooplrc.benchmarks.Script;
import io.hadooplrc.benchmarks.Table;
import io.hadooplrc.hdfs.namenode.LrcNameNode;
import io.hadooplrc.hdfs.namenode.group.Group;
import io.hadooplrc.kit.Background;
import io.hadooplrc.kit.Patience;
import io.hadooplrc.kit.Policies;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAccumulator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocolPB.PBHelper;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/benchmark-namenode}. */
@Command(
    name = "bin/benchmark-namenode",
    sortOptions = false,
    description =
        "Times a NameNode's scheduling of a dead node's repair and its answers to the balancer, and"
            + " weighs its heap, at two sizes and beside Reed-Solomon.")
public final class NameNodeBenchmarkCommand extends Script {
  private static final int CALLS = 500;
  private static final int WARM_UP_ROUNDS = 2;

  /** On large racks Hadoop searches tens of milliseconds for each target. */
  private static final int MOST_REED_SOLOMON_REPAIRS = 20;

  @Option(names = "--nodes", paramLabel = "N", description = "default: 2000")
  int nodes = 2000;

  @Option(names = "--racks", paramLabel = "N", description = "default: 4")
  int racks = 4;

  @Option(
      names = "--groups",
      paramLabel = "N",
      description = "and then ten times as many (default: 50000)")
  int groups = 50_000;

  @Option(names = "--rounds", paramLabel = "N", description = "default: 3")
  int rounds = 3;

  private final Map<String, Map<String, Samples>> rows = new LinkedHashMap<>();

  /** An operator's own policy, which changes nothing. */
  public static final class Subclass extends BlockPlacementPolicyRackFaultTolerant {}

  @Override
  protected void run() throws Exception {
    checkRange("--nodes", nodes, 20, 10_000);
    checkRange("--racks", racks, 1, Math.min(250, nodes));
    checkRange("--groups", groups, nodes, 100_000);
    checkRange("--rounds", rounds, 1, 100);
    PlayedNodes played = new PlayedNodes(nodes, racks);
    System.out.printf("%s, %d played DataNodes on %d racks.%n", Hardware.describe(), nodes, racks);
    List<String> columns = new ArrayList<>();
    for (String name : List.of("RS-10-5", "LRC-10-5")) {
      ErasureCodingPolicy policy = Policies.enable(played.server, name, Policies.DEFAULT_CELL);
      int written = 0;
      long earlierHeap = 0;
      for (int size : List.of(groups, 10 * groups)) {
        String column = name + ", " + size + " groups";
        System.err.println(column + "...");
        columns.add(column);
        played.write(policy, size - written, Policies.width(policy));
        for (int round = size == groups ? -WARM_UP_ROUNDS : 0; round < rounds; round++) {
          measure(played, round < 0 ? "" : column, round + WARM_UP_ROUNDS, name.startsWith("LRC"));
        }
        long heap = heap();
        if (written > 0) {
          record(
              "Heap for each further group, bytes",
              column,
              (double) (heap - earlierHeap) / (size - written));
        }
        earlierHeap = heap;
        written = size;
      }
      played.server.delete("/files", true);
      Patience.awaitingLong("the groups to go").until(() -> played.manager.getTotalBlocks() == 0);
      played.cluster.locked(played.manager::clearQueues);
    }
    Table table = new Table("Median and range", columns.stream());
    rows.forEach(
        (row, cells) ->
            table.add(
                row,
                columns.stream()
                    .map(
                        each ->
                            cells.containsKey(each)
                                ? Objects.requireNonNull(cells.get(each)).range(0, "")
                                : "")));
    System.out.printf("%n%s", table);
  }

  private void measure(PlayedNodes played, String column, int round, boolean isLrc)
      throws Exception {
    played.heartbeats(0.1);
    record("getBlocks with one rack fuller, us", column, microsForGetBlocks(played));
    played.heartbeats(0);
    record("getBlocks with even racks, us", column, microsForGetBlocks(played));
    DatanodeDescriptor victim = played.descriptor(played.nodes.get(round % nodes));
    int most = isLrc ? Integer.MAX_VALUE : MOST_REED_SOLOMON_REPAIRS;
    placeBy(played, Subclass.class);
    record(
        "Scheduling a repair with a subclass, us", column, repair(played, victim, most).micros());
    placeBy(played, BlockPlacementPolicyRackFaultTolerant.class);
    Pass pass = repair(played, victim, most);
    record("Scheduling a repair, us", column, pass.micros());
    if (isLrc) {
      record("Longest wait for the lock meanwhile, ms", column, pass.longestWaitMillis());
    }
  }

  private void record(String row, String column, double value) {
    rows.computeIfAbsent(row, first -> new HashMap<>())
        .computeIfAbsent(column, first -> new Samples())
        .add(value);
  }

  private static void placeBy(PlayedNodes played, Class<?> policy) {
    Configuration conf = new Configuration(played.cluster.conf());
    conf.set(DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY, policy.getName());
    played.manager.refreshBlockPlacementPolicy(conf);
  }

  /** As the balancer asks by default, and with the encoding of the reply. */
  private double microsForGetBlocks(PlayedNodes played) throws IOException {
    // The plugin looks at the racks once a second.
    Patience.pause(Duration.ofMillis(1100));
    long start = System.nanoTime();
    for (int call = 0; call < CALLS; call++) {
      DatanodeID node = played.nodes.get(call % nodes);
      PBHelper.convert(played.cluster.namesystem().getBlocks(node, 2L << 30, 10 << 20, 0, null))
          .toByteArray();
    }
    return (System.nanoTime() - start) / 1e3 / CALLS;
  }

  private record Pass(double micros, double longestWaitMillis) {}

  /** The node loses its blocks, a pass schedules their repair, and the node reports them again. */
  private static Pass repair(PlayedNodes played, DatanodeDescriptor victim, int most)
      throws Exception {
    Map<BlockInfo, Integer> lost = new HashMap<>();
    DatanodeStorageInfo disk = victim.getStorageInfos()[0];
    Iterator<BlockInfo> held = BlockManagerTestUtil.getBlockIterator(disk);
    while (held.hasNext() && lost.size() < most) {
      BlockInfoStriped group = (BlockInfoStriped) held.next();
      lost.put(group, (int) group.getStorageBlockIndex(disk));
    }
    played.cluster.locked(
        () -> lost.keySet().forEach(group -> played.manager.removeStoredBlock(group, victim)));
    System.gc();
    LongAccumulator longestWait = new LongAccumulator(Math::max, 0);
    Background probe =
        new Background(
            () -> {
              long asked = System.nanoTime();
              played.cluster.locked(() -> longestWait.accumulate(System.nanoTime() - asked));
              Patience.pause(Duration.ofMillis(1));
            });
    long start = System.nanoTime();
    BlockManagerTestUtil.checkRedundancy(played.manager);
    double micros = (System.nanoTime() - start) / 1e3 / played.cluster.pendingTasks();
    probe.finish();

    lost.forEach((group, index) -> played.report(group, index, victim, ""));
    LrcNameNode nameNode = LrcNameNode.of(played.manager);
    played.cluster.locked(
        () -> {
          lost.keySet().stream()
              .filter(Group::isLrc)
              .map(nameNode::group)
              .forEach(nameNode.tasks::withdrawIfOutdated);
          played.manager.clearQueues();
        });
    return new Pass(micros, longestWait.get() / 1e6);
  }

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
