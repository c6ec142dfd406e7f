package io.hadooplrc.it.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hadooplrc.it.ops.DiskGroup.Copy;
import io.hadooplrc.it.ops.DiskGroup.Host;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** Holds a file against what doing nothing would have left of it: its first blocks, damaged. */
final class TrialJudge {
  final List<DiskGroup> groups;
  final Set<Host> stopped = new HashSet<>();
  boolean hdfsHasRepaired;

  private final ShakyCluster cluster;
  private final Path path;
  private final byte[] content;
  private final List<String> log;
  private final Map<DiskGroup, List<Copy>> untouched = new IdentityHashMap<>();
  private boolean begun;
  private String outcome = "kept";
  private boolean damagedMeanwhile;
  private boolean onlyZeroedParities;
  private boolean saidSound;
  private Run run;

  TrialJudge(ShakyCluster cluster, String path, byte[] content, List<String> log)
      throws IOException {
    this.cluster = cluster;
    this.path = new Path(path);
    this.content = content;
    this.log = log;
    groups = cluster.groupsOf(path, content);
    for (DiskGroup group : groups) {
      untouched.put(group, group.copiesOn(cluster.hosts));
    }
    assertWhole(groups);
  }

  /** None, once the file has been replaced. */
  List<Copy> firstCopiesOf(DiskGroup group) {
    return untouched.getOrDefault(group, List.of());
  }

  void damage(DiskGroup group, Copy copy, Damage damage, boolean checksumsMatch, Random random)
      throws IOException {
    log.add("Block " + copy + ": " + damage + ", checksums match: " + checksumsMatch);
    try {
      cluster.damage(copy, damage, checksumsMatch, random);
    } catch (NoSuchFileException deletedJustNow) {
      return;
    }
    damagedMeanwhile |= begun;
    onlyZeroedParities = false;
    List<Copy> copies = untouched.get(group);
    copies.remove(copy);
    copies.addAll(those(group.copiesOn(List.of(copy.host())), now -> now.index() == copy.index()));
  }

  void onlyZeroedParities() {
    onlyZeroedParities = true;
  }

  void commandBegins() {
    begun = true;
    groups.forEach(group -> log.add("Before: " + untouched.get(group)));
  }

  /** A copy must be whole and as safe from the moment that it replaces the file. */
  void commandEnded(Run run, boolean converts) throws IOException {
    this.run = run;
    saidSound = run != null && !converts && run.exitCode() == 0;
    List<DiskGroup> now = cluster.groupsOf(path.toString(), content);
    if (!isReplaced(now) || !wasRecoverable()) {
      return;
    }
    assertWhole(now);
    assertSurvivesTheSameRacks(now);
    outcome = "converted";
    untouched.clear();
    groups.clear();
    groups.addAll(now);
    for (DiskGroup group : now) {
      untouched.put(group, group.copiesOn(cluster.hosts));
    }
  }

  private void assertSurvivesTheSameRacks(List<DiskGroup> now) throws IOException {
    for (String rack : cluster.hosts.stream().map(Host::rack).distinct().toList()) {
      Predicate<Copy> left = copy -> copy.right() && !copy.host().rack().equals(rack);
      if (groups.stream().allMatch(group -> group.decodesFrom(those(untouched.get(group), left)))) {
        for (DiskGroup group : now) {
          assertThat(group.copiesOn(cluster.hosts))
              .matches(
                  all -> group.decodesFrom(those(List.copyOf(all), left)),
                  "survives the loss of " + rack);
        }
      }
    }
  }

  private boolean isReplaced(List<DiskGroup> now) {
    return now.get(0).id().getBlockId() != groups.get(0).id().getBlockId();
  }

  private boolean wasRecoverable() {
    return groups.stream()
        .allMatch(group -> group.decodesFrom(those(untouched.get(group), Copy::right)));
  }

  private void assertWhole(List<DiskGroup> file) throws IOException {
    for (DiskGroup group : file) {
      List<Copy> copies = group.copiesOn(cluster.hosts);
      int replicas =
          group.policy() == null ? cluster.lrc.fs().getFileStatus(path).getReplication() : 1;
      assertThat(copies).as("the blocks of a new file").allMatch(Copy::right, "right");
      for (int index = 0; index < group.width(); index++) {
        assertThat(rightCopiesOf(index, copies))
            .as("copies of block %d in the new %s", index, copies)
            .isGreaterThanOrEqualTo(group.expected(index).length == 0 ? 0 : replicas);
      }
    }
  }

  /** With every node back. Returns what became of the file. */
  String checkAtRest() throws IOException {
    if (isReplaced(cluster.groupsOf(path.toString(), content))) {
      return "lost before";
    }
    int offset = 0;
    for (DiskGroup group : groups) {
      check(group, offset);
      offset += group.content().length;
    }
    // Which of two copies is surplus after a node's return is HDFS's choice.
    if (!outcome.equals("saved") && (stopped.isEmpty() || !hdfsHasRepaired)) {
      assertSurvivesTheSameRacks(groups);
    }
    return outcome;
  }

  private void check(DiskGroup group, int offset) throws IOException {
    List<Copy> before = untouched.get(group);
    List<Copy> now = group.copiesOn(cluster.hosts);
    log.add("After: " + now);
    List<Copy> wrong = those(before, Copy::misleads);
    boolean codeCanTell = canPlace(group, wrong.size());
    // HDFS alone would rebuild a stopped node's block from a wrong one, and may then keep that.
    boolean hdfsMayErr = hdfsHasRepaired && !wrong.isEmpty() && (!codeCanTell || damagedMeanwhile);
    List<Copy> owed =
        those(before, copy -> copy.right() && !(hdfsMayErr && stopped.contains(copy.host())));
    boolean lostAny = false;
    for (int index = 0; index < group.width(); index++) {
      if (rightCopiesOf(index, now) < rightCopiesOf(index, owed)) {
        lostAny = true;
        outcome = "saved";
        assertThat(codeCanTell || onlyZeroedParities)
            .as("a sound copy of block %d is gone, although the evidence was clear", index)
            .isFalse();
        assertThat(saved().values())
            .as("saved bytes of block %d", index)
            .contains(group.expected(index));
      }
    }
    if (saidSound && codeCanTell && !damagedMeanwhile) {
      assertThat(now).as("what verify called sound").noneMatch(Copy::misleads);
      outcome = before.stream().allMatch(Copy::right) ? outcome : "healed";
    }
    if (readsRight(group, owed, wrong)) {
      assertReadsRight(group, offset, lostAny);
    }
  }

  /** It takes two spare checks to find and place each wrong block. */
  private boolean canPlace(DiskGroup group, int wrong) {
    Predicate<Copy> inReach = copy -> copy.sealed() && !stopped.contains(copy.host());
    return wrong == 0 || group.survivesAny(2 * wrong, those(untouched.get(group), inReach));
  }

  /** Whichever copies a reader picks. */
  private static boolean readsRight(DiskGroup group, List<Copy> right, List<Copy> wrong) {
    return wrong.isEmpty()
        ? group.decodesFrom(right)
        : wrong.stream().allMatch(copy -> copy.index() >= group.dataBlocks())
            && group.decodesFrom(those(right, copy -> copy.index() < group.dataBlocks()));
  }

  private void assertReadsRight(DiskGroup group, int offset, boolean withSavedBytes)
      throws IOException {
    byte[] bytes = new byte[group.content().length];
    // A stream for each group: Hadoop's shuns a node for the whole file after one bad block.
    try (FSDataInputStream in = cluster.lrc.fs().open(path)) {
      in.seek(offset);
      in.readFully(bytes);
    }
    if (withSavedBytes) {
      restore(bytes, offset);
    }
    assertThat(Arrays.mismatch(bytes, group.content()))
        .as("the first wrong byte read")
        .isEqualTo(-1);
  }

  /** By their names, the latest first, so that a block's original is restored last. */
  private Map<String, byte[]> saved() throws IOException {
    Map<String, byte[]> saved = new TreeMap<>(Comparator.reverseOrder());
    for (JsonNode name : run == null ? List.<JsonNode>of() : run.json().findValues("saved")) {
      if (name.isTextual()) {
        try (FSDataInputStream in = cluster.lrc.fs().open(new Path(name.asText()))) {
          saved.put(new Path(name.asText()).getName(), in.readAllBytes());
        }
      }
    }
    return saved;
  }

  /** As "Getting a file back" in docs/reference/healing.md does. */
  private void restore(byte[] bytes, int offset) throws IOException {
    saved()
        .forEach(
            (name, block) -> {
              String[] numbers = name.split("[^0-9]+");
              for (int at = 0; !name.endsWith("parity") && at < block.length; at++) {
                int cell = Integer.parseInt(numbers[4]);
                int start = Integer.parseInt(numbers[3]) + at / cell * Integer.parseInt(numbers[5]);
                bytes[start + at % cell - offset] = block[at];
              }
            });
  }

  private static long rightCopiesOf(int index, List<Copy> copies) {
    return those(copies, copy -> copy.right() && copy.index() == index).size();
  }

  private static List<Copy> those(List<Copy> copies, Predicate<Copy> test) {
    return copies.stream().filter(test).toList();
  }
}
