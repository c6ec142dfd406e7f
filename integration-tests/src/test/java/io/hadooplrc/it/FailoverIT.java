package io.hadooplrc.it;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.await;
import static io.hadooplrc.it.LrcCluster.stripes;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_NAMENODE_SAFEMODE_MIN_DATANODES_KEY;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.code.BlockSet;
import java.util.concurrent.Semaphore;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.server.datanode.DataNodeFaultInjector;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.NameNodeAdapter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FailoverIT {
  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofNodes(12)
          .with("dfs.client.failover.sleep.base.millis", 10)
          .customized(builder -> builder.nnTopology(MiniDFSNNTopology.simpleHATopology()));

  private static void failOver() throws Exception {
    int active = cluster.hdfs().getNameNode(0).isActiveState() ? 0 : 1;
    cluster.hdfs().transitionToStandby(active);
    cluster.hdfs().transitionToActive(1 - active);
    cluster.awaitBlockReports();
  }

  @Test
  void degradedWriteGoesOnThroughAFailover() throws Exception {
    StripedFile file = cluster.newFile("LRC-6-4", stripes(12));
    OpenFile open = file.begin(12 * CELL).drain();
    open.cutConnections(BlockSet.of(0));
    open.writeUpTo(24 * CELL).drain(BlockSet.range(1, 10));

    failOver();
    open.cutConnections(BlockSet.of(4));
    open.finish();

    assertThat(file.read()).isEqualTo(file.content());
    cluster.awaitRepair(file);
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void repairGoesOnThroughAFailover() throws Exception {
    StripedFile file = cluster.write("LRC-6-4", stripes(4));
    file.lose(1);
    Semaphore proceed = new Semaphore(0);
    DataNodeFaultInjector.set(
        new DataNodeFaultInjector() {
          @Override
          public void stripedBlockReconstruction() {
            proceed.acquireUninterruptibly();
            proceed.release();
          }
        });
    cluster.repairUntil("the repair to start", proceed::hasQueuedThreads);

    failOver();
    assertThat(file.read()).isEqualTo(file.content());
    cluster.runRepairPass();
    proceed.release();

    cluster.awaitRepair(file);
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void standbyInSafeModeDoesNotCountAGroupThatIsLostWhenItHearsOfTheClose() throws Exception {
    int active = cluster.hdfs().getNameNode(0).isActiveState() ? 0 : 1;
    Configuration conf = cluster.hdfs().getConfiguration(1 - active);
    conf.setInt(DFS_NAMENODE_SAFEMODE_MIN_DATANODES_KEY, 99);
    cluster.hdfs().restartNameNode(1 - active, false);
    conf.unset(DFS_NAMENODE_SAFEMODE_MIN_DATANODES_KEY);
    NameNode standby = cluster.hdfs().getNameNode(1 - active);
    await(
        "the standby to know every DataNode",
        () -> {
          cluster.awaitBlockReports();
          return standby.getNamesystem().getNumLiveDataNodes() == cluster.nodes().size();
        });
    cluster.write("LRC-6-4", stripes(1));
    StripedFile lost = cluster.newFile("LRC-6-4", 6 * CELL);
    OpenFile open = lost.begin(6 * CELL).drain();
    tailEdits(active);
    open.close();
    cluster.awaitRepair(lost);
    lost.lose(0, 1, 2, 3);
    cluster.awaitBlockReports();

    tailEdits(active);

    assertThat(NameNodeAdapter.getSafeModeSafeBlocks(standby)).isOne();
    NameNodeAdapter.leaveSafeMode(standby);
  }

  private static void tailEdits(int active) throws Exception {
    cluster.hdfs().getNameNodeRpc(active).rollEditLog();
    cluster.hdfs().getNamesystem(1 - active).getEditLogTailer().doTailEdits();
  }

  @Test
  void newActiveNameNodeKnowsThatAGroupIsLost() throws Exception {
    StripedFile file = cluster.write("LRC-6-4", stripes(1));
    file.lose(0, 1, 2, 3);

    failOver();

    await("the group to be missing", () -> cluster.fs().getMissingBlocksCount() == 1);
  }
}
