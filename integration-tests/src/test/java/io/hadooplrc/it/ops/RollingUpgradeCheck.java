package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.await;
import static io.hadooplrc.it.ops.InstalledCluster.POLICY;
import static io.hadooplrc.it.ops.UpgradeLoad.COLD;
import static io.hadooplrc.it.ops.UpgradeLoad.WARM;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hadooplrc.it.Release;
import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Machine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** From each earlier release to this one, in the manual's order, while clients work. */
class RollingUpgradeCheck {
  private static final int DATA_NODES = 12;
  private static final int AT_ONCE = 2;
  private static final String RS_LRC = "RS-" + POLICY;

  private InstalledCluster cluster;
  private Machine oldClient;
  private UpgradeLoad load;

  @TempDir Path root;

  @ParameterizedTest
  @EnumSource
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void losesNothingAndServesEveryClient(Release release) throws IOException {
    boolean hasRsLrc = release.isAtLeast(Release.V0_2_0);
    List<String> folders = hasRsLrc ? List.of(COLD, WARM) : List.of(COLD);
    try (InstalledCluster started = new InstalledCluster(root, 2);
        UpgradeLoad clients = new UpgradeLoad(started, folders)) {
      cluster = started;
      load = clients;
      cluster.start(DATA_NODES, machine -> machine.install().useJar(release.jar()));
      oldClient = cluster.addClient(machine -> machine.install().useJar(release.jar()));
      cluster.makeColdFolder(oldClient);
      load.put(oldClient, COLD + "/before");
      Run oldConversion = hasRsLrc ? fillWarmFolder() : null;
      assertReleases(release.toString());
      assertThat(cluster.lrc("ok-to-stop", "/default-rack").exitsWith(3).err())
          .contains("lacks this release's plugin");
      List<JsonNode> oldMetrics = metrics();

      upgradeUnderLoad();

      for (String folder : folders) {
        load.put(oldClient, folder + "/after");
      }
      assertUpgradeIsComplete();
      List<JsonNode> metrics = metrics();
      for (int role = 0; role < metrics.size(); role++) {
        Scripts.assertKeysRemain("metrics", oldMetrics.get(role), metrics.get(role));
      }
      compareCommands("doctor --timeout 60", "enable --timeout 60 " + POLICY);
      if (hasRsLrc) {
        compareCommands("status " + WARM, "verify --include-rs " + WARM);
        String line = conversionOfNewFile(WARM + "/converted-after");
        Scripts.assertStillWork(line, oldConversion, cluster.lrc(line.split(" ")));
        assertThat(policyOf(WARM + "/converted-after")).isEqualTo(RS_LRC);
        awaitFullStrength();
      }
      loseABlockOfTheFirstFile();
      load.assertEveryClientReadsEveryFile(oldClient);
    }
  }

  /** Returns what the old {@code convert} said. The manual forbids it after the upgrade. */
  private Run fillWarmFolder() throws IOException {
    oldClient.run("hdfs lrc enable --timeout 60 " + RS_LRC);
    cluster.fs().getClient().mkdirs(WARM, null, true);
    String line = conversionOfNewFile(WARM + "/converted-before");
    Run conversion = Run.process(oldClient.shell("hdfs lrc " + line)).exitsWith(0);
    assertThat(policyOf(WARM + "/converted-before")).isEqualTo(RS_LRC);
    load.put(oldClient, WARM + "/before");
    return conversion;
  }

  /** Writes a replicated file, and returns the command that gives it the RS-LRC. */
  private String conversionOfNewFile(String file) throws IOException {
    cluster.fs().getClient().setErasureCodingPolicy(WARM, "replication");
    load.put(oldClient, file);
    cluster.fs().getClient().setErasureCodingPolicy(WARM, RS_LRC);
    return "convert --to " + RS_LRC + " --idle 0 --json " + file;
  }

  private String policyOf(String file) throws IOException {
    return cluster.fs().getClient().getErasureCodingPolicy(file).getName();
  }

  private void upgradeUnderLoad() throws IOException {
    load.start();
    for (int standby : List.of(1, 0)) {
      upgrade(cluster.nameNodes.get(standby), "namenode");
      awaitBlockReports(standby);
      cluster.failOverTo(standby);
      load.awaitRound();
    }
    for (int first = 0; first < DATA_NODES; first += AT_ONCE) {
      upgradeDataNodes(cluster.dataNodes.subList(first, first + AT_ONCE));
      load.awaitRound();
    }
    load.finish();
  }

  /** Safe mode can end as soon as each group decodes, and a plain client needs more than that. */
  private void awaitBlockReports(int nameNode) throws IOException {
    cluster.awaitDataNodes(nameNode);
    await(
        "every block report",
        () ->
            Stream.of(cluster.direct(nameNode).getDataNodeStats(DatanodeReportType.LIVE))
                .allMatch(node -> node.getLastBlockReportTime() > 0));
  }

  private static void upgrade(Machine machine, String daemon) throws IOException {
    machine.useJar(ClassPaths.OUR_JAR);
    machine.start(daemon);
  }

  private void upgradeDataNodes(List<Machine> machines) throws IOException {
    passTheGate(machines);
    List<String> before = cluster.liveAddresses();
    for (Machine machine : machines) {
      upgrade(machine, "datanode");
    }
    await(
        "the restarted DataNodes",
        () -> cluster.liveAddresses().stream().filter(a -> !before.contains(a)).count() >= AT_ONCE);
  }

  private void passTheGate(List<Machine> next) throws IOException {
    List<String> nodes = new ArrayList<>();
    for (DatanodeInfo node : cluster.fs().getDataNodeStats(DatanodeReportType.LIVE)) {
      for (Machine machine : next) {
        if (machine.disk.uuid().equals(node.getDatanodeUuid())) {
          nodes.add(node.getXferAddr());
        }
      }
    }
    assertThat(nodes).hasSameSizeAs(next);
    String[] command = ("ok-to-stop --plain-clients " + String.join(" ", nodes)).split(" ");
    await("ok-to-stop", () -> cluster.lrc(command).exitCode() == 0);
  }

  private void assertUpgradeIsComplete() throws IOException {
    assertReleases(Run.lrc(List.of("--version")).out().trim().split(" ")[1]);
    awaitFullStrength();
    assertThat(cluster.lrc("ok-to-stop", "/default-rack").exitsWith(1).out())
        .contains("/cold/before");
    cluster.lrc("verify", "/").exitsWith(0);
  }

  private void awaitFullStrength() {
    await(
        "every repair and completion",
        () -> {
          Run status = cluster.lrc("status", "/", "--json");
          return status.exitCode() == 0 && status.json().get("uncompletedGroups").asInt() == 0;
        });
  }

  private void assertReleases(String expected) throws IOException {
    List<String> versions =
        cluster.lrc("doctor", "--timeout=60", "--json").json().findValuesAsText("version");
    assertThat(Collections.frequency(versions, expected))
        .as("%s", versions)
        .isGreaterThanOrEqualTo(DATA_NODES + 2);
  }

  /** Those of a NameNode and of a DataNode. */
  private List<JsonNode> metrics() throws IOException {
    String dataNode = cluster.fs().getDataNodeStats(DatanodeReportType.LIVE)[0].getInfoAddr();
    List<JsonNode> beans = new ArrayList<>();
    for (String daemon : List.of(cluster.webAddress(0), "http://" + dataNode)) {
      String page = InstalledCluster.page(daemon + "/jmx?qry=Hadoop:service=*,name=Lrc");
      beans.add(new ObjectMapper().readTree(page));
    }
    return beans;
  }

  /** With the spare DataNodes stopped too, it cannot be repaired. */
  private void loseABlockOfTheFirstFile() throws IOException {
    String file = COLD + "/before";
    Machine victim = cluster.holderOf(cluster.blockName(file, 0));
    List<Machine> spares = new ArrayList<>(cluster.dataNodes);
    for (int index = 0; index < 10; index++) {
      spares.remove(cluster.holderOf(cluster.blockName(file, index)));
    }
    spares.add(victim);
    for (Machine machine : spares) {
      machine.kill();
    }
    await("their deaths", () -> cluster.liveAddresses().size() == DATA_NODES - spares.size());
    // A dead node leaves the list of live ones some seconds before its blocks leave their files.
    List<String> live = cluster.liveAddresses();
    await("the loss of their blocks", () -> live.containsAll(cluster.listedHolders(file)));
    compareCommands("status " + file, "verify " + file);
  }

  private void compareCommands(String... commands) throws IOException {
    for (String command : commands) {
      String line = command + " --json";
      Scripts.assertStillWork(
          line, Run.process(oldClient.shell("hdfs lrc " + line)), cluster.lrc(line.split(" ")));
    }
  }
}
