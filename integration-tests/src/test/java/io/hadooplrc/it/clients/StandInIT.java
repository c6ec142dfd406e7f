package io.hadooplrc.it.clients;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.stripes;
import static io.hadooplrc.it.clients.Offer.JAVA;
import static org.apache.hadoop.fs.CommonConfigurationKeysPublic.HADOOP_RPC_SOCKET_FACTORY_CLASS_DEFAULT_KEY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.hdfs.datanode.LrcDataNode;
import io.hadooplrc.hdfs.protocol.AllBlocks;
import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.OpenFile;
import io.hadooplrc.it.Release;
import io.hadooplrc.it.StripedFile;
import io.hadooplrc.kit.Calls;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.datatransfer.Sender;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.BlockOpResponseProto;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.Status;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.InvalidBlockTokenException;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.DataNodeTestUtils;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.ipc.CallerContext;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.token.Token;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Stand-ins with block tokens, encrypted transfer and two NameNodes. RS-LRC-6-4 has the plain
 * blocks 0 to 7, and its virtual parities share the indices 8 and 9 with its local ones.
 */
@Tag("hooks")
class StandInIT {
  private static final String POLICY = "RS-LRC-6-4";
  private static final int LENGTH = stripes(3) + 17;

  @RegisterExtension
  static final LrcCluster cluster =
      LrcCluster.ofNodes(10)
          .highlyAvailable()
          .with("dfs.block.access.token.enable", true)
          .with("dfs.encrypt.data.transfer", true)
          .with("dfs.client.retry.window.base", 10);

  @Test
  void virtualParityIsNeverOfferedWhereItsLocalParityIs() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    file.lose(9);

    for (int call = 0; call < 10; call++) {
      assertThat(Offer.of(file).node(8).getXferPort())
          .isNotEqualTo(file.block(8).holder().getXferPort());
    }
  }

  /** As if the local parity had moved to the stand-in's node after the reply. */
  @Test
  void holderOfTheLocalParityNeverServesItForTheVirtualOne() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    Offer offer = Offer.of(file);
    DatanodeInfo holder = file.block(8).locations().get(0);
    Token<BlockTokenIdentifier> asAnOldNodeSeesIt = new Token<>(offer.token(8));
    asAnOldNodeSeesIt.setService(new Text());

    assertThatThrownBy(() -> offer.read(8, JAVA, holder, asAnOldNodeSeesIt))
        .isInstanceOf(InvalidBlockTokenException.class);
    try (AutoCloseable off = withoutModules(cluster.node(holder))) {
      assertThatThrownBy(() -> offer.read(8, JAVA, holder, offer.token(8)))
          .hasMessageContaining("stand-in-reads");
    }
    try (Peer peer =
        cluster
            .fs()
            .getClient()
            .newConnectedPeer(
                NetUtils.createSocketAddr(holder.getXferAddr()), offer.token(8), holder)) {
      new Sender(new DataOutputStream(peer.getOutputStream()))
          .requestShortCircuitFds(offer.block(8).getBlock(), offer.token(8), null, 1, false);
      var answer = BlockOpResponseProto.parseDelimitedFrom(peer.getInputStream());
      assertThat(answer.getStatus()).isEqualTo(Status.ERROR_UNSUPPORTED);
      assertThat(answer.hasShortCircuitAccessVersion()).isTrue();
    }
  }

  /** A stream of release 0.2.0 with the stored policy asks for block 8 at its first loss. */
  @Test
  void virtualParityIsRefusedWhileThePlainBlocksSuffice() throws Exception {
    StripedFile file = writtenBeforeAFailover(LENGTH);
    Offer offer = Offer.of(file);

    for (int block = 0; block < 3; block++) {
      assertThatThrownBy(() -> offer.read(8, JAVA)).hasMessageContaining("suffice");
      file.block(block).deleteUnannounced();
    }

    assertThat(offer.read(8, JAVA)).isNotEqualTo(file.block(8).expectedBytes());
  }

  @Test
  void wideStreamGetsNoLocalParityFromANameNodeWithTheModuleOff() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);

    try (FSDataInputStream wide = cluster.plainFs().open(file.path());
        AutoCloseable off = cluster.withoutStandIns()) {
      for (int block = 0; block < 3; block++) {
        file.block(block).deleteUnannounced();
      }

      assertThat(Offer.of(file).group().getBlockIndices()).doesNotContain(8, 9);
      // Hadoop 3.5.0 closes a stream that it cannot read, and then retries on it.
      assertThatThrownBy(wide::readAllBytes)
          .isInstanceOfAny(IOException.class, NullPointerException.class);
      assertThat(file.read()).isEqualTo(file.content());
    }
  }

  /** In the narrow view a client of release 0.2.0 asks again, and gets its local parities. */
  @Test
  void nodesThatServeNoStandInsAreNotNamedAndWithoutAnyTheViewStaysNarrow() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    List<DataNode> old = file.holders(9);

    try (AutoCloseable upgrade = asOldNodes(old)) {
      for (int call = 0; call < 10; call++) {
        assertThat(Offer.of(file).node(8).getXferPort()).isNotEqualTo(old.get(0).getXferPort());
      }
    }
    try (AutoCloseable upgrade = asOldNodes(cluster.nodes())) {
      assertThat(Offer.of(file).group().getBlockIndices()).hasSize(8);
    }
    assertThatThrownBy(() -> Offer.of(file).read(8, JAVA)).hasMessageContaining("suffice");
  }

  /** It has a socket factory, and so an id, of its own. Today's jar is the control. */
  @ParameterizedTest
  @CsvSource({"true, 8", "false, 10"})
  void clientThatHasAskedAsTheSecondReleaseDoesGetsNoVirtualParity(boolean isOld, int blocks)
      throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    Configuration conf = new Configuration(cluster.fs().getConf());
    conf.set(HADOOP_RPC_SOCKET_FACTORY_CLASS_DEFAULT_KEY, "");
    try (DFSClient client = new DFSClient(cluster.nameNode().getNameNodeAddress(), conf)) {
      if (isOld) {
        CallerContext.setCurrent(new CallerContext.Builder("hadoopLrc:allBlocks").build());
        Offer.of(file, client.getNamenode());
        CallerContext.setCurrent(null);
      } else {
        AllBlocks.ask(() -> Offer.of(file, client.getNamenode()));
      }

      assertThat(Offer.of(file, client.getNamenode()).group().getBlockIndices()).hasSize(blocks);
      assertThat(Offer.of(file).group().getBlockIndices()).hasSize(10);
    }
  }

  @Test
  void clientOfTheSecondReleaseKeepsItsStreamsRightWhileStandInsComeOn() throws Exception {
    assumeTrue(Release.areBuilt());
    StripedFile file = cluster.write(POLICY, LENGTH);
    String uri = "hdfs://" + cluster.nameNode().getHostAndPort() + file.path();

    try (OtherJvm old = OtherJvm.withAgent(Release.V0_2_0.jar())) {
      try (AutoCloseable upgrade = asOldNodes(cluster.nodes())) {
        assertThat(old.ask("hold", uri, LENGTH)).isEqualTo("done");
      }
      for (int block : new int[] {0, 1, 3}) {
        file.block(block).deleteUnannounced();
      }

      assertThat(old.ask("read-held", old.hand(file.content()))).isEqualTo("[right]");
    }
  }

  @Test
  void fileReadsAtOnceWhenThreeOfItsBlocksAreReportedLate() throws Exception {
    StripedFile file = cluster.newFile(POLICY, LENGTH);
    OpenFile writer = file.begin(stripes(2)).drain();
    List<DataNode> late = writer.holders(0, 1, 3);
    late.forEach(DataNodeTestUtils::pauseIBR);
    try {
      writer.finish();

      assertThat(file.located(0).intersect(BlockSet.of(0, 1, 3)).isEmpty()).isTrue();
      assertThat(cluster.plainFs().open(file.path())).hasBinaryContent(file.content());
    } finally {
      late.forEach(DataNodeTestUtils::resumeIBR);
    }
  }

  @Test
  void fileReadsAtOnceWhenItsWriterLostThreeDataNodes() throws Exception {
    StripedFile file = cluster.newFile(POLICY, LENGTH);
    OpenFile writer = file.begin(stripes(2)).drain();

    writer.cutConnections(BlockSet.of(0, 1, 3));
    writer.finish();

    assertThat(file.located(0).intersect(BlockSet.of(0, 1, 3)).isEmpty()).isTrue();
    assertThat(cluster.plainFs().open(file.path())).hasBinaryContent(file.content());
  }

  @Test
  void tokenAllowsOnlyItsOwnBlockAndRecipe() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    file.lose(0, 1, 3);
    Offer offer = Offer.of(file);
    Token<BlockTokenIdentifier> token = offer.token(8);
    byte[] changed = token.getIdentifier().clone();
    changed[changed.length - 2] ^= 1;
    Token<BlockTokenIdentifier> forged =
        new Token<>(changed, token.getPassword(), token.getKind(), token.getService());
    Token<BlockTokenIdentifier> ordinary = new Token<>(offer.token(2));
    ordinary.setService(new Text(" data"));

    assertThatThrownBy(() -> offer.read(8, JAVA, offer.node(8), forged))
        .isInstanceOf(InvalidBlockTokenException.class);
    assertThatThrownBy(() -> offer.read(9, JAVA, offer.node(8), token))
        .isInstanceOf(InvalidBlockTokenException.class);
    assertThatThrownBy(() -> offer.read(2, JAVA, offer.node(2), ordinary))
        .hasMessageContaining("no recipe");
  }

  @Test
  void streamReadsThroughThreeNodesThatStopUnderItAndAfterAFailover() throws Exception {
    StripedFile file = cluster.write(POLICY, stripes(6));

    try (FSDataInputStream in = cluster.plainFs().open(file.path())) {
      assertThat(in.readNBytes(CELL)).isEqualTo(file.content(0, CELL));
      cluster.failOver();
      cluster.awaitBlockReports();
      cluster.crash(file.holders(0, 1, 4));
      in.seek(0);

      assertThat(in.readAllBytes()).isEqualTo(file.content());
    }
    assertThat(DFSTestUtil.readFileAsBytes(cluster.plainFs(), file.path()))
        .isEqualTo(file.content());
  }

  @Test
  void oneLongReadGetsPastThreeBadChecksumsInDifferentStripes() throws Exception {
    StripedFile file = writtenBeforeAFailover(LENGTH);
    for (int block = 0; block < 3; block++) {
      file.block(block).corruptAt(block * CELL + 600);
    }
    byte[] bytes = new byte[LENGTH];

    try (FSDataInputStream in = cluster.plainFs().open(file.path())) {
      in.readFully(bytes);
    }

    assertThat(bytes).isEqualTo(file.content());
  }

  /** Hadoop's stream shuns a node for good, so it lacks three sound blocks of the second group. */
  @Test
  void streamReadsOnWithoutTheNodesThatFailedItInAnEarlierGroup() throws Exception {
    StripedFile file = cluster.write(POLICY, stripes(15));
    for (int block = 0; block < 3; block++) {
      file.block(block).deleteUnannounced();
    }

    assertThat(cluster.plainFs().open(file.path())).hasBinaryContent(file.content());
  }

  @Test
  void javaDecodesTwoLossesItselfAndWithTheJarThree() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    long fetched = cluster.lrcCounter("StandInBytesRead");

    file.lose(0, 1);
    assertThat(cluster.plainFs().open(file.path())).hasBinaryContent(file.content());
    file.lose(4);
    assertThat(file.read()).isEqualTo(file.content());
    assertThat(cluster.lrcCounter("StandInBytesRead")).isEqualTo(fetched);

    assertThat(cluster.plainFs().open(file.path())).hasBinaryContent(file.content());
    assertThat(cluster.lrcCounter("StandInBytesRead") - fetched)
        .isEqualTo(4L * file.block(4).length());
  }

  @Test
  void reportOfABadStandInCondemnsNothingAndTheRestOfItCounts() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    Offer offer = Offer.of(file);

    cluster.fs().getClient().reportBadBlocks(new LocatedBlock[] {offer.block(8), offer.block(2)});

    assertThat(file.located(0).toArray()).containsExactly(0, 1, 3, 4, 5, 6, 7, 8, 9);
  }

  /** {@code hdfs debug verifyEC} gives no name, and says OK if all that it reads agrees. */
  @Test
  void verifierIsServedOnlyAWholeGroup() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);
    assertThat(Offer.of(file).read(9, "")).hasSize(file.block(9).length());

    file.lose(8);

    assertThatThrownBy(() -> Offer.of(file).read(9, "")).hasMessageContaining("lacks blocks");
  }

  private static StripedFile writtenBeforeAFailover(int length) throws IOException {
    StripedFile file = cluster.write(POLICY, length);
    cluster.failOver();
    cluster.awaitBlockReports();
    return file.awaitReports();
  }

  /** Their heartbeats stop, and the NameNode gets two each without the mark. */
  private static AutoCloseable asOldNodes(List<DataNode> nodes) throws IOException {
    for (DataNode node : nodes) {
      // No heartbeat is then under way, or due for a while.
      DataNodeTestUtils.triggerHeartbeat(node);
      DataNodeTestUtils.setHeartbeatsDisabledForTests(node, true);
      for (int beat = 0; beat < 2; beat++) {
        Calls.heartbeat(
            cluster.nameNode().getRpcServer(),
            node.getDNRegistrationForBP(cluster.namesystem().getBlockPoolId()),
            node.getFSDataset().getStorageReports(cluster.namesystem().getBlockPoolId()));
      }
    }
    return () -> {
      nodes.forEach(node -> DataNodeTestUtils.setHeartbeatsDisabledForTests(node, false));
      cluster.awaitBlockReports();
    };
  }

  @SuppressWarnings("unchecked")
  private static AutoCloseable withoutModules(DataNode node) throws Exception {
    var modules = (Collection<Object>) FieldUtils.readField(LrcDataNode.of(node), "modules", true);
    List<Object> running = List.copyOf(modules);
    modules.clear();
    return () -> modules.addAll(running);
  }
}
