package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.await;
import static io.hadooplrc.it.ops.InstalledCluster.GROUP;
import static io.hadooplrc.it.ops.InstalledCluster.POLICY;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Machine;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** From the first release to this one, as docs/operating/upgrade.md says, while a client works. */
class RollingUpgradeCheck {
  private static final int DATA_NODES = 12;
  private static final int AT_ONCE = 2;

  private final List<String> closedFiles = new CopyOnWriteArrayList<>();
  private final List<String> failures = new CopyOnWriteArrayList<>();
  private final Random choices = new Random(1);
  private InstalledCluster cluster;
  private Machine oldClient;
  private volatile int rounds;

  @TempDir Path root;

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void losesNothingAndServesBothReleasesClients() throws Exception {
    ScheduledExecutorService client = Executors.newSingleThreadScheduledExecutor();
    try (InstalledCluster started = new InstalledCluster(root, 2)) {
      cluster = started;
      cluster.start(DATA_NODES, machine -> machine.install().useJar(FirstRelease.JAR));
      oldClient = cluster.addClient(machine -> machine.install().useJar(FirstRelease.JAR));
      cluster.makeColdFolder(oldClient);
      putWithOldClient("before");
      assertReleases("0.1.0");
      assertThat(cluster.lrc("ok-to-stop", "/default-rack").exitsWith(3).err())
          .contains("lacks this release's plugin");

      Future<?> load = client.scheduleWithFixedDelay(this::writeAndRead, 0, 2, TimeUnit.SECONDS);
      awaitWork(load);
      for (int standby : List.of(1, 0)) {
        upgrade(cluster.nameNodes.get(standby));
        cluster.nameNodes.get(standby).start("namenode");
        cluster.failOverTo(standby);
        awaitWork(load);
      }
      for (int first = 0; first < DATA_NODES; first += AT_ONCE) {
        upgradeDataNodes(cluster.dataNodes.subList(first, first + AT_ONCE));
        awaitWork(load);
      }
      client.shutdown();
      assertThat(client.awaitTermination(5, TimeUnit.MINUTES)).isTrue();

      putWithOldClient("after");
      assertReleases(Run.lrc(List.of("--version")).out().trim().split(" ")[1]);
      await("every repair", () -> cluster.lrc("status", "--summary").exitCode() == 0);
      assertThat(cluster.lrc("ok-to-stop", "/default-rack").exitsWith(1).out())
          .contains("/cold/before");
      assertThat(failures).isEmpty();
      cluster.lrc("verify", "/").exitsWith(0);
      compareCommands("doctor --timeout 60", "enable --timeout 60 " + POLICY);
      loseABlockOfTheFirstFile();
      assertBothClientsReadEveryFile();
    } finally {
      client.shutdownNow();
    }
  }

  private static byte[] contentOf(String name) {
    Random random = new Random(name.hashCode());
    byte[] content = new byte[GROUP + random.nextInt(GROUP)];
    random.nextBytes(content);
    return content;
  }

  private void putWithOldClient(String name) throws Exception {
    Files.write(oldClient.home.resolve(name), contentOf(name));
    oldClient.run("hdfs dfs -put " + name + " /cold");
    closedFiles.add(name);
  }

  private void writeAndRead() {
    String name = "file" + rounds;
    try {
      try (OutputStream out = cluster.fs().create(new org.apache.hadoop.fs.Path("/cold", name))) {
        out.write(contentOf(name));
      }
      closedFiles.add(name);
      String earlier = closedFiles.get(choices.nextInt(closedFiles.size()));
      assertThat(cluster.read("/cold/" + earlier)).isEqualTo(contentOf(earlier));
    } catch (IOException e) {
      failures.add(name + ": " + e);
    }
    rounds++;
  }

  private void awaitWork(Future<?> load) throws Exception {
    int before = rounds;
    await("the client", () -> load.isDone() || rounds > before);
    if (load.isDone()) {
      load.get();
    }
  }

  private static void upgrade(Machine machine) throws Exception {
    machine.useJar(ClassPaths.OUR_JAR);
    machine.kill();
  }

  private void upgradeDataNodes(List<Machine> machines) throws Exception {
    passTheGate(machines);
    List<String> before = cluster.liveAddresses();
    for (Machine machine : machines) {
      upgrade(machine);
      machine.start("datanode");
    }
    await(
        "the restarted DataNodes",
        () -> cluster.liveAddresses().stream().filter(a -> !before.contains(a)).count() >= AT_ONCE);
  }

  private void passTheGate(List<Machine> next) throws IOException {
    List<String> command = new ArrayList<>(List.of("ok-to-stop"));
    for (DatanodeInfo node : cluster.fs().getDataNodeStats(DatanodeReportType.LIVE)) {
      for (Machine machine : next) {
        if (machine.disk.uuid().equals(node.getDatanodeUuid())) {
          command.add(node.getXferAddr());
        }
      }
    }
    assertThat(command).hasSize(1 + next.size());
    await("ok-to-stop", () -> cluster.lrc(command.toArray(String[]::new)).exitCode() == 0);
  }

  private void assertReleases(String expected) throws Exception {
    List<String> versions =
        cluster.lrc("doctor", "--timeout=60", "--json").json().findValuesAsText("version");
    assertThat(Collections.frequency(versions, expected))
        .as("%s", versions)
        .isGreaterThanOrEqualTo(DATA_NODES + 2);
  }

  /** With the spare DataNodes stopped too, it cannot be repaired. */
  private void loseABlockOfTheFirstFile() throws Exception {
    Machine victim = cluster.holderOf(cluster.blockName("/cold/before", 0));
    List<Machine> spares = new ArrayList<>(cluster.dataNodes);
    for (int index = 0; index < 10; index++) {
      spares.remove(cluster.holderOf(cluster.blockName("/cold/before", index)));
    }
    spares.add(victim);
    for (Machine machine : spares) {
      machine.kill();
    }
    await("their deaths", () -> cluster.liveAddresses().size() == DATA_NODES - spares.size());
    // A dead node leaves the list of live ones some seconds before its blocks leave their files.
    List<String> live = cluster.liveAddresses();
    await(
        "the loss of their blocks", () -> live.containsAll(cluster.listedHolders("/cold/before")));
    compareCommands("status /cold/before", "verify /cold/before");
  }

  private void compareCommands(String... commands) throws Exception {
    for (String command : commands) {
      String line = command + " --json";
      FirstRelease.assertScriptsStillWork(
          line, Run.process(oldClient.shell("hdfs lrc " + line)), cluster.lrc(line.split(" ")));
    }
  }

  private void assertBothClientsReadEveryFile() throws Exception {
    oldClient.run("hdfs dfs -get /cold copies");
    for (String name : closedFiles) {
      assertThat(cluster.read("/cold/" + name)).as(name).isEqualTo(contentOf(name));
      assertThat(oldClient.home.resolve("copies/" + name)).hasBinaryContent(contentOf(name));
    }
    System.out.println(closedFiles.size() + " files were written, and are whole.");
  }
}
