package io.hadooplrc.it;

import static io.hadooplrc.it.LrcCluster.await;
import static io.hadooplrc.it.LrcCluster.stripes;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_NAMENODE_SAFEMODE_THRESHOLD_PCT_KEY;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.tools.DFSAdmin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("hooks")
class RestartIT {
  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofNodes(11).with(DFS_NAMENODE_SAFEMODE_THRESHOLD_PCT_KEY, 1);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void degradedFileIsReadAndRepairedAfterARestartFromEditsOrAnImage(boolean fromImage)
      throws Exception {
    StripedFile file = cluster.write("LRC-6-4", stripes(7) + 3);
    file.lose(0, 1, 6);
    if (fromImage) {
      cluster.run(new DFSAdmin(), "-safemode", "enter");
      assertThat(cluster.run(new DFSAdmin(), "-saveNamespace")).contains("successful");
    }

    cluster.restartNameNode();

    await("safe mode to end", () -> !cluster.namesystem().isInSafeMode());
    assertThat(file.read()).isEqualTo(file.content());
    cluster.awaitRepair(file);
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void safeModeCountsAGroupOnlyWhileItDecodes() throws Exception {
    StripedFile lost = cluster.write("LRC-6-4", stripes(1));
    StripedFile kept = cluster.write("LRC-6-4", stripes(1));
    StripedFile later = cluster.write("LRC-6-4", stripes(1));
    List<DataNode> victims = later.holders(0, 1, 2, 3);
    lost.lose(0, 1, 2, 3);
    cluster.restartNameNode();
    assertThat(cluster.namesystem().isInSafeMode()).isTrue();
    assertThat(safeBlocks()).isEqualTo(2);

    kept.lose(0, 1, 4, 5);
    assertThat(safeBlocks()).isEqualTo(2);
    kept.lose(2);
    assertThat(safeBlocks()).isEqualTo(1);
    cluster.crash(victims);
    // In safe mode the NameNode does not look for dead nodes by itself.
    for (DataNode victim : victims) {
      cluster.blockManager().getDatanodeManager().removeDatanode(victim.getDatanodeId());
    }
    assertThat(safeBlocks()).isZero();
    cluster.revive(victims.get(0));
    assertThat(safeBlocks()).isEqualTo(1);

    cluster.run(new DFSAdmin(), "-safemode", "leave");
  }

  private static long safeBlocks() throws Exception {
    return (long)
        FieldUtils.readField(
            FieldUtils.readField(cluster.blockManager(), "bmSafeMode", true), "blockSafe", true);
  }
}
