package io.hadooplrc.it;

import static io.hadooplrc.it.LrcCluster.LRC_10_5;
import static io.hadooplrc.it.LrcCluster.await;
import static io.hadooplrc.it.LrcCluster.onEach;
import static io.hadooplrc.it.LrcCluster.stripes;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.code.BlockSet;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.hdfs.server.balancer.Balancer;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.DataNodeTestUtils;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.impl.FsVolumeImpl;
import org.apache.hadoop.util.ReflectionUtils;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** On four racks some of the balancer's moves are safe and some are not. */
class BalancerIT {
  private static final long ROOMY = 1 << 27;

  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofRacks(5, 5, 5, 5).with(DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY, "100m");

  private final Racks racks = new Racks(cluster);

  @Test
  void everyRackCanStillBeLostAfterABalancerRun() throws Exception {
    StripedFile file = cluster.write(LRC_10_5, stripes(30 * LrcCluster.STRIPES_PER_GROUP));
    List<Map<String, BlockSet>> before = racks.layouts(file);
    assertThat(racks.unsafeGroups(file)).isZero();
    List<DataNode> full = racks.nodesIn("/rack0");

    setCapacity(cluster.nodes(), ROOMY);
    setCapacity(full, 1 << 20);
    CompletableFuture<Integer> balancer =
        Background.start(
            () -> ToolRunner.run(racks.impatientConf(), balancerCommand(), new String[0]));
    await("blocks to leave the full rack", () -> !racks.layouts(file).equals(before));
    setCapacity(full, ROOMY);
    racks.deleteOldCopiesUntilDone(balancer, file);

    assertThat(racks.unsafeGroups(file)).isZero();
    assertThat(racks.layouts(file)).isNotEqualTo(before);
    racks.assertReadableWithEachRackStopped(file);
  }

  private static Tool balancerCommand() throws ClassNotFoundException {
    return (Tool)
        ReflectionUtils.newInstance(Class.forName(Balancer.class.getName() + "$Cli"), null);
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
