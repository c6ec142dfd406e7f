package io.hadooplrc.benchmarks.codec;

import io.hadooplrc.code.BlockSet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.io.ElasticByteBufferPool;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;

/** A buffer for each block of a stripe, from the pool that HDFS's striped streams use. */
final class Cells {
  private static final int MAX_BLOCKS = 16;

  private final ByteBuffer[] cells = new ByteBuffer[MAX_BLOCKS];

  Cells(boolean direct, int length) {
    ElasticByteBufferPool pool = new ElasticByteBufferPool();
    Random random = new Random(1);
    byte[] noise = new byte[length];
    for (int block = 0; block < cells.length; block++) {
      random.nextBytes(noise);
      cells[block] = pool.getBuffer(direct, length).put(0, noise);
    }
  }

  /** Cells of no bytes, and null for the absent blocks. */
  static ByteBuffer[] empty(int count, BlockSet absent) {
    ByteBuffer[] cells = new ByteBuffer[count];
    for (int block : BlockSet.range(0, count).minus(absent)) {
      cells[block] = ByteBuffer.allocateDirect(0);
    }
    return cells;
  }

  List<ByteBuffer> of(int... blocks) {
    return IntStream.of(blocks).mapToObj(block -> cells[block]).toList();
  }

  List<ByteBuffer> range(int from, int to) {
    return of(IntStream.range(from, to).toArray());
  }

  Side encoding(RawErasureEncoder encoder) {
    int dataCount = encoder.getNumDataUnits();
    ByteBuffer[] inputs = Arrays.copyOf(cells, dataCount);
    ByteBuffer[] outputs = Arrays.copyOfRange(cells, dataCount, encoder.getNumAllUnits());
    return () -> {
      rewind(inputs);
      rewind(outputs);
      encoder.encode(inputs, outputs);
    };
  }

  /** The decoder is offered every block that is not lost. */
  Side rebuilding(RawErasureDecoder decoder, int... lost) {
    ByteBuffer[] inputs =
        Arrays.copyOf(cells, decoder.getNumDataUnits() + decoder.getNumParityUnits());
    ByteBuffer[] outputs = of(lost).toArray(ByteBuffer[]::new);
    for (int block : lost) {
      inputs[block] = null;
    }
    return () -> {
      rewind(inputs);
      rewind(outputs);
      decoder.decode(inputs, lost, outputs);
    };
  }

  /** Refuses to time two sides that should write the same bytes and do not. */
  static void checkAgreement(Side ours, Side peer, List<ByteBuffer> outputs) throws IOException {
    if (!written(ours, outputs).equals(written(peer, outputs))) {
      throw new IOException("ISA-L and hadoop-lrc wrote different bytes for the same matrix");
    }
  }

  private static List<ByteBuffer> written(Side side, List<ByteBuffer> outputs) throws IOException {
    outputs.forEach(output -> output.put(0, new byte[output.capacity()]));
    side.call();
    return outputs.stream()
        .map(output -> ByteBuffer.allocate(output.capacity()).put(output.rewind()).flip())
        .toList();
  }

  private static void rewind(ByteBuffer[] buffers) {
    for (ByteBuffer buffer : buffers) {
      if (buffer != null) {
        buffer.rewind();
      }
    }
  }
}
