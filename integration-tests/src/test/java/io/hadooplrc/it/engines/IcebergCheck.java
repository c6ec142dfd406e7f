package io.hadooplrc.it.engines;

import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.kit.process.ClassPaths;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Real Iceberg in Spark gives two tables the same history: one under RS-6-3, and one under our
 * policy, metadata included. {@code .ci/matrix} runs this.
 */
class IcebergCheck {
  private static final long ROWS = 60_000;
  private static final String RESULT = "result\t";
  private static final Path WAREHOUSE = new Path("/files");

  private static final String FILL =
      """
      CREATE TABLE ice.%1$s.t (id bigint, digest string) USING iceberg
        TBLPROPERTIES ('format-version' = '2', 'write.delete.mode' = 'merge-on-read');
      INSERT INTO ice.%1$s.t SELECT id, md5(string(id)) FROM range(0, 60000, 1, 1);
      ALTER TABLE ice.%1$s.t CREATE TAG filled;
      DELETE FROM ice.%1$s.t WHERE id %% 7 = 0""";
  private static final String REWRITE =
      """
      MERGE INTO ice.%1$s.t t USING (SELECT id FROM range(0, 60000, 14, 1)) s ON t.id = s.id
        WHEN NOT MATCHED THEN INSERT (id, digest) VALUES (s.id, md5(string(s.id)));
      CALL ice.system.rewrite_data_files(table => '%1$s.t', options => map('rewrite-all', 'true'))""";
  private static final String QUERY =
      """
      SELECT 'result', count(*), sum(id) FROM ice.%1$s.t WHERE digest = md5(string(id));
      SELECT 'result', count(*), sum(id) FROM ice.%1$s.t VERSION AS OF 'filled'
        WHERE digest = md5(string(id))""";

  @RegisterExtension
  static final LrcCluster cluster = LrcCluster.ofNodes(15).with(DFS_HEARTBEAT_INTERVAL_KEY, 1);

  @TempDir File folder;

  @ParameterizedTest
  @CsvSource({"RS-LRC-10-5, false", "LRC-10-5, true"})
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void givesTheSameResultsAsUnderReedSolomon(String policy, boolean withJar) throws Exception {
    Spark spark = spark(withJar);
    namespace("theirs", "RS-6-3");
    TableFiles ours = namespace("ours", policy);

    assertBothTablesHold(id -> id % 7 != 0, spark, FILL, QUERY);
    ours.assertWholeUnder(cluster.policy(policy).getName());

    // Spark finds out for itself. A plain reader bears three dead nodes, and a plain writer two.
    List<DataNode> doomed = ours.threeHolders();
    cluster.crash(doomed);
    assertBothTablesHold(id -> id % 7 != 0, spark, QUERY);
    cluster.revive(doomed.get(0));
    assertBothTablesHold(id -> id % 7 != 0 || id % 14 == 0, spark, REWRITE, QUERY);

    cluster.reviveAll();
    ours.assertWholeUnder(cluster.policy(policy).getName());
  }

  private Spark spark(boolean withJar) {
    String jars = System.getProperty("iceberg.jar");
    return new Spark(
        System.getProperty("iceberg.spark.home"),
        cluster,
        folder,
        "spark.driver.extraClassPath=" + (withJar ? jars + ":" + ClassPaths.OUR_JAR : jars),
        "spark.sql.extensions=org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
        "spark.sql.shuffle.partitions=1",
        "spark.sql.catalog.ice=org.apache.iceberg.spark.SparkCatalog",
        "spark.sql.catalog.ice.type=hadoop",
        "spark.sql.catalog.ice.warehouse=" + cluster.fs().makeQualified(WAREHOUSE));
  }

  private static TableFiles namespace(String name, String policy) throws Exception {
    Path path = new Path(WAREHOUSE, name);
    cluster.fs().mkdirs(path);
    cluster.fs().setErasureCodingPolicy(path, cluster.policy(policy).getName());
    return new TableFiles(cluster, path);
  }

  /** Now, and all rows as of the tag. */
  private static void assertBothTablesHold(LongPredicate ids, Spark spark, String... scripts)
      throws Exception {
    List<String> statements = new ArrayList<>();
    for (String namespace : List.of("theirs", "ours")) {
      for (String script : scripts) {
        statements.add(script.formatted(namespace));
      }
    }
    String now = result(ids);
    String tagged = result(id -> true);
    assertThat(spark.sql(statements.toArray(String[]::new)))
        .filteredOn(row -> row.startsWith(RESULT))
        .containsExactly(now, tagged, now, tagged);
  }

  private static String result(LongPredicate ids) {
    var rows = LongStream.range(0, ROWS).filter(ids).summaryStatistics();
    return RESULT + rows.getCount() + "\t" + rows.getSum();
  }
}
