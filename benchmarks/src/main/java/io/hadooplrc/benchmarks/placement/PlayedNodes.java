package io.hadooplrc.benchmarks.placement;

import io.hadooplrc.benchmarks.hdfs.BenchmarkCluster;
import io.hadooplrc.kit.Calls;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.function.Failable;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.BlockListAsLongs;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.namenode.EditLogFileOutputStream;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocols;
import org.apache.hadoop.hdfs.server.protocol.StorageBlockReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/** A NameNode whose DataNodes exist only in its tables, and whose monitors run only when told. */
final class PlayedNodes {
  static final long BLOCK_BYTES = 128 << 20;

  private static final long CAPACITY = 1L << 50;
  private static final int GROUPS_IN_A_FILE = 100;
  private static final String CLIENT = "DFSClient_benchmark";

  final BenchmarkCluster cluster = new BenchmarkCluster().timers("1h", "1h");
  final List<DatanodeRegistration> nodes = new ArrayList<>();
  final NamenodeProtocols server;
  final BlockManager manager;

  private final int racks;
  private int files;

  PlayedNodes(int count, int racks) throws IOException {
    this.racks = racks;
    cluster.conf().setLong("dfs.namenode.stale.datanode.interval", TimeUnit.DAYS.toMillis(1));
    server = cluster.start(0).nameNode().getRpcServer();
    manager = cluster.blockManager();
    // Only the making of the files would wait for the disk.
    EditLogFileOutputStream.setShouldSkipFsyncForTesting(true);
    for (int node = 0; node < count; node++) {
      nodes.add(Calls.register(server, "node" + node, node % racks, node / racks));
    }
    heartbeats(0);
    for (int node = 0; node < count; node++) {
      StorageBlockReport[] empty = {new StorageBlockReport(disk(node), BlockListAsLongs.EMPTY)};
      server.blockReport(nodes.get(node), manager.getBlockPoolId(), empty, null);
    }
  }

  private static DatanodeStorage disk(int node) {
    return new DatanodeStorage("disk" + node);
  }

  /** Each node is half full, but those of the first rack by {@code more} of their capacity more. */
  void heartbeats(double more) throws IOException {
    for (int node = 0; node < nodes.size(); node++) {
      long used = (long) (CAPACITY * (node % racks == 0 ? 0.5 + more : 0.5));
      Calls.heartbeat(
          server,
          nodes.get(node),
          new StorageReport(disk(node), false, CAPACITY, used, CAPACITY - used, used, 0));
    }
  }

  /** Closed files of full groups, of which the first {@code stored} blocks are reported. */
  List<BlockInfo> write(ErasureCodingPolicy policy, int groups, int stored) throws IOException {
    List<BlockInfo> written = new ArrayList<>();
    while (written.size() < groups) {
      String path = "/files/" + files++;
      long id = Calls.create(server, CLIENT, path, BLOCK_BYTES, policy.getName(), null).getFileId();
      ExtendedBlock last = null;
      for (int left = Math.min(GROUPS_IN_A_FILE, groups - written.size()); left > 0; left--) {
        LocatedBlock located = server.addBlock(path, CLIENT, last, null, id, null, null);
        last = new ExtendedBlock(located.getBlock());
        last.setNumBytes(BLOCK_BYTES * policy.getNumDataUnits());
        for (int index = 0; index < stored; index++) {
          report(last.getLocalBlock(), index, descriptor(located.getLocations()[index]), "");
        }
        written.add(manager.getStoredBlock(last.getLocalBlock()));
      }
      server.complete(path, CLIENT, last, id);
    }
    return written;
  }

  DatanodeDescriptor descriptor(DatanodeID node) {
    return manager.getDatanodeManager().getDatanode(node.getDatanodeUuid());
  }

  void report(Block group, int index, DatanodeDescriptor node, String movedFrom) {
    Block block = new Block(group.getBlockId() + index, BLOCK_BYTES, group.getGenerationStamp());
    cluster.locked(
        Failable.asRunnable(() -> manager.addBlock(node.getStorageInfos()[0], block, movedFrom)));
  }
}
