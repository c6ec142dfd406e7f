package io.hadooplrc.it.racks;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.LRC_10_5;
import static io.hadooplrc.it.LrcCluster.stripes;
import static io.hadooplrc.kit.EmbeddedCluster.onEach;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_NAMENODE_RPC_ADDRESS_KEY;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.EmbeddedRouter;
import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.ObservedPolicy;
import io.hadooplrc.it.StoredBlock;
import io.hadooplrc.it.StripedFile;
import io.hadooplrc.it.Traffic;
import io.hadooplrc.kit.Background;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.server.balancer.Balancer;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.DataNodeTestUtils;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.impl.FsVolumeImpl;
import org.apache.hadoop.hdfs.server.mover.Mover;
import org.apache.hadoop.util.ReflectionUtils;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Hadoop's two tools that move blocks, on three racks of 9, 6 and 6 disks and 2, 5 and 5 archives.
 */
@Tag("hooks")
class BalancerAndMoverIT {
  private static final String LRC_6_4 = "LRC-6-4";
  private static final int LENGTH = 12 * 6 * CELL * LrcCluster.STRIPES_PER_GROUP;
  private static final String MEDIA = "DDDDDDDDDAA" + "DDDDDDAAAAA" + "DDDDDDAAAAA";

  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofRacks(11, 11, 11)
          .with(DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY, "100m")
          .with(DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY, ObservedPolicy.class.getName())
          .customized(
              builder ->
                  builder.storageTypes(
                      MEDIA
                          .chars()
                          .mapToObj(
                              c ->
                                  new StorageType[] {
                                    c == 'D' ? StorageType.DISK : StorageType.ARCHIVE
                                  })
                          .toArray(StorageType[][]::new)));

  private final Racks racks = new Racks(cluster);

  @AfterEach
  void restorePolicy() {
    ObservedPolicy.allowAll();
  }

  @AfterEach
  void restoreCapacity() throws IOException {
    setCapacity(cluster.nodes(), 1L << 32);
  }

  @ParameterizedTest
  @ValueSource(strings = {LRC_10_5, "RS-6-3"})
  void balancerFillsNewNodesWithMovesThatStandAndEnds(String policy) throws Exception {
    cluster.kill(diskNodes("/rack0").subList(0, 3));
    StripedFile file = cluster.write(policy, stripes(20 * LrcCluster.STRIPES_PER_GROUP));
    cluster.reviveAll();
    cluster.awaitBlockReports();
    List<DataNode> before = holders(file);
    setCapacity(cluster.nodes(), 1 << 20);
    Traffic traffic = new Traffic(cluster);

    int exitCode = run(Balancer.class, racks.impatientConf(), file);

    List<DataNode> after = holders(file);
    long kept = IntStream.range(0, after.size()).filter(i -> after.get(i) != before.get(i)).count();
    long copied = traffic.total("blocksWritten");
    System.out.printf("%s: the balancer copied %d blocks, and %d stayed%n", policy, copied, kept);
    assertThat(exitCode)
        .isIn(ExitStatus.SUCCESS.getExitCode(), ExitStatus.NO_MOVE_PROGRESS.getExitCode());
    assertThat(kept).isGreaterThanOrEqualTo(9);
    assertThat(copied).isBetween(kept, kept * 3 / 2);
    assertThat(policy.startsWith("RS") ? 0 : racks.unsafeGroups(file)).isZero();
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void racksThatTheMoverMakesFatalAreReportedAndCuredOnTheSameMedium() throws Exception {
    StripedFile file = cluster.write(LRC_6_4, LENGTH);
    String path = file.path().toString();
    assertThat(media(file)).containsOnly(StorageType.DISK);
    assertThat(racks.unsafeGroups(file)).isZero();

    cluster.fs().setStoragePolicy(file.path(), "COLD");
    assertThat(run(Mover.class, racks.impatientConf(), file, "-p", path)).isZero();

    assertThat(racks.unsafeGroups(file)).isPositive();
    assertThat(cluster.fsck(path))
        .containsPattern(
            "Unsatisfactory placement block groups:\\s+" + racks.unsafeGroups(file) + " ");
    racks.awaitSafe(file);
    assertThat(media(file)).containsOnly(StorageType.ARCHIVE);
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void moverBehindARouterMovesTheLocalParitiesToo() throws Exception {
    StripedFile file = cluster.write("RS-LRC-6-4", stripes(2));
    cluster.fs().setStoragePolicy(file.path(), "COLD");

    try (EmbeddedRouter router = new EmbeddedRouter(cluster.nameNode())) {
      Configuration conf = racks.impatientConf();
      conf.unset(DFS_NAMENODE_RPC_ADDRESS_KEY);
      FileSystem.setDefaultUri(conf, router.uri());
      assertThat(DFSUtil.getInternalNsRpcUris(conf))
          .map(URI::getPort)
          .containsExactly(router.uri().getPort());

      assertThat(run(Mover.class, conf, file, "-p", file.path().toString())).isZero();
    }

    assertThat(media(file)).hasSize(10).containsOnly(StorageType.ARCHIVE);
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void customPlacementPolicyStillChoosesTheNodes() throws Exception {
    DataNode avoided = diskNodes("/rack0").get(0);
    ObservedPolicy.avoid(List.of(cluster.descriptor(avoided)));
    StripedFile file = cluster.write(LRC_6_4, LENGTH);
    file.lose(0);
    cluster.awaitRepair(file);
    racks.awaitSafe(file);

    for (StoredBlock block : file.blocks()) {
      assertThat(block.holder()).isNotSameAs(avoided);
    }
    assertThat(media(file)).containsOnly(StorageType.DISK);
  }

  private List<DataNode> diskNodes(String rack) {
    return racks.nodesIn(rack).stream()
        .filter(node -> cluster.descriptor(node).hasStorageType(StorageType.DISK))
        .toList();
  }

  private static List<DataNode> holders(StripedFile file) throws IOException {
    List<DataNode> holders = new ArrayList<>();
    for (StoredBlock block : file.blocks()) {
      holders.add(block.holder());
    }
    return holders;
  }

  private static List<StorageType> media(StripedFile file) throws IOException {
    return file.groups().stream().flatMap(group -> Stream.of(group.getStorageTypes())).toList();
  }

  private int run(Class<?> tool, Configuration conf, StripedFile file, String... arguments)
      throws Exception {
    Tool command = (Tool) ReflectionUtils.newInstance(Class.forName(tool.getName() + "$Cli"), null);
    return racks.deleteOldCopiesUntilDone(
        Background.start(() -> ToolRunner.run(conf, command, arguments)), file);
  }

  private static void setCapacity(List<DataNode> nodes, long bytes) throws IOException {
    for (DataNode node : nodes) {
      try (FsDatasetSpi.FsVolumeReferences volumes = node.getFSDataset().getFsVolumeReferences()) {
        ((FsVolumeImpl) volumes.get(0)).setCapacityForTesting(bytes);
      }
    }
    onEach(nodes, DataNodeTestUtils::triggerHeartbeat);
  }
}
