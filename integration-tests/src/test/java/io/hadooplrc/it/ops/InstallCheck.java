package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.await;
import static io.hadooplrc.it.ops.InstalledCluster.page;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The tarball and the install page, on daemons that are processes of their own. */
class InstallCheck {
  private static final String POLICY = "RS-LRC-6-4-1024k";
  private static final String FILE = "/warehouse/cold/data";
  private static final int CELL = 1 << 20;

  private final byte[] content = new byte[6 * CELL];
  private InstalledCluster cluster;
  private Machine nameNode;

  @TempDir Path root;

  @BeforeEach
  void describeTheCluster() throws IOException {
    cluster = new InstalledCluster(root, 1);
    cluster.shortenTimers(1, 1, 4);
    cluster.settings.unset("dfs.blocksize");
    new Random(1).nextBytes(content);
  }

  @AfterEach
  void stopEverything() throws Exception {
    cluster.close();
  }

  @Test
  @Timeout(value = 15, unit = TimeUnit.MINUTES) // It starts some twenty-five JVMs.
  void aClusterIsInstalledRepairsLocallyAndLeaves() throws Exception {
    cluster.start(10, Machine::install);
    nameNode = cluster.nameNodes.get(0);
    nameNode.run(Machine.installPage("4. Check, and set a policy").replace("10-5", "6-4"));
    Files.write(nameNode.home.resolve("data"), content);
    nameNode.run("hdfs dfs -put data " + FILE);
    await("every block", () -> locatedBlocks() == 10);

    Machine latecomer = addANodeWithoutTheJarThatDoctorNames();
    Machine victim = cluster.holderOf(cluster.blockName(FILE, 2));
    victim.kill();
    assertThat(cluster.read(FILE)).isEqualTo(content);

    // The latecomer is the only target. If it is given the task and fails, a source is next.
    await("the repair", () -> latecomer.disk.blocks().size() == 1 && locatedBlocks() == 10);
    latecomer.kill();
    latecomer.install().start("datanode");
    await("its return", () -> cluster.lrc("verify", "/").exitCode() == 0);
    assertThat(latecomer.disk.blocks().get(cluster.blockName(FILE, 2)))
        .hasBinaryContent(Arrays.copyOfRange(content, 2 * CELL, 3 * CELL));
    metricsShowLocalRepair();
    nameNode.run("hdfs lrc verify /");

    aNameNodeWithoutTheJarNeedsAnImage();
  }

  private Machine addANodeWithoutTheJarThatDoctorNames() throws Exception {
    List<String> before = cluster.liveAddresses();
    Machine latecomer = cluster.addDataNode(machine -> {});
    cluster.awaitDataNodes(0);
    List<String> added = new ArrayList<>(cluster.liveAddresses());
    added.removeAll(before);

    Run doctor = Run.process(nameNode.shell("hdfs lrc doctor --json"));

    JsonNode finding = doctor.exitsWith(1).json().at("/findings/0");
    assertThat(finding.get("subjects")).hasToString("[\"DataNode " + added.get(0) + "\"]");
    assertThat(finding.get("message").asText()).startsWith("Lacks the jar or the plugin.");
    return latecomer;
  }

  private String webAddressOfRunner() throws Exception {
    for (DatanodeInfo node : client().getLocatedBlocks(FILE, 0).get(0).getLocations()) {
      String web = "http://" + node.getInfoAddr();
      if (lrcBean(web).path("LocalRepairs").asInt() > 0) {
        return web;
      }
    }
    return null;
  }

  private void metricsShowLocalRepair() throws Exception {
    await("the repair in /jmx", () -> webAddressOfRunner() != null);
    String web = webAddressOfRunner();
    await(
        "the repair in /prom",
        () -> page(web + "/prom").matches("(?s).*\nlrc_local_repairs\\{[^}]*} [1-9].*"));

    JsonNode bean = lrcBean(web);
    // The NameNode hands a repair out again if it is slow.
    int repairs = bean.get("LocalRepairs").asInt();
    assertThat(bean.get("WideRepairs").asInt()).isZero();
    assertThat(bean.get("RepairBytesRead").asInt()).isEqualTo(repairs * 4 * CELL);
    assertThat(bean.get("RepairBytesSaved").asInt()).isEqualTo(repairs * 2 * CELL);
    assertThat(page(cluster.webAddress(0) + "/prom"))
        .containsPattern("lrc_hooks_installed\\{.*version=\"[0-9.]+\",kernel=\"\\w.*} 1\n");
  }

  /** What docs/operating/upgrade.md says about taking the jar away. */
  private void aNameNodeWithoutTheJarNeedsAnImage() throws Exception {
    nameNode.kill();
    nameNode.removeJar();

    assertNameNodeStops("Codec name rs-lrc is not supported");

    nameNode.useJar(ClassPaths.OUR_JAR);
    restartNameNode();
    client().getNamenode().saveNamespace(0, 0);
    nameNode.kill();
    nameNode.removeJar();
    assertNameNodeStops("Unable to load NameNode plugins");
    nameNode.removePlugins();
    restartNameNode();

    assertThat(cluster.direct(0).getAllErasureCodingPolicies())
        .filteredOn(info -> info.getPolicy().getName().equals(POLICY))
        .singleElement()
        .matches(info -> info.isDisabled());
    assertThat(cluster.read(FILE)).isEqualTo(content);
  }

  private void assertNameNodeStops(String message) throws Exception {
    assertThat(Run.process(nameNode.shell("exec hdfs namenode")).exitsWith(1).err())
        .contains(message);
  }

  /** It stays in safe mode, as saving an image requires. */
  private void restartNameNode() throws Exception {
    nameNode.start("namenode");
    cluster.awaitDataNodes(0);
    await("every block", () -> locatedBlocks() == 10);
    client().setSafeMode(SafeModeAction.SAFEMODE_ENTER);
  }

  private DFSClient client() throws IOException {
    return cluster.direct(0).getClient();
  }

  private int locatedBlocks() throws IOException {
    return client().getLocatedFileInfo(FILE, false).getLocatedBlocks().get(0).getLocations().length;
  }

  private static JsonNode lrcBean(String web) throws IOException {
    return new ObjectMapper()
        .readTree(page(web + "/jmx?qry=Hadoop:service=DataNode,name=Lrc"))
        .at("/beans/0");
  }
}
