package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.CELL;
import static io.hadooplrc.it.LrcCluster.LRC_10_5;
import static io.hadooplrc.it.LrcCluster.RS_LRC_10_5;
import static io.hadooplrc.it.LrcCluster.STRIPES_PER_GROUP;
import static io.hadooplrc.kit.Patience.await;
import static io.hadooplrc.kit.Patience.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hadooplrc.it.Release;
import io.hadooplrc.it.clients.OtherJvm;
import io.hadooplrc.kit.Policies;
import io.hadooplrc.kit.chaos.ChaosFile;
import io.hadooplrc.kit.chaos.Disks;
import io.hadooplrc.kit.chaos.Disks.Copy;
import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real daemons of release 0.2.0 beside today's. There is one NameNode of each, and the DataNodes go
 * from all old to all new, so that it is certain which release has done a piece of work.
 */
class MixedReleasesCheck {
  private static final int OLD_NAME_NODE = 1;
  private static final int DATA_NODES = 16;
  private static final int BLOCK = CELL * STRIPES_PER_GROUP;

  private final Random random = new Random(1);
  private final Set<Machine> upgraded = new HashSet<>();

  /** The RS-LRC files. */
  private final List<ChaosFile> files = new ArrayList<>();

  private InstalledCluster cluster;
  private Disks disks;
  private OtherJvm plain;

  @TempDir Path root;

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void eachMixCompletesRepairsVerifiesAndServesPlainClients() throws IOException {
    try (InstalledCluster started = new InstalledCluster(root, 2);
        OtherJvm client = OtherJvm.withoutJar(started.addClient(machine -> {}))) {
      cluster = started;
      plain = client;
      startWithOneNewNameNode();

      assertGroupsAreCompletedAndRepaired();
      // No DataNode serves stand-ins, so a plain client has only its two parities.
      assertPlainClientReadsThrough(2);

      upgradeUntil(DATA_NODES / 2);
      assertGroupsAreCompletedAndRepaired();
      assertVerdictsAreThoseFromTheBytes();
      assertPlainClientReadsThrough(3);

      upgradeUntil(DATA_NODES);
      cluster.failOverTo(OLD_NAME_NODE);
      assertGroupsAreCompletedAndRepaired();
      cluster.lrc("verify", "/").exitsWith(0);
      assertPlainClientReadsThrough(2);
    }
  }

  private void startWithOneNewNameNode() throws IOException {
    // No node is called dead, so none is repaired round while it is read round.
    cluster.shortenTimers(1, 600, 60);
    // After a failover a NameNode deletes no surplus copy until each holder's next full report.
    cluster.settings.setInt("dfs.blockreport.intervalMsec", 10_000);
    cluster.start(
        DATA_NODES,
        machine -> {
          machine.install();
          if (!machine.toString().equals("namenode0")) {
            machine.useJar(Release.V0_2_0.jar());
          }
        });
    disks = new Disks(cluster.fs());
    cluster.dataNodes.forEach(node -> disks.add(node.disk));
  }

  /** Those that are down come first. */
  private void upgradeUntil(int count) throws IOException {
    List<String> before = cluster.liveAddresses();
    List<Machine> next = new ArrayList<>(cluster.dataNodes);
    next.removeIf(Machine::isRunning);
    upgraded.addAll(next);
    for (Machine node : cluster.dataNodes) {
      if (upgraded.size() < count && upgraded.add(node)) {
        next.add(node);
      }
    }
    for (Machine node : next) {
      node.useJar(ClassPaths.OUR_JAR);
      node.start("datanode");
    }
    int kept = DATA_NODES - next.size();
    for (int id = 0; id < 2; id++) {
      var nameNode = cluster.direct(id);
      await(
          "the restarted DataNodes",
          () -> {
            List<String> live = InstalledCluster.liveAddresses(nameNode);
            return live.size() == DATA_NODES
                && live.stream().filter(before::contains).count() == kept;
          });
    }
    awaitSoundCopies("their blocks", files);
  }

  private void assertGroupsAreCompletedAndRepaired() throws IOException {
    int failures = failedRepairs();
    List<ChaosFile> written = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      ChaosFile hooked = newFile(LRC_10_5);
      DFSTestUtil.writeFile(cluster.fs(), hooked.path, hooked.content);
      ChaosFile file = newFile(RS_LRC_10_5);
      assertThat(plain.ask("write", file.path, plain.hand(file.content))).isEqualTo("done");
      written.addAll(List.of(hooked, file));
      files.add(file);
    }
    awaitSoundCopies("the local parities", written);

    for (ChaosFile file : written) {
      for (List<Copy> group : disks.copies(file)) {
        disks.corrupt(group.get(random.nextInt(group.size())), random);
      }
    }
    awaitSoundCopies("the repairs", written);
    assertThat(failedRepairs()).isEqualTo(failures);
  }

  private ChaosFile newFile(String policyName) throws IOException {
    ErasureCodingPolicy policy = Policies.enable(cluster.fs(), policyName, CELL);
    var folder = new org.apache.hadoop.fs.Path("/" + policyName);
    cluster.fs().mkdirs(folder);
    cluster.fs().setErasureCodingPolicy(folder, policy.getName());
    return new ChaosFile(folder, policy, BLOCK, random);
  }

  private void awaitSoundCopies(String what, List<ChaosFile> some) {
    // Each look encodes every file.
    awaiting(what)
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(() -> assertThat(disks.ailments(some).values()).isEmpty());
  }

  private int failedRepairs() throws IOException {
    int failures = 0;
    for (Machine node : cluster.dataNodes) {
      failures += StringUtils.countMatches(node.log(), "Failed to reconstruct");
    }
    return failures;
  }

  /** The wrong block is first on a node that cannot sign, and then on one that can. */
  private void assertVerdictsAreThoseFromTheBytes() throws IOException {
    ChaosFile file = fileWithAFullGroup();
    JsonNode sound = verify(file).exitsWith(0).json();
    long read = verify(file, "--no-signatures").exitsWith(0).json().get("bytesRead").asLong();
    assertThat(sound.get("bytesRead").asLong()).isEqualTo(read);
    assertThat(sound.get("bytesOverNetwork").asLong()).isStrictlyBetween(read / 5, read * 4 / 5);

    for (boolean signs : List.of(false, true)) {
      Copy copy =
          disks.copies(file).get(0).stream()
              .filter(candidate -> upgraded.contains(holderOf(candidate)) == signs)
              .findFirst()
              .orElseThrow();
      Path meta = Path.of(copy.file() + "_" + copy.block().getGenerationStamp() + ".meta");
      byte[] bytes = Files.readAllBytes(copy.file());
      Damage.FLIPPED.strike(copy.file(), meta, /* checksumsMatch= */ true, random);

      JsonNode faults = verify(file).exitsWith(4).json().get("faults");

      assertThat(faults.findValuesAsText("index")).containsExactly("" + copy.index());
      assertThat(faults.toString()).contains("wrong-bytes");
      assertThat(faults)
          .isEqualTo(verify(file, "--no-signatures").exitsWith(4).json().get("faults"));
      Files.write(copy.file(), bytes);
      Files.write(meta, DiskGroup.metaOf(bytes, Files.readAllBytes(meta)));
    }
    cluster.lrc("verify", "/").exitsWith(0);
  }

  private Run verify(ChaosFile file, String... flags) {
    Stream<String> command = Stream.of("verify", "--json", file.path.toString());
    return cluster.lrc(Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
  }

  /**
   * Stops the holders of so many data blocks of one group, and then of one more. The same nodes
   * hold other blocks of each other group.
   */
  private void assertPlainClientReadsThrough(int losses) throws IOException {
    ChaosFile target = fileWithAFullGroup();
    List<Copy> victims =
        disks.copies(target).get(0).stream().filter(copy -> copy.index() < 10).toList();
    assertThat(plain.ask("hold", target.path, target.content.length)).isEqualTo("done");

    for (Copy victim : victims.subList(0, losses)) {
      holderOf(victim).kill();
    }
    assertPlainClientReadsEveryFile();
    assertThat(plain.ask("read-held", plain.hand(target.content))).isEqualTo("[right]");
    awaitMissedHeartbeats(losses);
    assertPlainClientReadsEveryFile();

    assertThat(plain.ask("hold", target.path, target.content.length)).isEqualTo("done");
    holderOf(victims.get(losses)).kill();
    assertThat(plain.ask("read-held", plain.hand(target.content)))
        .isIn("[right]", "[failed]", "[failed, right]");
    assertPlainClientGetsNoWrongByte();
    awaitMissedHeartbeats(losses + 1);
    assertPlainClientGetsNoWrongByte();
  }

  private void assertPlainClientReadsEveryFile() throws IOException {
    for (ChaosFile file : files) {
      assertThat(plain.ask("read", file.path)).as("%s", file.path).isEqualTo(hashOf(file));
    }
  }

  private void assertPlainClientGetsNoWrongByte() throws IOException {
    for (ChaosFile file : files) {
      assertThat(plain.ask("read", file.path))
          .as("%s", file.path)
          .matches(hashOf(file) + "|failed: .*IOException.*");
    }
  }

  /** Three, and one to spare, as the NameNode counts them against those that it does hear. */
  private void awaitMissedHeartbeats(int nodes) {
    await(
        "the NameNode to miss heartbeats",
        () -> {
          long[] heard =
              Stream.of(cluster.fs().getDataNodeStats(DatanodeReportType.LIVE))
                  .mapToLong(DatanodeInfo::getLastUpdateMonotonic)
                  .sorted()
                  .toArray();
          return heard[nodes] - heard[nodes - 1] > 4000;
        });
  }

  private ChaosFile fileWithAFullGroup() {
    return files.stream()
        .filter(file -> file.content.length >= 10 * BLOCK)
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  private Machine holderOf(Copy copy) {
    return cluster.dataNodes.stream()
        .filter(node -> copy.file().startsWith(node.home))
        .findFirst()
        .orElseThrow();
  }

  private static String hashOf(ChaosFile file) {
    return String.valueOf(Arrays.hashCode(file.content));
  }
}
