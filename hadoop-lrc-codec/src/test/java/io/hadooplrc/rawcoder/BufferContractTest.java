package io.hadooplrc.rawcoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.management.ThreadMXBean;
import io.hadooplrc.catalog.Catalog;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.kernel.Kernel;
import io.hadooplrc.kernel.Memory;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.io.erasurecode.ECChunk;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What Hadoop's callers rely on, for every kernel and kind of buffer. */
@ParameterizedClass
@MethodSource("io.hadooplrc.kernel.Kernels#available")
class BufferContractTest {
  private static final LinearCode CODE = Catalog.code(10, 5);
  private static final int[] LENGTHS = {0, 1, 63, 64, 65, 257, 4097, 10_000};

  private final Random random = new Random(5);
  private final RawErasureEncoder encoder;
  private final RawErasureDecoder decoder;

  BufferContractTest(Kernel kernel) {
    encoder = LrcCoders.encoder(CODE, kernel);
    decoder = LrcCoders.decoder(CODE, kernel);
  }

  @ParameterizedTest
  @EnumSource
  void encodingConsumesInputsAndLeavesOutputsReadyToRead(Memory memory) throws IOException {
    for (int length : LENGTHS) {
      Stripe stripe = new Stripe(CODE, length, random);
      ByteBuffer[] inputs = inputs(memory, stripe.data());
      ByteBuffer[] outputs = outputs(memory, 5, length);

      if (length % 2 == 0) {
        encoder.encode(inputs, outputs);
      } else {
        encoder.encode(chunks(inputs), chunks(outputs));
      }

      assertConsumed(inputs, stripe.data(), length);
      assertReady(outputs, stripe.parity());
    }
  }

  @ParameterizedTest
  @EnumSource
  void decodingConsumesEvenUnreadInputsAndLeavesOutputsReadyToRead(Memory memory)
      throws IOException {
    int[] erased = {13, 2};
    for (int length : LENGTHS) {
      Stripe stripe = new Stripe(CODE, length, random);
      ByteBuffer[] inputs = inputs(memory, stripe.without(erased));
      ByteBuffer[] outputs = outputs(memory, 2, length);

      if (length % 2 == 0) {
        decoder.decode(inputs, erased, outputs);
      } else {
        decoder.decode(chunks(inputs), erased, chunks(outputs));
      }

      assertConsumed(inputs, stripe.without(erased), length);
      assertReady(outputs, stripe.cells(erased));
      assertThat(erased).containsExactly(13, 2);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aChunkMarkedAllZeroCountsAsZerosWhateverItHolds(Memory memory) throws IOException {
    byte[][] cells = new Stripe(CODE, 5000, random).only(0, 1, 3, 12);
    ByteBuffer[] inputs = inputs(memory, cells);
    ByteBuffer[] outputs = outputs(memory, 1, 5000);
    ECChunk[] chunks = chunks(inputs);
    for (int block : new int[] {0, 1, 3}) {
      chunks[block].setAllZero(true);
    }

    decoder.decode(chunks, new int[] {2}, chunks(outputs));

    assertReady(outputs, new byte[][] {cells[12]});
    assertThat(inputs[0].remaining()).isZero();
    assertThat(Memory.content(inputs[0], 5000))
        .isEqualTo(inputs[0].isReadOnly() ? cells[0] : new byte[5000]);
  }

  @Test
  void aFatalLossChangesNoBuffer() {
    byte[][] cells = new Stripe(CODE, 300, random).without(0, 1, 2, 3);
    ByteBuffer[] inputs = inputs(Memory.DIRECT, cells);
    byte[][] stale = Memory.randomCells(2, 300, random);
    ByteBuffer[] outputs = inputs(Memory.DIRECT, stale);
    ECChunk[] chunks = chunks(inputs);
    chunks[9].setAllZero(true);

    assertThatIOException()
        .isThrownBy(() -> decoder.decode(chunks, new int[] {3, 1}, chunks(outputs)))
        .withMessageContainingAll("blocks [1, 3] of LRC-10-5", "[0, 1, 2, 3] are lost");

    assertReady(outputs, stale);
    assertReady(Arrays.copyOfRange(inputs, 4, 15), Arrays.copyOfRange(cells, 4, 15));
  }

  @Test
  void badArgumentsAreRefusedByName() {
    byte[][] cells = new Stripe(CODE, 8, random).without(2);
    byte[][] ragged = cells.clone();
    ragged[7] = new byte[9];
    int[] erased = {2};
    ByteBuffer[] readOnly = {ByteBuffer.allocate(8).asReadOnlyBuffer()};

    assertRefused("10 inputs", () -> encoder.encode(new byte[9][8], new byte[5][8]));
    assertRefused("5 outputs", () -> encoder.encode(new byte[10][8], new byte[4][8]));
    assertRefused(
        "Input 2 is null", () -> encoder.encode(Arrays.copyOf(cells, 10), new byte[5][8]));
    assertRefused("Output 0 has 7", () -> encoder.encode(new byte[10][8], new byte[5][7]));
    assertRefused("15 inputs", () -> decoder.decode(new byte[14][8], erased, new byte[1][8]));
    assertRefused("1 outputs", () -> decoder.decode(cells, erased, new byte[2][8]));
    assertRefused("Output 0 is null", () -> decoder.decode(cells, erased, new byte[1][]));
    assertRefused("Input 7 has 9", () -> decoder.decode(ragged, erased, new byte[1][8]));
    assertRefused("index 15", () -> decoder.decode(cells, new int[] {15}, new byte[1][8]));
    assertRefused("index -1", () -> decoder.decode(cells, new int[] {-1}, new byte[1][8]));
    assertRefused("read-only", () -> decoder.decode(inputs(Memory.HEAP, cells), erased, readOnly));
  }

  @ParameterizedTest
  @EnumSource(names = {"HEAP", "DIRECT", "READ_ONLY_HEAP"})
  void aCallAllocatesNothingThatGrowsWithTheCell(Memory memory) throws IOException {
    int length = 1 << 18;
    ByteBuffer[] inputs = inputs(memory, new byte[10][length]);
    ByteBuffer[] outputs = outputs(memory, 5, length);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    for (int call = 0; call < 2; call++) {
      ByteBuffer[] data = Stream.of(inputs).map(ByteBuffer::duplicate).toArray(ByteBuffer[]::new);
      ByteBuffer[] left = new ByteBuffer[15];
      Arrays.setAll(left, block -> block < 3 ? null : inputs[block % 10].duplicate());

      long before = threads.getCurrentThreadAllocatedBytes();
      encoder.encode(data, outputs);
      decoder.decode(left, new int[] {0, 1, 2}, Arrays.copyOf(outputs, 3));
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isLessThan(8192);
  }

  private ByteBuffer[] inputs(Memory memory, byte[][] cells) {
    return Stream.of(cells)
        .map(cell -> cell == null ? null : memory.input(cell, random))
        .toArray(ByteBuffer[]::new);
  }

  private ByteBuffer[] outputs(Memory memory, int count, int length) {
    return Stream.of(Memory.randomCells(count, length, random))
        .map(stale -> memory.output(stale, random))
        .toArray(ByteBuffer[]::new);
  }

  private static ECChunk[] chunks(ByteBuffer[] buffers) {
    return Stream.of(buffers).map(b -> b == null ? null : new ECChunk(b)).toArray(ECChunk[]::new);
  }

  private static void assertConsumed(ByteBuffer[] inputs, byte[][] cells, int length) {
    assertThat(Stream.of(inputs).filter(Objects::nonNull)).noneMatch(ByteBuffer::hasRemaining);
    for (int i = 0; i < inputs.length; i++) {
      assertThat(inputs[i] == null ? null : Memory.content(inputs[i], length)).isEqualTo(cells[i]);
    }
  }

  private static void assertReady(ByteBuffer[] buffers, byte[][] cells) {
    assertThat(buffers).isEqualTo(Stream.of(cells).map(ByteBuffer::wrap).toArray());
    assertThat(buffers).allMatch(Memory::guardsAreIntact);
  }

  private static void assertRefused(String cause, ThrowingCallable call) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(cause);
  }
}
