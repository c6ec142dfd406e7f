package io.hadooplrc.admin.convert;

import io.hadooplrc.admin.Cluster;
import io.hadooplrc.admin.scrub.Fault;
import io.hadooplrc.admin.scrub.FileProof;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;

/**
 * Shows, from the DataNodes' disks, that an original's blocks agree with one another, and that
 * every block of its copy holds what the original gave.
 */
final class Proof {
  private static final String HEAL = " Run 'hdfs lrc verify --all --repair' on it first.";

  private final QuietClient client;
  private final FileProof reader;
  private final Set<String> copying = ConcurrentHashMap.newKeySet();

  @SuppressWarnings("ThreadLocalUsage") // The reader is shared, and a thread proves one file.
  private final ThreadLocal<LongConsumer> listener = new ThreadLocal<>();

  Proof(Cluster cluster, QuietClient client) {
    this.client = client;
    reader = new FileProof(cluster, bytes -> listener.get().accept(bytes));
  }

  /** Writes the copy from a proved original. Returns the CRC-32 of the bytes. */
  int copyProved(Original original, Copy copy, LongConsumer onRead, LongConsumer beforeCopying)
      throws IOException {
    listener.set(onRead);
    HdfsLocatedFileStatus file = client.locate(original.exactPath);
    FileProof.Result found = reader.read(original.path, file);
    keepSoundLocations(file, found.faults());
    OptionalInt proved = found.crc32();
    // A file renamed ahead of the walk comes up again. Two threads cannot both pin its blocks.
    if (!copying.add(original.exactPath)) {
      throw new ChangedException();
    }
    if (!proved.isPresent()) {
      // A data block must be decoded, so no checksum would show a read of a node that has returned.
      client.pinned.put(original.exactPath, file.getLocatedBlocks());
    }
    try {
      int copied = copy.write(beforeCopying);
      if (proved.isPresent() && proved.getAsInt() != copied) {
        throw new IOException("Two readings of it differ." + HEAL);
      }
      return copied;
    } finally {
      client.pinned.remove(original.exactPath);
      copying.remove(original.exactPath);
    }
  }

  /** A file may lack blocks, as long as each one that it has could be checked against others. */
  private static void keepSoundLocations(HdfsLocatedFileStatus file, List<Fault> faults)
      throws IOException {
    if (faults.isEmpty()) {
      return;
    }
    if (faults.stream().anyMatch(fault -> fault.kind.compareTo(Fault.Kind.WRONG_BYTES) >= 0)) {
      throw new IOException("It is not sound: " + describe(faults) + HEAL);
    }
    List<LocatedBlock> blocks = file.getLocatedBlocks().getLocatedBlocks();
    Set<String> unsound =
        faults.stream()
            .map(fault -> fault.group + "@" + fault.dataNode)
            .collect(Collectors.toSet());
    blocks.replaceAll(block -> without(unsound, block));
    Layout layout = Layout.of(file);
    for (LocatedBlock block : blocks) {
      boolean isChecked =
          layout.isReadable(block, location -> true)
              && (layout.width() == 1
                  || IntStream.range(0, block.getLocations().length)
                      .allMatch(one -> layout.isReadable(block, other -> other != one)));
      if (!isChecked) {
        throw new IOException(
            "Too little of it can be read to check the rest: "
                + describe(faults)
                + " Bring its DataNodes back, or let HDFS repair it.");
      }
    }
  }

  private static LocatedBlock without(Set<String> unsound, LocatedBlock block) {
    String name = block.getBlock().getBlockName();
    DatanodeInfo[] holders = block.getLocations();
    int[] kept =
        IntStream.range(0, holders.length)
            .filter(i -> !unsound.contains(name + "@" + Cluster.nameOf(holders[i])))
            .toArray();
    DatanodeInfo[] nodes =
        Arrays.stream(kept).mapToObj(i -> holders[i]).toArray(DatanodeInfo[]::new);
    String[] ids =
        Arrays.stream(kept).mapToObj(i -> block.getStorageIDs()[i]).toArray(String[]::new);
    StorageType[] types =
        Arrays.stream(kept).mapToObj(i -> block.getStorageTypes()[i]).toArray(StorageType[]::new);
    long offset = block.getStartOffset();
    if (!block.isStriped()) {
      LocatedBlock rest =
          new LocatedBlock(block.getBlock(), nodes, ids, types, offset, block.isCorrupt(), null);
      rest.setBlockToken(block.getBlockToken());
      return rest;
    }
    LocatedStripedBlock group = (LocatedStripedBlock) block;
    byte[] indices = new byte[kept.length];
    LocatedStripedBlock rest =
        new LocatedStripedBlock(
            block.getBlock(), nodes, ids, types, indices, offset, block.isCorrupt(), null);
    for (int i = 0; i < kept.length; i++) {
      rest.getBlockIndices()[i] = group.getBlockIndices()[kept[i]];
      rest.getBlockTokens()[i] = group.getBlockTokens()[kept[i]];
    }
    return rest;
  }

  /** Returns the copy as it was read. */
  HdfsLocatedFileStatus requireStored(Copy copy, int crc, LongConsumer onRead) throws IOException {
    listener.set(onRead);
    HdfsLocatedFileStatus stored = client.locate(copy.path);
    FileProof.Result found = reader.read(copy.path, stored);
    if (!found.faults().isEmpty()) {
      throw new IOException(
          "Its copy is not sound on disk: " + describe(found.faults()) + " Run this again.");
    }
    if (!found.crc32().equals(OptionalInt.of(crc))) {
      throw new IOException("Its copy differs from it on disk. Run this again.");
    }
    return stored;
  }

  private static String describe(List<Fault> faults) {
    Fault worst = faults.get(0);
    return worst.kind
        + " in "
        + (worst.block == null ? worst.group : worst.block + " on " + worst.dataNode)
        + " ("
        + worst.detail
        + ").";
  }
}
