package io.hadooplrc.cli;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.hdfs.LrcPolicies;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;

/** Counts a tree's block groups by health, from the NameNode's listings alone. */
final class Census {
  private static final Comparator<DamagedFile> WORST_FIRST =
      Comparator.comparing((DamagedFile file) -> file.worst)
          .thenComparingLong(file -> file.groups.getOrDefault(file.worst, 0L))
          .thenComparingLong(file -> file.missingBlocks)
          .reversed()
          .thenComparing(file -> file.path);

  private final TreeWalk walk;
  private final Worst<DamagedFile> damaged;
  private final Map<Health, Long> groups = new EnumMap<>(Health.class);
  private Health worst = Health.HEALTHY;

  private static final class DamagedFile {
    final String path;
    final String policy;
    final Map<Health, Long> groups = new EnumMap<>(Health.class);
    Health worst = Health.HEALTHY;
    long missingBlocks;

    DamagedFile(String path, String policy) {
      this.path = path;
      this.policy = policy;
    }
  }

  private Census(Cluster cluster, int listed) {
    walk = new TreeWalk(cluster, /* withLocations= */ true);
    damaged = new Worst<>(listed, WORST_FIRST);
  }

  static Census of(Cluster cluster, int listed, Progress progress) throws IOException {
    Census census = new Census(cluster, listed);
    census.walk.run(census::count, progress);
    return census;
  }

  private void count(String path, HdfsFileStatus status) {
    ErasureCodingPolicy policy = status.getErasureCodingPolicy();
    LinearCode code = LrcPolicies.code(policy);
    DamagedFile file = new DamagedFile(path, policy.getName());
    for (LocatedStripedBlock group :
        walk.finishedGroups(((HdfsLocatedFileStatus) status).getLocatedBlocks())) {
      BlockSet zeros = LrcPolicies.zeros(policy, group.getBlockSize(), 0);
      BlockSet staying = staying(group);
      Health health = health(code, group, staying, zeros);
      groups.merge(health, 1L, Long::sum);
      file.groups.merge(health, 1L, Long::sum);
      file.worst = worse(file.worst, health);
      file.missingBlocks += code.blocks().minus(zeros).minus(staying).size();
    }
    worst = worse(worst, file.worst);
    if (file.worst != Health.HEALTHY) {
      damaged.add(file);
    }
  }

  private static Health health(
      LinearCode code, LocatedStripedBlock group, BlockSet staying, BlockSet zeros) {
    // The NameNode lists corrupt copies only once the sound ones no longer suffice.
    if (group.isCorrupt()) {
      return Health.LOST;
    }
    Health health = Health.of(code, staying, zeros);
    BlockSet readable = LrcPolicies.blockSet(group.getBlockIndices());
    boolean hangsOnRetiredNodes =
        health == Health.LOST && Health.of(code, readable, zeros) != Health.LOST;
    return hangsOnRetiredNodes ? Health.CRITICAL : health;
  }

  /** A decommissioned node still serves its blocks, but may be switched off at any time. */
  private static BlockSet staying(LocatedStripedBlock group) {
    BlockSet blocks = BlockSet.empty();
    for (int i = 0; i < group.getLocations().length; i++) {
      if (!group.getLocations()[i].isDecommissioned()) {
        blocks = blocks.with(group.getBlockIndices()[i]);
      }
    }
    return blocks;
  }

  private static Health worse(Health one, Health other) {
    return one.compareTo(other) >= 0 ? one : other;
  }

  Verdict verdict() {
    return worst.verdict.worse(walk.verdict());
  }

  Json toJson() {
    List<Json> files = new ArrayList<>();
    for (DamagedFile file : damaged.list()) {
      files.add(
          new Json()
              .put("path", file.path)
              .put("policy", file.policy)
              .put("worst", file.worst.key)
              .put("missingBlocks", file.missingBlocks)
              .put("blockGroups", byHealth(file.groups)));
    }
    return walk.toJson(verdict())
        .put("blockGroups", byHealth(groups))
        .put("damagedFiles", damaged.seen())
        .put("worstFiles", files);
  }

  private static Json byHealth(Map<Health, Long> counts) {
    Json json = new Json();
    for (Health health : Health.values()) {
      json.put(health.key, counts.getOrDefault(health, 0L));
    }
    return json;
  }

  String toText() {
    Table totals = new Table(1).row("State", "Block groups");
    for (Health health : Health.values()) {
      totals.row(health.label, groups.getOrDefault(health, 0L));
    }
    StringBuilder text = new StringBuilder(walk.toText()).append('\n').append(totals);
    if (!damaged.list().isEmpty()) {
      Table files = new Table(4).row("Worst state", "Groups in it", "Policy", "File");
      for (DamagedFile file : damaged.list()) {
        long inWorstState = file.groups.getOrDefault(file.worst, 0L);
        files.row(file.worst.label, inWorstState, file.policy, Text.printable(file.path));
      }
      text.append('\n').append(files);
    }
    if (damaged.leftOut() > 0) {
      text.append("Not listed: ").append(Text.count(damaged.leftOut(), "damaged file"));
      text.append(". --top lists more.\n");
    }
    return text.toString();
  }
}
