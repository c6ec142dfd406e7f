package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.ops.Tree.GROUP;
import static io.hadooplrc.it.ops.Tree.REPLICATION;
import static io.hadooplrc.it.ops.Tree.STRIPE;
import static io.hadooplrc.it.ops.Watchers.NOTHING;
import static io.hadooplrc.it.ops.Watchers.once;
import static io.hadooplrc.kit.Patience.await;
import static java.util.Collections.frequency;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.ops.Tree.Facts;
import io.hadooplrc.it.ops.WatchedNameNode.Watcher;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.DataNodeTestUtils;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;
import org.apache.hadoop.test.MetricsAsserts;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No original is given up for a copy that is worse than it. */
class ConvertProofIT {
  private static final String LRC = "LRC-6-4";

  @RegisterExtension
  static final LrcCluster CLUSTER =
      LrcCluster.ofNodes(10).with("dfs.block.access.token.enable", true);

  private final Random random = new Random(1);
  private Tree tree;

  @BeforeEach
  void plant() throws IOException {
    tree = new Tree(CLUSTER);
  }

  private Run convert(String policy, Watcher watcher) throws IOException {
    return WatchedNameNode.lrc(
        CLUSTER,
        watcher,
        "convert",
        "--to=" + tree.fullName(policy),
        "--idle=0",
        "--readers-stopped",
        "-Ddfs.heartbeat.interval=1ms",
        "" + tree.root);
  }

  /** Of the first group. The replicas of a block are numbered as the NameNode lists them. */
  private void strike(Path file, Damage damage, boolean checksumsMatch, String indices)
      throws IOException {
    var blocks = tree.fs.getClient().getLocatedBlocks(file.toUri().getPath(), 0);
    LocatedBlock[] copies =
        blocks.get(0) instanceof LocatedStripedBlock group
            ? StripedBlockUtil.parseStripedBlockGroup(
                group, CELL, blocks.getErasureCodingPolicy().getNumDataUnits(), 4)
            : null;
    for (String number : indices.split(" ")) {
      int index = Integer.parseInt(number);
      LocatedBlock copy = copies == null ? blocks.get(0) : copies[index];
      DataNode node =
          CLUSTER.hdfs().getDataNode(copy.getLocations()[copies == null ? index : 0].getIpcPort());
      var files = node.getFSDataset().getBlockLocalPathInfo(copy.getBlock());
      damage.strike(
          java.nio.file.Path.of(files.getBlockPath()),
          java.nio.file.Path.of(files.getMetaPath()),
          checksumsMatch,
          random);
    }
  }

  private static long syncs() {
    return CLUSTER.nodes().stream()
        .map(node -> MetricsAsserts.getMetrics(node.getMetrics().name()))
        .mapToLong(metrics -> MetricsAsserts.getLongCounter("FsyncCount", metrics))
        .sum();
  }

  @ParameterizedTest
  @CsvSource({"replication,LRC-6-4,15", "replication,RS-LRC-6-4,15", "RS-6-3,replication,21"})
  @Tag("hooks")
  void everyBlockOfACopyIsSyncedBeforeTheSwap(String from, String to, int blocks) throws Exception {
    tree.write("file", from, GROUP + 5);
    long before = syncs();
    List<Long> atTheSwap = new ArrayList<>();

    convert(to, once("rename2", (call, arguments) -> atTheSwap.add(syncs()))).exitsWith(0);

    assertThat(atTheSwap).singleElement().matches(syncs -> syncs - before >= blocks);
  }

  @ParameterizedTest
  @CsvSource({
    "LRC-6-4,ZEROED,false,0 1 2 3 4 5",
    "LRC-6-4,ZEROED,true,6 7 8 9",
    "LRC-6-4,ZEROED,true,0 1 2 3 4 5 6 7 8 9",
    "RS-LRC-6-4,FLIPPED,true,9",
    "RS-LRC-6-4,MISSING,false,3",
    "RS-LRC-6-4,STALE_STAMP,false,8",
    "replication,FLIPPED,true,2",
    "replication,ZEROED,true,0 1 2"
  })
  void aCopyThatIsSpoiledOnDiskIsNotSwappedIn(
      String to, Damage damage, boolean checksumsMatch, String indices) throws Exception {
    tree.write("file", "RS-6-3", 2 * GROUP);
    Map<String, Facts> expected = tree.facts();
    Watcher spoil =
        (call, arguments) -> {
          Path copy = tree.copies().get(0).getPath();
          await(
              "the first group's reports",
              () ->
                  tree.fs.getFileBlockLocations(copy, 0, 1)[0].getHosts().length
                      == (to.equals(REPLICATION) ? 3 : 10));
          strike(copy, damage, checksumsMatch, indices);
        };

    Run run = convert(to, once("complete", spoil)).exitsWith(1);

    assertThat(run.out()).contains("Its copy");
    assertThat(tree.facts()).isEqualTo(expected);
    tree.assertAllAre("RS-6-3");
  }

  @ParameterizedTest
  @CsvSource({"RS-6-3,2", "RS-6-3,8", "XOR-2-1,0", "replication,0", "replication,2"})
  void anOriginalWithASilentlyWrongBlockKeepsItsRedundancy(String from, String index)
      throws Exception {
    strike(tree.write("file", from, STRIPE), Damage.FLIPPED, true, index);

    Run run = convert(LRC, NOTHING).exitsWith(1);

    assertThat(run.out()).contains("It is not sound", "verify --all --repair");
    tree.assertAllAre(from);
  }

  @ParameterizedTest
  @CsvSource({
    "RS-6-3,MISSING,0 1,true",
    "RS-6-3,FLIPPED,3,true",
    "replication,FLIPPED,0,true",
    "RS-6-3,MISSING,0 1 7,false",
    "XOR-2-1,MISSING,0,false",
    "replication,MISSING,0 1,false"
  })
  void aDamagedOriginalIsConvertedOnlyIfTheRestCanBeChecked(
      String from, Damage damage, String indices, boolean isConverted) throws Exception {
    Path file = tree.write("file", from, STRIPE);
    int hash = tree.facts().get(file.toString()).hash();
    strike(file, damage, false, indices);

    Run run = convert(LRC, NOTHING).exitsWith(isConverted ? 0 : 1);

    tree.assertAllAre(isConverted ? LRC : from);
    if (isConverted) {
      assertThat(tree.facts().get(file.toString()).hash()).isEqualTo(hash);
    } else {
      assertThat(run.out()).contains("Too little of it can be read");
    }
  }

  /** The first thread to end would let the other read blocks that it has not proved. */
  @Test
  void aFileThatIsMovedAheadOfTheWalkIsNotCopiedByASecondThread() throws Exception {
    Path file = tree.write("early/file", REPLICATION, STRIPE);
    Path late = new Path(tree.root, "late");
    tree.fs.mkdirs(late);
    List<String> calls = new CopyOnWriteArrayList<>();
    Watcher mover =
        (call, arguments) -> {
          boolean isFirstBlock = call.equals("addBlock") && tree.fs.exists(file);
          calls.add(call);
          if (call.equals("setErasureCodingPolicy") && frequency(calls, call) == 2) {
            await("the first thread's copy", () -> calls.contains("addBlock"));
            calls.clear();
            tree.fs.rename(file, late);
          } else if (isFirstBlock) {
            await("the second thread", () -> calls.contains("rename2") || calls.contains("delete"));
          }
        };

    String to = "--to=" + tree.fullName(LRC);
    WatchedNameNode.lrc(CLUSTER, mover, "convert", to, "--idle=0", "" + file.getParent(), "" + late)
        .exitsWith(0);

    tree.assertAllAre(REPLICATION);
  }

  /** Such a NameNode closes a file at once, and lists where its last blocks should be. */
  @Test
  void aCopyWhoseBlocksAreOnlyExpectedIsNotSwappedIn() throws Exception {
    tree.write("file", REPLICATION, STRIPE);
    FieldUtils.writeField(CLUSTER.namesystem(), "numCommittedAllowed", 1, true);
    CLUSTER.nodes().forEach(DataNodeTestUtils::pauseIBR);
    try {
      assertThat(convert(LRC, NOTHING).exitsWith(1).out()).contains("Its copy lacks");
    } finally {
      CLUSTER.nodes().forEach(DataNodeTestUtils::resumeIBR);
      FieldUtils.writeField(CLUSTER.namesystem(), "numCommittedAllowed", 0, true);
    }
    tree.assertAllAre(REPLICATION);
  }
}
