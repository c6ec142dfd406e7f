package io.hadooplrc.benchmarks.cluster;

import java.io.IOException;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;

/**
 * A client that is never told where the first block of a group is, as if its DataNode were dead. It
 * makes degraded reads on a cluster where nothing may be killed.
 */
final class DegradedClient extends DFSClient {
  DegradedClient(DistributedFileSystem fs) throws IOException {
    super(fs.getUri(), fs.getConf());
  }

  @Override
  public LocatedBlocks getLocatedBlocks(String path, long start, long length) throws IOException {
    LocatedBlocks groups = super.getLocatedBlocks(path, start, length);
    groups.getLocatedBlocks().replaceAll(DegradedClient::withoutFirstBlock);
    return groups;
  }

  private static LocatedBlock withoutFirstBlock(LocatedBlock located) {
    LocatedStripedBlock group = (LocatedStripedBlock) located;
    int[] places = ArrayUtils.indexesOf(group.getBlockIndices(), (byte) 0).stream().toArray();
    LocatedStripedBlock rest =
        new LocatedStripedBlock(
            group.getBlock(),
            ArrayUtils.removeAll(group.getLocations(), places),
            ArrayUtils.removeAll(group.getStorageIDs(), places),
            ArrayUtils.removeAll(group.getStorageTypes(), places),
            ArrayUtils.removeAll(group.getBlockIndices(), places),
            group.getStartOffset(),
            group.isCorrupt(),
            null);
    rest.setBlockTokens(ArrayUtils.removeAll(group.getBlockTokens(), places));
    return rest;
  }
}
