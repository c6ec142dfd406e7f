package io.hadooplrc.it.clients;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.RS_LRC_10_5;
import static io.hadooplrc.it.LrcCluster.await;
import static io.hadooplrc.it.LrcCluster.stripes;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.it.EmbeddedRouter;
import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.Release;
import io.hadooplrc.it.StripedFile;
import io.hadooplrc.kit.process.ClassPaths;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.web.WebHdfsFileSystem;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RS-LRC files as other JVMs see them: without our jar, with an older one, and with the agent. */
@Tag("hooks")
class PlainClientIT {
  private static final int LENGTH = stripes(8 + 2) + 3 * CELL + 17;

  @RegisterExtension
  static final LrcCluster cluster = LrcCluster.ofNodes(17).with(DFS_HEARTBEAT_INTERVAL_KEY, 1);

  private static OtherJvm plain;

  @BeforeAll
  static void start() throws IOException {
    plain = OtherJvm.withoutJar();
    assertThat(plain.ask("knows", "rs-lrc")).isEqualTo("false");
  }

  @AfterAll
  static void stop() throws IOException {
    plain.close();
  }

  @ParameterizedTest
  @CsvSource({"RS-LRC-10-5,12", "RS-LRC-9-6,12", "RS-LRC-6-4,8", "RS-LRC-12-4,14"})
  void writesReedSolomonAndTheDataNodesAddTheLocalParities(String policy, int plainBlocks)
      throws Exception {
    StripedFile file = cluster.newFile(policy, LENGTH);

    write(plain, uri(file), file);

    await("the plain blocks", () -> file.located(0).equals(BlockSet.range(0, plainBlocks)));
    assertReads(plain, uri(file), file);
    cluster.awaitRepair(file);
    file.assertEveryBlockIsRightOnDisk();
    assertThat(plain.ask("list", uri(file.path().getParent())))
        .isEqualTo(file.path().getName() + ":" + LENGTH);
  }

  @Test
  void appendsANewGroup() throws Exception {
    StripedFile file = cluster.newFile(RS_LRC_10_5, LENGTH);
    byte[] firstGroup = file.content(0, stripes(8));
    byte[] rest = file.content(stripes(8), LENGTH - stripes(8));

    assertThat(plain.ask("write", uri(file), plain.hand(firstGroup))).isEqualTo("done");
    assertThat(plain.ask("append", uri(file), plain.hand(rest))).isEqualTo("done");

    cluster.awaitRepair(file);
    file.assertEveryBlockIsRightOnDisk();
  }

  @Test
  void readsThroughEveryTwoLosses() throws Exception {
    for (int first = 0; first < 6; first++) {
      for (int second = first + 1; second < 8; second++) {
        StripedFile file = cluster.write("RS-LRC-6-4", 7 * CELL + 17);
        file.block(first).vanish();
        file.block(second).corruptAt(0);

        assertThat(plain.ask("read", uri(file))).isEqualTo(hash(file.content()));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "RS-LRC-10-5,0 10 12 13 14",
    "RS-LRC-10-5,1 2",
    "RS-LRC-9-6,0 1 2",
    "RS-LRC-6-4,0 5",
    "RS-LRC-12-4,3 12 14"
  })
  void readsAndChecksumsThroughGLosses(String policy, String lost) throws Exception {
    StripedFile file = cluster.write(policy, LENGTH);
    List<String> healthy = checksums(file);

    file.lose(Arrays.stream(lost.split(" ")).mapToInt(Integer::parseInt).toArray());

    assertReads(plain, uri(file), file);
    assertThat(checksums(file)).isEqualTo(healthy).noneMatch(sum -> sum.startsWith("failed"));
  }

  @ParameterizedTest
  @CsvSource({
    "RS-LRC-10-5,0 1 2",
    "RS-LRC-10-5,0 4 10",
    "RS-LRC-9-6,0 1 2 3",
    "RS-LRC-6-4,0 6 7",
    "RS-LRC-12-4,3 4 11"
  })
  void readsThroughLossesUpToTheDistanceThatNobodyHasNoticed(String policy, String lost)
      throws Exception {
    StripedFile file = cluster.write(policy, LENGTH);
    List<String> healthy = checksums(file);

    for (String block : lost.split(" ")) {
      file.block(Integer.parseInt(block)).deleteUnannounced();
    }

    assertReads(plain, uri(file), file);
    assertThat(checksums(file)).isEqualTo(healthy);
  }

  @Test
  void readsThroughFiveLossesThatTheGroupSurvivesAndFailsCleanlyAtTheSixth() throws Exception {
    StripedFile file = cluster.write(RS_LRC_10_5, LENGTH);
    List<String> healthy = checksums(file);

    file.lose(0, 1, 4, 5, 8);
    assertReads(plain, uri(file), file);
    assertThat(cluster.fsck(file.path().toString(), "-files", "-blocks")).contains("Live_repl=10");
    assertThat(plain.ask("handle-read", uri(file))).isEqualTo(hash(file.content()));
    assertThat(checksums(file)).isEqualTo(healthy);

    file.lose(2);
    assertThat(plain.ask("read", uri(file))).startsWith("failed: ");
    assertThat(plain.ask("pread", uri(file), 0, CELL)).startsWith("failed: ");
  }

  @Test
  void hadoopsVerifierPassesOnlyAGroupThatLacksNoBlock() throws Exception {
    StripedFile file = cluster.write(RS_LRC_10_5, LENGTH);
    assertThat(plain.ask("verify-ec", uri(file))).isEqualTo("0");

    for (int block : new int[] {14, 0, 4, 8}) {
      file.lose(block);
      assertThat(plain.ask("verify-ec", uri(file))).isEqualTo("1");
    }
  }

  @Test
  void distCpCopiesADegradedFile() throws Exception {
    StripedFile file = cluster.write(RS_LRC_10_5, LENGTH);
    file.lose(1, 6);
    StripedFile copy =
        new StripedFile(cluster, file.path().suffix(".copy"), file.policy(), file.content());

    assertThat(plain.ask("distcp", "-pb", uri(file), uri(copy))).isEqualTo("0");

    cluster.awaitRepair(copy);
    copy.assertEveryBlockIsRightOnDisk();
    assertThat(checksums(copy)).isEqualTo(checksums(file));
  }

  @Test
  void webHdfsWritesAndReadsWithAllBlocks() throws Exception {
    StripedFile file = cluster.newFile(RS_LRC_10_5, LENGTH);
    Path web = new Path(webHdfs() + file.path());

    write(plain, web, file);

    await("every block", file::isAtFullStrength);
    file.assertEveryBlockIsRightOnDisk();
    assertReads(plain, web, file);
    file.lose(0, 4, 10);
    assertReads(plain, web, file);
  }

  @Test
  void routerWithoutTheJarServesPlainAndHookedClients(@TempDir File store) throws Exception {
    String router =
        plain.ask(
            "router", plain.hand(EmbeddedRouter.settings(store, cluster.hdfs().getNameNode())));
    await("the Router", () -> !plain.ask("list", router + "/").startsWith("failed"));
    StripedFile file = cluster.newFile(RS_LRC_10_5, LENGTH);
    Path routed = new Path(router + file.path());

    write(plain, routed, file);
    cluster.awaitRepair(file);
    file.assertEveryBlockIsRightOnDisk();
    file.lose(0, 4);

    assertReads(plain, routed, file);
    file.block(1).deleteUnannounced();
    assertReads(plain, routed, file);
    file.lose(10);
    assertReads(plain, routed, file);
    try (FileSystem hooked = FileSystem.newInstance(routed.toUri(), cluster.conf())) {
      long served = cluster.lrcCounter("StandInReads");
      assertThat(hooked.open(hooked.getPathHandle(hooked.getFileStatus(routed))))
          .hasBinaryContent(file.content());
      assertThat(hooked.open(routed)).hasBinaryContent(file.content());
      assertThat(cluster.lrcCounter("StandInReads")).isEqualTo(served);
    }
  }

  @Test
  void everyReplyAboutAPathShowsReedSolomonAndTheListOfPoliciesDoesNot() throws Exception {
    StripedFile file = cluster.write(RS_LRC_10_5, CELL);
    DistributedFileSystem fs = cluster.fs();
    Path parent = file.path().getParent();
    HdfsLocatedFileStatus located = (HdfsLocatedFileStatus) fs.listLocatedStatus(parent).next();
    List<ErasureCodingPolicy> shown = new ArrayList<>();

    shown.add(fs.getErasureCodingPolicy(parent));
    shown.add(fs.getClient().getFileInfo(parent.toString()).getErasureCodingPolicy());
    shown.add(((HdfsFileStatus) fs.listStatus(parent)[0]).getErasureCodingPolicy());
    shown.add(located.getErasureCodingPolicy());
    shown.add(located.getLocatedBlocks().getErasureCodingPolicy());
    shown.add(fs.getClient().getLocatedBlocks(file.path().toString(), 0).getErasureCodingPolicy());
    try (FileSystem web = FileSystem.newInstance(new Path(webHdfs()).toUri(), cluster.conf())) {
      shown.add(((WebHdfsFileSystem) web).getErasureCodingPolicy(parent));
      shown.add(((HdfsFileStatus) web.getFileStatus(file.path())).getErasureCodingPolicy());
    }

    assertThat(shown)
        .containsOnly(
            new ErasureCodingPolicy(
                "RS-LRC-10-5-4k", new ECSchema("rs", 10, 2), CELL, file.policy().getId()));
    assertThat(fs.getAllErasureCodingPolicies())
        .anyMatch(known -> known.getPolicy().equals(file.policy()));
    assertThat(file.policy().getSchema()).isEqualTo(new ECSchema("rs-lrc", 10, 5));
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void clientIsHookedAtItsFirstRsLrcFileAndNotBefore(boolean hasAgent, boolean writesFirst)
      throws Exception {
    StripedFile reedSolomon = cluster.newFile("RS-6-3", LENGTH);
    StripedFile degraded = cluster.write(RS_LRC_10_5, LENGTH);
    degraded.lose(0, 4, 10);
    StripedFile fresh = cluster.newFile(RS_LRC_10_5, LENGTH);

    try (OtherJvm client = hasAgent ? OtherJvm.withAgent(ClassPaths.OUR_JAR) : OtherJvm.withJar()) {
      write(client, uri(reedSolomon), reedSolomon);
      assertReads(client, uri(reedSolomon), reedSolomon);
      assertThat(client.ask("hooked")).isEqualTo("false");
      if (writesFirst) {
        write(client, uri(fresh), fresh);
        await("every block", fresh::isAtFullStrength);
        fresh.assertEveryBlockIsRightOnDisk();
      }
      assertReads(client, uri(degraded), degraded);
    }
  }

  /** It makes its client without asking Hadoop which file systems there are. */
  @Test
  void jarAloneIsEnoughForTheFirstReadThroughFileContext() throws Exception {
    StripedFile degraded = cluster.write(RS_LRC_10_5, LENGTH);
    degraded.lose(0, 4, 10);

    try (OtherJvm client = OtherJvm.withJar()) {
      assertThat(client.ask("context-read", uri(degraded))).isEqualTo(hash(degraded.content()));
    }
  }

  @Test
  void clientOfTheFirstReleaseIsAPlainClientAlsoOnceItIsHooked() throws Exception {
    assumeTrue(Release.areBuilt());
    StripedFile lrc = cluster.write("LRC-8-4", LENGTH);
    StripedFile file = cluster.newFile(RS_LRC_10_5, LENGTH);

    try (OtherJvm old = OtherJvm.withAgent(Release.V0_1_0.jar())) {
      assertReads(old, uri(lrc), lrc);
      assertThat(old.ask("hooked")).isEqualTo("true");
      assertThat(old.ask("knows", "rs-lrc")).isEqualTo("false");
      write(old, uri(file), file);
      cluster.awaitRepair(file);
      file.assertEveryBlockIsRightOnDisk();
      assertReads(old, uri(file), file);
      file.lose(0, 4);
      assertReads(old, uri(file), file);
    }
  }

  /** It would take a virtual parity for a local one, if it saw through the wide view. */
  @Test
  void clientOfTheSecondReleaseReadsThroughThreeLosses() throws Exception {
    assumeTrue(Release.areBuilt());
    StripedFile file = cluster.write(RS_LRC_10_5, LENGTH);

    try (OtherJvm old = OtherJvm.withAgent(Release.V0_2_0.jar())) {
      StripedFile lrc = cluster.write("LRC-8-4", LENGTH);
      assertReads(old, uri(lrc), lrc);
      assertThat(old.ask("hooked")).isEqualTo("true");
      for (int block : new int[] {0, 4, 8}) {
        file.block(block).deleteUnannounced();
        assertReads(old, uri(file), file);
      }
    }
  }

  private static void write(OtherJvm client, Path target, StripedFile file) throws IOException {
    assertThat(client.ask("write", target, client.hand(file.content()))).isEqualTo("done");
  }

  private static void assertReads(OtherJvm client, Path source, StripedFile file)
      throws IOException {
    int length = file.content().length - CELL;
    assertThat(client.ask("read", source)).isEqualTo(hash(file.content()));
    assertThat(client.ask("pread", source, 100, length)).isEqualTo(hash(file.content(100, length)));
  }

  private static List<String> checksums(StripedFile file) throws IOException {
    return List.of(
        plain.ask("checksum", uri(file), "MD5MD5CRC"),
        plain.ask("checksum", uri(file), "COMPOSITE_CRC"));
  }

  private static String hash(byte[] bytes) {
    return String.valueOf(Arrays.hashCode(bytes));
  }

  private static String webHdfs() {
    return "webhdfs://127.0.0.1:" + cluster.hdfs().getNameNode().getHttpAddress().getPort();
  }

  private static Path uri(StripedFile file) {
    return uri(file.path());
  }

  private static Path uri(Path path) {
    return cluster.fs().makeQualified(path);
  }
}
