package io.hadooplrc.benchmarks.chaos;

import io.hadooplrc.benchmarks.Table;
import io.hadooplrc.benchmarks.processes.AnsweringCluster;
import io.hadooplrc.benchmarks.processes.Network;
import io.hadooplrc.kit.Patience;
import io.hadooplrc.kit.PlainClients;
import io.hadooplrc.kit.Policies;
import io.hadooplrc.kit.chaos.ChaosFile;
import io.hadooplrc.kit.chaos.Disks;
import io.hadooplrc.kit.chaos.Disks.Copy;
import io.hadooplrc.kit.chaos.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;

/** A round is a storm of faults under writers and readers, after which every file must heal. */
final class Rounds implements Workload.Rules {
  private static final int CELL = 16 << 10;
  private static final int PASSES_BETWEEN_REPORTS = 8;

  private static final int PLAIN_ATTEMPTS = 2;
  private static final Duration TIME_TO_NOTICE = Duration.ofSeconds(10);

  private final AnsweringCluster cluster;
  private final DistributedFileSystem plain;
  private final Random random;
  private final Faults faults;
  private final Disks disks;
  private final Workload workload;

  Rounds(AnsweringCluster cluster, Network network, long seed) throws IOException {
    this.cluster = cluster;
    plain = PlainClients.like(cluster.fs());
    random = new Random(seed);
    faults = new Faults(cluster, network, new Random(random.nextLong()));
    disks = new Disks(cluster.fs());
    List<ErasureCodingPolicy> policies = new ArrayList<>();
    for (String name : List.of("RS-6-3", "LRC-10-5", "LRC-6-4", "RS-LRC-10-5", "RS-LRC-6-4")) {
      policies.add(Policies.enable(cluster.fs(), name, CELL));
    }
    workload = new Workload(cluster.fs(), policies, 8 * CELL, random.nextLong());
  }

  void storm() throws Exception {
    // Bytes are destroyed only now, while every file is whole, and at most two blocks of a group.
    // Every policy survives that, so any loss is the fault of the software.
    Random damage = new Random(random.nextLong());
    for (ChaosFile file : workload.files()) {
      if (damage.nextInt(4) == 0) {
        for (List<Copy> group : disks.copies(file)) {
          disks.corrupt(group.get(damage.nextInt(group.size())), damage);
        }
      }
    }
    if (random.nextInt(3) == 0) {
      faults.destroyNode();
    }
    faults.burden();
    workload.during(
        this,
        () -> {
          letRun(2, 6);
          faults.strike();
          letRun(10, 30);
          faults.strike();
          letRun(0, 10);
          if (random.nextInt(3) > 0) {
            faults.failOver();
          }
          letRun(10, 25);
          faults.mendAll();
        });
  }

  void heal() throws IOException {
    cluster.dataNodes.forEach(node -> disks.add(node.disk));
    cluster.awaitAllNodes();
    AtomicInteger passes = new AtomicInteger();
    Patience.awaitingLong("every file to heal")
        .pollInterval(Duration.ofSeconds(3))
        .until(
            () -> {
              List<String> ailing = List.copyOf(disks.ailments(workload.files()).values());
              // After a failover nothing is deleted until the next block report, hours away.
              if (!ailing.isEmpty() && passes.getAndIncrement() % PASSES_BETWEEN_REPORTS == 0) {
                System.err.printf("  %d files to heal, such as %s%n", ailing.size(), ailing.get(0));
                cluster.requestBlockReports();
              }
              return ailing;
            },
            List::isEmpty);
    workload.endRound();
    cluster.checkHooks();
  }

  String summary() {
    List<String> events = Workload.EVENTS;
    Table table = new Table("Policy", events.stream());
    workload
        .tally()
        .forEach(
            (policy, counts) ->
                table.add(policy, events.stream().map(event -> counts.getOrDefault(event, 0))));
    return String.format("Faults: %s%n%n%s", faults, table);
  }

  @Override
  public boolean excusesWrites() {
    return true;
  }

  @Override
  public Optional<DistributedFileSystem> plainClient() {
    return Optional.of(plain);
  }

  /** A plain reader may lag behind a hooked one only until the NameNode notices the losses. */
  @Override
  public boolean excusesRead(ChaosFile file, boolean byPlainClient) throws IOException {
    for (int attempt = 0; byPlainClient && attempt < PLAIN_ATTEMPTS; attempt++) {
      Patience.pause(TIME_TO_NOTICE);
      if (reads(plain, file) || !reads(cluster.fs(), file)) {
        return true;
      }
    }
    return !byPlainClient;
  }

  private static boolean reads(DistributedFileSystem client, ChaosFile file) {
    try {
      DFSTestUtil.readFileAsBytes(client, file.path);
      return true;
    } catch (IOException | NullPointerException e) {
      return false;
    }
  }

  /**
   * Hadoop's own reader returns wrong bytes if a block fails after it has filled one of several
   * cells. No hook applies to Reed-Solomon or a plain client, so there a read keeps to the length
   * that the manual calls safe.
   */
  @Override
  public int longestByPosition(ChaosFile file, boolean byPlainClient) {
    return file.isReedSolomon() || byPlainClient
        ? (2 * file.policy.getNumDataUnits() - 2) * CELL
        : Integer.MAX_VALUE;
  }

  @Override
  public void rest(Random choices) {
    Patience.pause(Duration.ofMillis(choices.nextInt(2000)));
  }

  private void letRun(int leastSeconds, int mostSeconds) {
    Patience.pause(Duration.ofSeconds(random.nextInt(leastSeconds, mostSeconds + 1)));
  }
}
