package io.hadooplrc.cli;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;

/** One run of {@code verify}. As text, each fault is printed when it is found. */
final class Verification {
  private static final int FAULTS_IN_JSON = 10_000;
  private static final double MIB = 1024 * 1024;

  private final DFSClient client;
  private final Output output;
  private final Progress progress;
  private final TreeWalk walk;
  private final GroupVerifier verifier;
  private final Worst<Found> faults =
      new Worst<>(
          FAULTS_IN_JSON,
          Comparator.comparing((Found found) -> found.kind)
              .reversed()
              .thenComparingLong(found -> found.number));
  private Verdict verdict = Verdict.OK;
  private long groups;
  private long faultyGroups;
  private long bytesRead;

  private static final class Found {
    final Fault.Kind kind;
    final long number;
    final Json json;

    Found(Fault.Kind kind, long number, Json json) {
      this.kind = kind;
      this.number = number;
      this.json = json;
    }
  }

  Verification(Cluster cluster, Output output) {
    this.output = output;
    client = cluster.fs.getClient();
    progress = output.progress();
    walk = new TreeWalk(cluster, /* withLocations= */ false);
    verifier = new GroupVerifier(cluster, this::countBytes);
  }

  Verdict run() throws IOException {
    walk.run(this::verifyFile, progress);
    verdict = verdict.worse(walk.verdict());
    List<Json> listed = new ArrayList<>();
    faults.list().forEach(found -> listed.add(found.json));
    output.print(
        walk.toJson(verdict)
            .put("blockGroups", groups)
            .put("faultyBlockGroups", faultyGroups)
            .put("bytesRead", bytesRead)
            .put("faultCount", faults.seen())
            .put("faults", listed),
        walk.toText() + "Read " + soFar() + ".\n");
    return verdict;
  }

  private void countBytes(long count) {
    bytesRead += count;
    progress.report(() -> "read " + soFar());
  }

  private String soFar() {
    return String.format(
        "%s MiB in %s: %s",
        Table.decimal(bytesRead / MIB, 1),
        Text.count(groups, "block group"),
        faultyGroups == 0 ? "no faults" : faultyGroups + " with faults");
  }

  private void verifyFile(String path, HdfsFileStatus file) throws IOException {
    ErasureCodingPolicy policy = file.getErasureCodingPolicy();
    for (LocatedStripedBlock group :
        locate(path).map(walk::finishedGroups).orElse(Collections.emptyList())) {
      List<Fault> found = verifier.verify(policy, group);
      if (found.stream().anyMatch(fault -> fault.kind == Fault.Kind.UNREADABLE)) {
        // Since the file was located, a block may have moved, its token expired or the file gone.
        found =
            locateAgain(path, group)
                .map(again -> verifier.verify(policy, again))
                .orElse(Collections.emptyList());
      }
      groups++;
      faultyGroups += found.isEmpty() ? 0 : 1;
      found.forEach(fault -> report(path, group.getBlock().getBlockName(), fault));
    }
  }

  /** Empty if the file is gone. Opening it instead would set its access time. */
  private Optional<LocatedBlocks> locate(String path) throws IOException {
    try {
      client.checkAccess(path, FsAction.READ);
      return Optional.ofNullable(client.getLocatedFileInfo(path, /* needBlockToken= */ true))
          .map(HdfsLocatedFileStatus::getLocatedBlocks);
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  private Optional<LocatedStripedBlock> locateAgain(String path, LocatedStripedBlock group)
      throws IOException {
    return locate(path)
        .flatMap(
            blocks ->
                blocks.getLocatedBlocks().stream()
                    .filter(block -> block.getBlock().equals(group.getBlock()))
                    .findFirst())
        .map(LocatedStripedBlock.class::cast);
  }

  private void report(String path, String group, Fault fault) {
    verdict = verdict.worse(fault.kind.verdict);
    if (output.isJson()) {
      faults.add(new Found(fault.kind, faults.seen(), fault.toJson(path, group)));
    } else {
      output.print(fault.toText(path, group));
    }
  }
}
