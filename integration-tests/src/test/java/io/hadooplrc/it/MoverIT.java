package io.hadooplrc.it;

import static io.hadooplrc.it.LrcCluster.CELL;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.mover.Mover;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.util.ReflectionUtils;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each rack has four DataNodes with disks. The archive nodes are spread unevenly: 2, 5 and 5. */
class MoverIT {
  private static final String LRC_6_4 = "LRC-6-4";
  private static final int LENGTH = 12 * 6 * CELL * LrcCluster.STRIPES_PER_GROUP;
  private static final String MEDIA = "DDDDAA" + "DDDDAAAAA" + "DDDDAAAAA";

  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofRacks(6, 9, 9)
          .with(DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY, "100m")
          .with(DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY, AvoidingPolicy.class.getName())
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

  /** An operator's own placement policy. */
  public static final class AvoidingPolicy extends BlockPlacementPolicyRackFaultTolerant {
    static volatile Set<Node> avoided = Set.of();

    @Override
    public DatanodeStorageInfo[] chooseTarget(
        String path,
        int count,
        Node writer,
        List<DatanodeStorageInfo> chosen,
        boolean returnChosen,
        Set<Node> excluded,
        long size,
        BlockStoragePolicy media,
        EnumSet<AddBlockFlag> flags) {
      Set<Node> all = new HashSet<>(avoided);
      all.addAll(excluded == null ? Set.of() : excluded);
      return super.chooseTarget(path, count, writer, chosen, returnChosen, all, size, media, flags);
    }
  }

  @Test
  void racksThatTheMoverMakesFatalAreReportedAndCuredOnTheSameMedium() throws Exception {
    StripedFile file = cluster.write(LRC_6_4, LENGTH);
    String path = file.path().toString();
    assertThat(media(file)).containsOnly(StorageType.DISK);
    assertThat(racks.unsafeGroups(file)).isZero();

    cluster.fs().setStoragePolicy(file.path(), "COLD");
    racks.deleteOldCopiesUntilDone(
        Background.start(
            () -> ToolRunner.run(racks.impatientConf(), moverCommand(), new String[] {"-p", path})),
        file);

    assertThat(racks.unsafeGroups(file)).isPositive();
    assertThat(cluster.fsck(path))
        .containsPattern(
            "Unsatisfactory placement block groups:\\s+" + racks.unsafeGroups(file) + " ");
    racks.awaitSafe(file);
    assertThat(media(file)).containsOnly(StorageType.ARCHIVE);
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void customPlacementPolicyStillChoosesTheNodes() throws Exception {
    DataNode avoided = diskNodeOfFirstRack();
    AvoidingPolicy.avoided = Set.of(cluster.descriptor(avoided));
    StripedFile file = cluster.write(LRC_6_4, LENGTH);
    file.lose(0);
    cluster.awaitRepair(file);
    racks.awaitSafe(file);
    AvoidingPolicy.avoided = Set.of();

    for (StoredBlock block : file.blocks()) {
      assertThat(block.holder()).isNotSameAs(avoided);
    }
    assertThat(media(file)).containsOnly(StorageType.DISK);
  }

  @Test
  void rebuiltBlockFindsTheOneFreeDiskAmongARacksArchiveNodes() throws Exception {
    cluster.kill(List.of(diskNodeOfFirstRack()));
    StripedFile file = cluster.write(LRC_6_4, 3 * LENGTH);
    file.lose(0);

    cluster.awaitRepair(file);

    assertThat(racks.unsafeGroups(file)).isZero();
  }

  private DataNode diskNodeOfFirstRack() {
    return racks.nodesIn("/rack0").stream()
        .filter(node -> cluster.descriptor(node).hasStorageType(StorageType.DISK))
        .findFirst()
        .orElseThrow();
  }

  private static List<StorageType> media(StripedFile file) throws IOException {
    return file.groups().stream().flatMap(group -> Stream.of(group.getStorageTypes())).toList();
  }

  private static Tool moverCommand() throws ClassNotFoundException {
    return (Tool) ReflectionUtils.newInstance(Class.forName(Mover.class.getName() + "$Cli"), null);
  }
}
