package io.hadooplrc.benchmarks.hdfs;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.metrics2.lib.MutableCounterLong;

/** One embedded DataNode and its disk. */
public final class Node {
  private final DataNode daemon;
  private final Path disk;

  Node(Configuration clusterConf, Path disk) throws IOException {
    Configuration conf = new Configuration(clusterConf);
    conf.set("dfs.datanode.data.dir", disk.toUri().toString());
    this.disk = disk;
    daemon = DataNode.createDataNode(null, conf);
  }

  public DatanodeID id() {
    return daemon.getDatanodeId();
  }

  /** The finished blocks on the disk, by file name. */
  public Map<String, Path> blocks() throws IOException {
    Map<String, Path> blocks = new HashMap<>();
    try (Stream<Path> files = Files.walk(disk)) {
      files
          .filter(file -> Block.isBlockFilename(file.toFile()))
          .forEach(file -> blocks.put(file.getFileName().toString(), file));
    }
    return blocks;
  }

  public long bytesStored() throws IOException {
    return blocks().values().stream().mapToLong(file -> file.toFile().length()).sum();
  }

  boolean hasStarted() {
    return daemon.isDatanodeFullyStarted();
  }

  boolean isIdle() {
    return daemon.getXmitsInProgress() == 0 && daemon.getXceiverCount() == 0;
  }

  /** Blocks vanish during the search, which {@link Files#walk} would not tolerate. */
  boolean isEmpty() {
    return holdsNoBlock(disk.toFile());
  }

  private static boolean holdsNoBlock(File file) {
    File[] children = file.listFiles();
    return children == null
        ? !Block.isBlockFilename(file)
        : Stream.of(children).allMatch(Node::holdsNoBlock);
  }

  /** Read from its field, because JMX serves values up to ten seconds old. */
  long counter(String name) {
    try {
      Object counter =
          FieldUtils.readField(daemon.getMetrics(), StringUtils.uncapitalize(name), true);
      return ((MutableCounterLong) counter).value();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  void destroy() throws IOException {
    daemon.shutdown();
    // Some of the daemon's threads outlive it for a moment, and may still touch the disk.
    EmbeddedCluster.await("the deletion of " + disk, () -> FileUtil.fullyDelete(disk.toFile()));
  }
}
