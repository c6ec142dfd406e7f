package io.hadooplrc.it.engines;

import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.ops.Run;
import io.hadooplrc.kit.Calls;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.server.datanode.DataNode;

/** The files that an engine keeps for one table, whose names and bytes are its own business. */
record TableFiles(LrcCluster cluster, Path folder) {
  /** Once each group has all its blocks, its parities must agree with its data. */
  void assertWholeUnder(String policy) throws IOException {
    assertThat(cluster.fs().getErasureCodingPolicy(largest()).getName()).isEqualTo(policy);
    cluster.repairUntil(
        "every block in " + folder,
        () -> {
          Run status = Run.on(cluster, "status", folder.toString(), "--json");
          return status.exitCode() == 0 && status.json().get("uncompletedGroups").asInt() == 0;
        });
    Run verify = Run.on(cluster, "verify", "--all", folder.toString(), "--json").exitsWith(0);
    assertThat(verify.json().get("bytesRead").asLong()).isPositive();
  }

  /** Those of three data blocks of the largest file. Two are in one local group. */
  List<DataNode> threeHolders() throws IOException {
    var group =
        (LocatedStripedBlock) Calls.groups(cluster.fs(), largest().toUri().getPath()).get(0);
    List<DataNode> holders = new ArrayList<>();
    for (int at = 0; at < group.getLocations().length; at++) {
      if (List.of(0, 1, 5).contains((int) group.getBlockIndices()[at])) {
        holders.add(cluster.node(group.getLocations()[at]));
      }
    }
    assertThat(holders).hasSize(3);
    return holders;
  }

  private Path largest() throws IOException {
    List<LocatedFileStatus> files = new ArrayList<>();
    RemoteIterator<LocatedFileStatus> listing = cluster.fs().listFiles(folder, true);
    while (listing.hasNext()) {
      files.add(listing.next());
    }
    return files.stream()
        .max(Comparator.comparingLong(LocatedFileStatus::getLen))
        .orElseThrow()
        .getPath();
  }
}
