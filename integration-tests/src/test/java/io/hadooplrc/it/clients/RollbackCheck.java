package io.hadooplrc.it.clients;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.await;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.Release;
import io.hadooplrc.it.StripedFile;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.tools.DFSAdmin;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A NameNode that holds RS-LRC files, started without the jar or with that of the first release.
 * {@code .ci/matrix} runs this.
 */
class RollbackCheck {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void servesNoWrongByteAndLosesNothing(boolean hasFirstRelease) throws Exception {
    LrcCluster cluster = LrcCluster.ofNodes(10).with(DFS_HEARTBEAT_INTERVAL_KEY, 1).start();
    try {
      StripedFile file = cluster.write("RS-LRC-6-4", 13 * CELL);
      Path uri = cluster.fs().makeQualified(file.path());
      Configuration settings = new Configuration(cluster.hdfs().getConfiguration(0));
      if (!hasFirstRelease) {
        settings.unset(DFS_NAMENODE_PLUGINS_KEY);
      }

      cluster.hdfs().shutdownNameNode(0);
      try (OtherJvm old = start(hasFirstRelease)) {
        assertThat(old.ask("namenode", old.hand(settings)))
            .contains("Codec name rs-lrc is not supported");
      }

      cluster.restartNameNode();
      cluster.run(new DFSAdmin(), "-safemode", "enter");
      assertThat(cluster.run(new DFSAdmin(), "-saveNamespace")).contains("successful");
      cluster.hdfs().shutdownNameNode(0);
      try (OtherJvm old = start(hasFirstRelease)) {
        assertThat(old.ask("namenode", old.hand(settings))).isEqualTo("active");
        await("the blocks", () -> catchThrowable(file::assertEveryBlockIsRightOnDisk) == null);
        assertThat(cluster.fs().getErasureCodingPolicy(uri).getCodecName()).isEqualTo("rs-lrc");
        assertThat(old.ask("read", uri)).startsWith("failed: java.lang.NullPointerException");
        assertThat(file.read()).isEqualTo(file.content());
      }

      cluster.restartNameNode();
      try (OtherJvm plain = OtherJvm.withoutJar()) {
        assertThat(plain.ask("read", uri)).isEqualTo("" + Arrays.hashCode(file.content()));
      }
    } finally {
      cluster.stop();
    }
  }

  private static OtherJvm start(boolean hasFirstRelease) throws IOException {
    return hasFirstRelease ? OtherJvm.withAgent(Release.V0_1_0.jar()) : OtherJvm.withoutJar();
  }
}
