package io.hadooplrc.it.engines;

import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.kit.Policies;
import io.hadooplrc.kit.Ports;
import io.hadooplrc.kit.process.Answers;
import io.hadooplrc.kit.process.Child;
import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Java;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Real HBase, with its own Hadoop, gives two tables the same history. One stays under RS-6-3. The
 * other gets our policy in HBase, and then a compaction. HBase's root stays replicated, for the
 * sake of its write-ahead logs. {@code .ci/matrix} runs this.
 */
class HbaseCheck {
  private static final int ROWS = 6000;

  /** Between the rows that are got one by one. Each of HBase's blocks has two of them. */
  private static final int STEP = 50;

  /** So that HBase's blocks of 64 KiB are short positional reads, as they are with 1 MiB. */
  private static final int CELL = 64 << 10;

  private static final String ROOT = "/files/hbase";

  @RegisterExtension
  static final LrcCluster cluster = LrcCluster.ofNodes(15).with(DFS_HEARTBEAT_INTERVAL_KEY, 1);

  private Child hbase;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"RS-LRC-10-5, false", "LRC-10-5, true"})
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void givesTheSameResultsAsUnderReedSolomon(String name, boolean withJar) throws Exception {
    String reedSolomon = Policies.enable(cluster.fs(), "RS-6-3", CELL).getName();
    String policy = Policies.enable(cluster.fs(), name, CELL).getName();
    TableFiles ours =
        new TableFiles(cluster, new org.apache.hadoop.fs.Path(ROOT, "data/default/ours"));
    try (Child started = start(withJar)) {
      hbase = started;
      assertThat(hbase.ask("start", cluster.fs().getUri() + ROOT, folder, Ports.reserve()))
          .isEqualTo("done");
      onBothTables("create", reedSolomon);
      onBothTables("put", 0, ROWS);
      assertThat(hbase.ask("alter", "ours", policy)).isEqualTo("done");
      onBothTables("compact");
      onBothTables("delete", ROWS, 7);
      assertBothTablesHold(ROWS);
      ours.assertWholeUnder(policy);

      // HBase has the files open. A plain reader bears three dead nodes, and a plain writer two.
      List<DataNode> doomed = ours.threeHolders();
      cluster.crash(doomed);
      assertBothTablesHold(ROWS);
      cluster.revive(doomed.get(0));
      onBothTables("put", ROWS, 2 * ROWS);
      onBothTables("compact");
      assertBothTablesHold(2 * ROWS);

      cluster.reviveAll();
      ours.assertWholeUnder(policy);
    } finally {
      System.out.println(hbase == null ? "" : hbase.log());
    }
  }

  /** Java compiles the program as it starts it, so that our build needs none of HBase's jars. */
  private Child start(boolean withJar) throws IOException {
    List<Object> classPath = new ArrayList<>();
    classPath.add(ClassPaths.locationOf(Answers.class));
    classPath.add(Files.readString(Path.of(System.getProperty("hbase.classpath.file"))));
    if (withJar) {
      classPath.add(ClassPaths.OUR_JAR);
    }
    Path program = ClassPaths.locationOf(HbaseCheck.class).resolve("SmallHbase.java");
    Java java =
        Java.quick()
            .forDaemons()
            .with(
                "-Xmx1g", "-Dorg.apache.hbase.thirdparty.io.netty.tryReflectionSetAccessible=true")
            .with("--add-opens=java.base/java.nio=ALL-UNNAMED")
            .with("--add-opens=java.base/sun.nio.ch=ALL-UNNAMED")
            .with("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED")
            .on(classPath);
    return new Child(
        java.run(program.toString()).directory(folder.toFile()), folder.resolve("log"));
  }

  private void onBothTables(String request, Object... details) throws IOException {
    for (String table : List.of("theirs", "ours")) {
      List<Object> words = new ArrayList<>(List.of(request, table));
      words.addAll(List.of(details));
      assertThat(hbase.ask(words.toArray())).as("%s", words).isEqualTo("done");
    }
  }

  private void assertBothTablesHold(int rows) throws IOException {
    for (String table : List.of("theirs", "ours")) {
      assertThat(hbase.ask("scan", table)).as(table).isEqualTo(countAndSum(rows, 1));
      assertThat(hbase.ask("get", table, rows, STEP)).as(table).isEqualTo(countAndSum(rows, STEP));
    }
  }

  /** Every seventh of the first rows was deleted. */
  private static String countAndSum(int rows, int step) {
    var ids =
        IntStream.range(0, rows)
            .filter(id -> id % step == 0 && (id >= ROWS || id % 7 != 0))
            .summaryStatistics();
    return ids.getCount() + " " + ids.getSum();
  }
}
