package io.hadooplrc.it;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.stripes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.security.token.Token;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** HDFS-16970: a DataNode sends half a cell and stalls. */
@Tag("hooks")
class StalledReadIT {
  @RegisterExtension static final LrcCluster cluster = LrcCluster.ofNodes(10);

  private final AtomicInteger stalls = new AtomicInteger();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void callerGetsTheFilesBytes(boolean positional) throws Exception {
    StripedFile file = cluster.write("LRC-6-4", stripes(4));
    byte[] bytes = new byte[file.content().length];

    try (DFSClient client = clientStalledBy(file.block(1).holder());
        FSDataInputStream in = new FSDataInputStream(client.open(file.path().toString()))) {
      if (positional) {
        in.readFully(0, bytes);
      } else {
        in.readFully(bytes);
      }
    }

    assertThat(bytes).isEqualTo(file.content());
    assertThat(stalls).hasPositiveValue();
  }

  private DFSClient clientStalledBy(DataNode node) throws IOException {
    return new DFSClient(cluster.fs().getUri(), cluster.conf()) {
      @Override
      public Peer newConnectedPeer(
          InetSocketAddress address, Token<BlockTokenIdentifier> token, DatanodeID id)
          throws IOException {
        Peer peer = super.newConnectedPeer(address, token, id);
        if (id.getXferPort() != node.getXferPort()) {
          return peer;
        }
        ReadableByteChannel stalling = Channels.newChannel(stalling(peer.getInputStream()));
        return (Peer)
            Proxy.newProxyInstance(
                Peer.class.getClassLoader(),
                new Class<?>[] {Peer.class},
                (proxy, method, arguments) ->
                    method.getName().equals("getInputStreamChannel")
                        ? stalling
                        : method.invoke(peer, arguments));
      }
    };
  }

  /** Delivers a cell and a half, and then only times out. */
  private InputStream stalling(InputStream in) {
    return new FilterInputStream(in) {
      private int budget = CELL + CELL / 2;

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (budget == 0) {
          stalls.incrementAndGet();
          throw new SocketTimeoutException("stalled");
        }
        int count = super.read(bytes, offset, Math.min(length, budget));
        budget -= Math.max(0, count);
        return count;
      }
    };
  }
}
