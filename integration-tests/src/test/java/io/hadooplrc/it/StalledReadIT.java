package io.hadooplrc.it;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.stripes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.SocketFactory;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.net.StandardSocketFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** HDFS-16970: a DataNode sends half a cell and stalls. */
@Tag("hooks")
class StalledReadIT {
  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofNodes(10).with("dfs.datanode.transferTo.allowed", false);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void callerGetsTheFilesBytes(boolean positional) throws Exception {
    StripedFile file = cluster.write("LRC-6-4", stripes(4));
    Configuration conf = new Configuration(cluster.conf());
    conf.setInt("dfs.client.socket-timeout", 1000);
    conf.setClass(
        "hadoop.rpc.socket.factory.class.default", StallingSockets.class, SocketFactory.class);
    StallingSockets.port = file.block(1).holder().getXferPort();
    StallingSockets.STALLS.set(0);
    byte[] bytes = new byte[file.content().length];

    try (FileSystem fs = FileSystem.newInstance(cluster.fs().getUri(), conf);
        FSDataInputStream in = fs.open(file.path())) {
      if (positional) {
        in.readFully(0, bytes);
      } else {
        in.readFully(bytes);
      }
    }

    assertThat(bytes).isEqualTo(file.content());
    assertThat(StallingSockets.STALLS).hasPositiveValue();
  }

  /** A connection to the chosen port delivers a cell and a half, and then only times out. */
  public static final class StallingSockets extends StandardSocketFactory {
    static final AtomicInteger STALLS = new AtomicInteger();
    static volatile int port;

    @Override
    public Socket createSocket() {
      return new Socket() {
        private int budget = CELL + CELL / 2;

        @Override
        public InputStream getInputStream() throws IOException {
          return getPort() != port
              ? super.getInputStream()
              : new FilterInputStream(super.getInputStream()) {
                @Override
                public int read(byte[] bytes, int offset, int length) throws IOException {
                  if (budget == 0) {
                    STALLS.incrementAndGet();
                    throw new SocketTimeoutException("stalled");
                  }
                  int count = super.read(bytes, offset, Math.min(length, budget));
                  budget -= Math.max(0, count);
                  return count;
                }
              };
        }
      };
    }
  }
}
