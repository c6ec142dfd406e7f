package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.CELL;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.algebra.Gf256;
import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.StoredBlock;
import io.hadooplrc.it.StripedFile;
import io.hadooplrc.kit.process.ClassPaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.io.erasurecode.rawcoder.util.GF256;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's recipe, run as it is printed, after a repair that no code could get right. */
class RestoringIT {
  private static final String POLICY = "RS-3-2";
  private static final int LENGTH = (3 * LrcCluster.STRIPES_PER_GROUP + 7) * CELL + 512;
  private static final String HDFS_COMMAND =
      """
      hdfs() {
        shift
        "$JAVA" -XX:TieredStopAtLevel=1 org.apache.hadoop.fs.FsShell -fs "$CLUSTER" "$@"
      }
      """;

  @TempDir static File keys;
  private static LrcCluster cluster;

  @TempDir java.nio.file.Path scratch;

  @BeforeAll
  static void start() throws Exception {
    String provider = "jceks://file" + new File(keys, "keys.jks").toURI().getPath();
    cluster = LrcCluster.ofNodes(6).with("hadoop.security.key.provider.path", provider).start();
  }

  @AfterAll
  static void stop() {
    cluster.stop();
  }

  @Test
  void theSavedBytesBringAFileBack() throws Exception {
    StripedFile file = cluster.write(POLICY, LENGTH);

    follow(recipe(1), file.path().toString(), replaceASoundBlock(file));

    assertRestored(file);
  }

  @Test
  void soTheyDoInAnEncryptionZone() throws Exception {
    DFSTestUtil.createKey("key", cluster.hdfs(), cluster.conf());
    cluster.fs().getClient().setKeyProvider(cluster.namesystem().getProvider());
    StripedFile plain = cluster.newFile(POLICY, LENGTH);
    Path zone = new Path(plain.path().getParent(), "zone");
    cluster.fs().mkdirs(zone);
    cluster.fs().createEncryptionZone(zone, "key");
    StripedFile file =
        new StripedFile(cluster, new Path(zone, "file"), plain.policy(), plain.content()).write();

    follow(recipe(1) + recipe(2), "/.reserved/raw" + file.path(), replaceASoundBlock(file));

    assertRestored(file);
  }

  /** Both parities of the last group are made to fit other bytes in block 1. */
  private static String replaceASoundBlock(StripedFile file) throws IOException {
    for (int index = 3; index < 5; index++) {
      StoredBlock parity = new StoredBlock(file, 1, index);
      byte[] bytes = parity.bytesOnDisk();
      for (int offset = 7; offset < 2 * CELL + 512; offset += 700) {
        bytes[offset] ^= (byte) Gf256.multiply(GF256.gfInv((byte) (index ^ 1)) & 0xff, 5);
      }
      Sabotage.overwrite(parity, bytes);
    }
    assertThat(file.read()).isEqualTo(file.content());
    String[] arguments = {"verify", file.path().toString(), "--repair", "--all", "--json"};
    Run repair = new RepairRuns(cluster).run(() -> Run.on(cluster, arguments)).exitsWith(0);
    assertThat(file.read()).isNotEqualTo(file.content());
    return repair.json().get("faults").get(0).get("saved").asText();
  }

  private static String recipe(int number) throws IOException {
    String page = Files.readString(ClassPaths.PROJECT.resolve("docs/reference/healing.md"));
    return page.split("## Getting a file back\n")[1].split("```sh\n")[number].split("```")[0];
  }

  private void follow(String recipe, String file, String saved) throws Exception {
    Files.writeString(scratch.resolve("core-site.xml"), "<configuration/>");
    // The tests log to standard output, where Hadoop itself does not.
    Files.writeString(scratch.resolve("log4j.properties"), "log4j.rootLogger=OFF");
    ProcessBuilder shell = new ProcessBuilder("bash", "-ec", HDFS_COMMAND + recipe);
    shell
        .environment()
        .putAll(
            Map.of(
                "JAVA",
                System.getProperty("java.home") + "/bin/java",
                "CLASSPATH",
                scratch + ":" + System.getProperty("java.class.path"),
                "CLUSTER",
                cluster.fs().getUri().toString(),
                "FILE",
                file,
                "SAVED",
                saved));
    Run.process(shell.directory(scratch.toFile()), scratch).exitsWith(0);
  }

  private static void assertRestored(StripedFile file) throws IOException {
    assertThat(DFSTestUtil.readFileAsBytes(cluster.fs(), file.path().suffix(".restored")))
        .isEqualTo(file.content());
  }
}
