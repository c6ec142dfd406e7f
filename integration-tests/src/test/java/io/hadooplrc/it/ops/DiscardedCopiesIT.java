package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.ops.Sabotage.falsify;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.StoredBlock;
import io.hadooplrc.it.StripedFile;
import io.hadooplrc.kit.Background;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.Status;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.DataNodeTestUtils;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;
import org.apache.hadoop.hdfs.server.namenode.ha.ObserverReadProxyProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of a copy after {@code verify --repair} has reported it as corrupt. */
@Tag("hooks")
class DiscardedCopiesIT {
  @RegisterExtension
  static final LrcCluster CLUSTER =
      LrcCluster.ofNodes(12)
          .with("dfs.namenode.state.context.enabled", true)
          .with("dfs.client.failover.sleep.base.millis", 10)
          .customized(builder -> builder.nnTopology(MiniDFSNNTopology.simpleHATopology()));

  private final RepairRuns repairs = new RepairRuns(CLUSTER);

  private static Callable<Run> repair(String... flags) {
    return repairThrough(ConfiguredFailoverProxyProvider.class, flags);
  }

  private static Callable<Run> repairThrough(Class<?> provider, String... flags) {
    List<String> all = new ArrayList<>(List.of("verify", "--repair", "--include-rs", "--json"));
    all.addAll(List.of(flags));
    return through(provider, all);
  }

  private static Callable<Run> through(Class<?> provider, List<String> command) {
    List<String> all = new ArrayList<>(List.of("-fs", "hdfs://pair", Run.QUICK_SECOND_LOOK));
    all.add("-Ddfs.nameservices=pair");
    all.add("-Ddfs.ha.namenodes.pair=n0,n1");
    all.add("-Ddfs.client.failover.sleep.base.millis=10");
    all.add("-Ddfs.client.failover.proxy.provider.pair=" + provider.getName());
    for (int i = 0; i < 2; i++) {
      String address = CLUSTER.hdfs().getNameNode(i).getHostAndPort();
      all.add("-Ddfs.namenode.rpc-address.pair.n" + i + "=" + address);
    }
    all.addAll(command);
    all.add("/files");
    return () -> Run.lrc(all);
  }

  private static StripedFile withWrongBlock0() throws IOException {
    StripedFile file = CLUSTER.write("RS-6-3", 6 * CELL);
    falsify(file.block(0));
    return file;
  }

  private static int active() {
    return CLUSTER.hdfs().getNameNode(0).isActiveState() ? 0 : 1;
  }

  /** By the NameNode's map, which has marked copies too. */
  private static boolean holds(DatanodeDescriptor node, StripedFile file) throws IOException {
    return Stream.of(CLUSTER.blockManager().getStorages(file.firstGroupInfo()))
        .anyMatch(storage -> storage.getDatanodeDescriptor() == node);
  }

  /** As the balancer does. */
  private static java.nio.file.Path copyToASpareNode(StoredBlock block, DataNode holder)
      throws IOException {
    List<StoredBlock> group = block.file().blocks();
    DataNode spare = null;
    for (DataNode node : CLUSTER.nodes()) {
      boolean holdsNone = true;
      for (StoredBlock other : group) {
        holdsNone &= !node.getFSDataset().contains(other.id());
      }
      spare = holdsNone ? node : spare;
    }
    DatanodeInfo from = CLUSTER.descriptor(holder);
    DatanodeDescriptor to = CLUSTER.descriptor(spare);
    assertThat(
            DFSTestUtil.replaceBlock(
                block.id(), from, from, to, StorageType.DEFAULT, Status.SUCCESS))
        .isTrue();
    // A wait for the NameNode to list the copy could miss it: a running verify has it struck off.
    DataNodeTestUtils.triggerBlockReport(spare);
    return Paths.get(spare.getFSDataset().getBlockLocalPathInfo(block.id()).getBlockPath());
  }

  @Test
  void aBlockIsNotHealedWhileItsBadCopyLiesOnANodeThatIsDown() throws Exception {
    StripedFile file = CLUSTER.write("RS-3-2", 3 * CELL);
    falsify(file.block(0));
    List<DataNode> holder = file.holders(0);
    var run = repairs.start(repair("--wait=10"));
    CLUSTER.kill(holder);
    CLUSTER.awaitRepair(file);

    JsonNode fault = repairs.finish(run).exitsWith(1).json().get("faults").get(0);

    assertThat(fault.get("repair").asText()).isEqualTo("discarded");
    assertThat(fault.get("repairDetail").asText())
        .contains("delete " + fault.get("block").asText());
  }

  @Test
  void itIsOnceThatNodeHasReturnedAndDeletedIt() throws Exception {
    StripedFile file = withWrongBlock0();
    var onDisk = file.block(0).onDisk();
    List<DataNode> holder = file.holders(0);
    var run = repairs.start(repair());
    CLUSTER.kill(holder);
    CLUSTER.awaitRepair(file);
    CLUSTER.reviveAll();

    repairs.finish(run).exitsWith(0);

    assertGoneAndSound(onDisk, file);
  }

  @Test
  void aMarkThatAFailoverLosesIsSetAgain() throws Exception {
    StripedFile file = withWrongBlock0();
    var onDisk = file.block(0).onDisk();
    var run = repairs.start(repair());
    int old = active();
    CLUSTER.hdfs().transitionToStandby(old);
    CLUSTER.hdfs().transitionToActive(1 - old);
    CLUSTER.awaitBlockReports();

    JsonNode report = repairs.finish(run).exitsWith(0).json();

    assertThat(report.findValuesAsText("repair")).containsExactly("healed");
    assertGoneAndSound(onDisk, file);
  }

  private static void assertGoneAndSound(java.nio.file.Path bad, StripedFile file)
      throws IOException {
    // No pass is run here: the DataNode must already have had its order.
    byte[] right = file.block(0).expectedBytes();
    LrcCluster.await(
        "the bad copy's file to go",
        () -> !Files.exists(bad) || Arrays.equals(Files.readAllBytes(bad), right));
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void anObserverThatHasNotHeardOfTheBlocksLosesNoData() throws Exception {
    StripedFile file = CLUSTER.write("LRC-6-4", 6 * CELL);
    int other = 1 - active();
    CLUSTER.tailEdits();
    CLUSTER.hdfs().transitionToObserver(other);
    FSNamesystem observer = CLUSTER.hdfs().getNamesystem(other);
    BlockManager blocks = observer.getBlockManager();
    BlockInfo group = blocks.getStoredBlock(file.groups().get(0).getBlock().getLocalBlock());
    try {
      LrcCluster.await("every report", () -> group.numNodes() == 10);
      observer.writeLock();
      for (int index = 0; index < 5; index++) {
        blocks.removeStoredBlock(group, group.getDatanode(index));
      }
      observer.writeUnlock();

      for (String command : List.of("status", "verify")) {
        var run = Background.start(through(ObserverReadProxyProvider.class, List.of(command)));
        LrcCluster.await(
            "the end of " + command,
            () -> {
              CLUSTER.tailEdits();
              return run.isDone();
            });
        run.get().exitsWith(0);
      }
    } finally {
      CLUSTER.hdfs().transitionToStandby(other);
    }
  }

  @Test
  void anObserverThatNeverSeesTheMarkIsNotAsked() throws Exception {
    StripedFile file = withWrongBlock0();
    var onDisk = file.block(0).onDisk();
    int other = 1 - active();
    CLUSTER.hdfs().transitionToObserver(other);
    Callable<Boolean> catchUp =
        () -> {
          CLUSTER.hdfs().getNameNodeRpc(1 - other).rollEditLog();
          CLUSTER.hdfs().getNamesystem(other).getEditLogTailer().doTailEdits();
          return true;
        };
    try {
      var run = Background.start(repairThrough(ObserverReadProxyProvider.class));
      LrcCluster.await("a mark", () -> catchUp.call() && repairs.corruptGroups() > 0);
      long marked = System.nanoTime();
      // The rebuild is held back for the time of several polls.
      LrcCluster.await(
          "two seconds", () -> catchUp.call() && System.nanoTime() - marked > 2_000_000_000L);
      CLUSTER.repairUntil("the end of verify", () -> catchUp.call() && run.isDone());

      assertThat(run.get().exitsWith(0).json().findValuesAsText("repair"))
          .containsExactly("healed");
      assertGoneAndSound(onDisk, file);
    } finally {
      CLUSTER.hdfs().transitionToStandby(other);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMarkedCopyThatIsMovedIsDiscardedAgain(boolean afterTheRebuild) throws Exception {
    StripedFile file = withWrongBlock0();
    DataNode holder = file.block(0).holder();
    var onDisk = file.block(0).onDisk();
    var run = repairs.start(repair());
    if (afterTheRebuild) {
      CLUSTER.runRepairPass();
      LrcCluster.await("the rebuild", file::isAtFullStrength);
    }
    var moved = copyToASpareNode(file.block(0), holder);
    // Until then Hadoop may rebuild onto it, fail, and under RS wait five minutes to try again.
    LrcCluster.await(
        "the old holder to delete its copy",
        () -> {
          BlockManagerTestUtil.computeInvalidationWork(CLUSTER.blockManager());
          DataNodeTestUtils.triggerHeartbeat(holder);
          return !Files.exists(onDisk);
        });

    JsonNode report = repairs.finish(run).exitsWith(0).json();

    // The NameNode may drop either copy as surplus, so the number of faults varies.
    assertThat(report.findValuesAsText("repair")).containsOnly("healed");
    CLUSTER.awaitRepair(file);
    assertGoneAndSound(onDisk, file);
    assertGoneAndSound(moved, file);
  }

  @Test
  void aSurplusCopyIsNoRebuild() throws Exception {
    StripedFile file = CLUSTER.write("RS-6-3", 6 * CELL);
    copyToASpareNode(file.block(0), file.block(0).holder());
    falsify(file.block(0));

    JsonNode report = repair("--wait=1").call().exitsWith(1).json();

    assertThat(report.findValuesAsText("repair")).containsExactly("discarded");
  }

  @Test
  void aCopyOnADecommissionedNodeIsNoRebuild() throws Exception {
    StripedFile file = CLUSTER.write("RS-6-3", 6 * CELL);
    List<DataNode> leaving = file.holders(0);
    CLUSTER.admin().decommission(leaving.get(0));
    CLUSTER.admin().awaitRelease(leaving);
    falsify(file.block(0));

    JsonNode report = repair("--wait=1").call().exitsWith(1).json();

    assertThat(report.findValuesAsText("repair")).containsExactly("discarded");
  }

  @Test
  void aCopyThatTheNameNodeDeletesAtOnceHasBeenSaved() throws Exception {
    StripedFile file = withWrongBlock0();
    byte[] wrong = file.block(0).bytesOnDisk();
    DatanodeDescriptor bad = CLUSTER.descriptor(file.block(0).holder());
    // Two marked copies of one block, so that one more makes ten in a group of nine.
    List<DataNode> marked = file.holders(7, 8);
    for (DataNode node : marked) {
      var holder = new DatanodeInfo[] {CLUSTER.descriptor(node)};
      var id = file.block(7 + marked.indexOf(node)).id();
      CLUSTER.fs().getClient().reportBadBlocks(new LocatedBlock[] {new LocatedBlock(id, holder)});
    }
    copyToASpareNode(file.block(8), marked.get(1));

    Run run = repair("--wait=0").call().exitsWith(1);

    assertThat(holds(bad, file)).isFalse();
    Path saved = new Path(run.json().get("faults").findValuesAsText("saved").get(0));
    assertThat(DFSTestUtil.readFileAsBytes(CLUSTER.fs(), saved)).isEqualTo(wrong);
  }
}
