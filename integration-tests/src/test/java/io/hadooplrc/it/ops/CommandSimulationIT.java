package io.hadooplrc.it.ops;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code convert} and {@code verify --repair} under faults. See docs/internals/testing.md. */
class CommandSimulationIT {
  private static final int[][] RACKS = {
    {3, 3, 3, 2, 2}, {12}, {4, 4, 4}, {5, 3, 2, 1, 1}, {3, 3, 3, 3, 3, 2}, {7, 6}, {4, 3, 3, 3}
  };

  /** So many seeds in a row share their racks, since a cluster takes long to start. */
  private static final int SEEDS_PER_CLUSTER = 20;

  private static final Map<String, Integer> OUTCOMES = new TreeMap<>();
  private static ShakyCluster cluster;

  static LongStream seeds() {
    long first = Long.getLong("commands.first", 1);
    return LongStream.range(first, first + Long.getLong("commands.seeds", 12));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void noFileIsWorseOffThanAfterDoingNothing(long seed) throws Exception {
    int[] racks = RACKS[(int) (seed / SEEDS_PER_CLUSTER % RACKS.length)];
    if (cluster == null || seed % SEEDS_PER_CLUSTER == 0) {
      stop();
      cluster = new ShakyCluster(racks);
    }
    CommandTrial trial = new CommandTrial(cluster, seed);
    try {
      OUTCOMES.merge(trial.play(System.getProperty("commands.only", "")), 1, Integer::sum);
      System.out.printf("Seed %d: %s%n", seed, String.join("\n", trial.log));
      cluster.lrc.fs().delete(new Path("/files"), true);
    } catch (Exception | AssertionError e) {
      stop();
      String history = String.join("\n", trial.log);
      throw new AssertionError(
          String.format(
              "Seed %d, on racks of %s: %s%n%s", seed, Arrays.toString(racks), e, history),
          e);
    }
  }

  private static void stop() {
    if (cluster != null) {
      cluster.lrc.stop();
      cluster = null;
    }
  }

  @AfterAll
  static void sumUp() {
    stop();
    System.out.println("Files: " + OUTCOMES);
  }
}
