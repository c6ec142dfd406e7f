package org.apache.hadoop.hdfs.server.datanode.erasurecode;

import io.hadooplrc.Internal;
import io.hadooplrc.hdfs.weave.Members;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionService;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSUtilClient.CorruptedBlocks;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.util.StripedBlockUtil.BlockReadStats;
import org.apache.hadoop.util.DataChecksum;
import org.jspecify.annotations.Nullable;

/** Opens one of Hadoop's package-private reconstruction tasks to hadoop-lrc. */
@Internal
public final class LrcRepairBridge {
  private static final Field READER =
      Members.field(StripedReconstructor.class, "stripedReader", StripedReader.class);

  private final StripedReconstructor task;
  private final StripedReconstructionInfo info;

  public LrcRepairBridge(Object task, StripedReconstructionInfo info) {
    this.task = (StripedReconstructor) task;
    this.info = info;
  }

  /** What a task needs of its sources. */
  public interface Input {
    /** Connects to the sources, which tell the checksum type. */
    void open() throws IOException;

    /** Called on any thread, for each connection to a source. */
    void connect(Socket socket, SocketAddress address, int timeout, DatanodeInfo source)
        throws IOException;

    /** Reads {@code length} bytes at the task's position from a sufficient set of sources. */
    void read(int length) throws IOException;

    /** The decoder's inputs, by block: what {@link #read} got, and the known zeros. */
    ByteBuffer[] inputs(int length);

    DataChecksum checksum();

    int bufferSize();

    /** Fixed for the task, because Hadoop subtracts at its end what it added at its start. */
    int xmits();

    void close();
  }

  /** Makes the task get its input from {@code sources} in place of Hadoop's reader. */
  public void readFrom(Input sources) {
    Members.set(READER, task, new Reader(task, info, sources));
  }

  /** Null if the reader is Hadoop's own. */
  public static @Nullable Input inputOf(Object reader) {
    return reader instanceof Reader ? ((Reader) reader).sources : null;
  }

  public static ErasureCodingPolicy policy(StripedReconstructionInfo info) {
    return info.getEcPolicy();
  }

  public ErasureCodingPolicy policy() {
    return info.getEcPolicy();
  }

  public ExtendedBlock group() {
    return info.getBlockGroup();
  }

  public byte[] sourceBlocks() {
    return info.getLiveIndices();
  }

  public DatanodeInfo[] sourceNodes() {
    return info.getSources();
  }

  public byte[] excludedBlocks() {
    return info.getExcludeReconstructedIndices();
  }

  /** Null unless the task computes a checksum. */
  public byte @Nullable [] checksumBlocks() {
    return info.getTargetIndices();
  }

  /** Null if the task computes a checksum. */
  public DatanodeInfo @Nullable [] targetNodes() {
    return info.getTargets();
  }

  public DataNode dataNode() {
    return task.getDatanode();
  }

  public Configuration configuration() {
    return task.getConf();
  }

  public long position() {
    return task.getPositionInBlock();
  }

  public long targetLength() {
    return task.getMaxTargetLength();
  }

  public long bytesRead() {
    return task.getBytesRead();
  }

  public CompletionService<BlockReadStats> newReadService() {
    return task.createReadService();
  }

  public ByteBuffer allocate(int length) {
    return task.allocateBuffer(length);
  }

  public void free(ByteBuffer buffer) {
    task.freeBuffer(buffer);
  }

  /** Connects to one of {@link #sourceNodes}. */
  public Connection connect(int source, long offset) throws IOException {
    StripedBlockReader reader = task.getStripedReader().createReader(source, offset);
    if (reader.getBlockReader() == null) {
      throw new IOException("Cannot open a block of " + group() + " on " + sourceNodes()[source]);
    }
    return new Connection(reader);
  }

  /** An open block on another DataNode. */
  public static final class Connection {
    private final StripedBlockReader reader;

    Connection(StripedBlockReader reader) {
      this.reader = reader;
    }

    /** A copy: a checksum holds a running sum, and the task computes its own while this reads. */
    public DataChecksum checksum() {
      DataChecksum inUse = reader.getBlockReader().getDataChecksum();
      return DataChecksum.newDataChecksum(inUse.getChecksumType(), inUse.getBytesPerChecksum());
    }

    /** The buffer that the next {@link #read} fills. The caller frees it. */
    public ByteBuffer newBuffer() {
      reader.freeReadBuffer();
      ByteBuffer buffer = reader.getReadBuffer();
      buffer.clear();
      return buffer;
    }

    public int read(int length, CorruptedBlocks corrupt) throws Exception {
      return reader.readFromBlock(length, corrupt).call().getBytesRead();
    }

    public void close() {
      reader.closeBlockReader();
    }
  }

  private static final class Reader extends StripedReader {
    private final Input sources;

    Reader(StripedReconstructor task, StripedReconstructionInfo info, Input sources) {
      super(task, task.getDatanode(), task.getConf(), info);
      this.sources = sources;
    }

    @Override
    void init() throws IOException {
      sources.open();
    }

    @Override
    void readMinimumSources(int length) throws IOException {
      sources.read(length);
    }

    @Override
    ByteBuffer[] getInputBuffers(int length) {
      return sources.inputs(length);
    }

    /** Each source clears its own buffer when it starts to read. */
    @Override
    void clearBuffers() {}

    @Override
    void close() {
      sources.close();
    }

    @Override
    int getBufferSize() {
      return sources.bufferSize();
    }

    @Override
    DataChecksum getChecksum() {
      return sources.checksum();
    }

    @Override
    int getXmits() {
      return sources.xmits();
    }

    /** Hadoop multiplies this up for its throttle. The sources charge their real reads to it. */
    @Override
    public int getMinRequiredSources() {
      return 0;
    }
  }
}
