package io.hadooplrc.benchmarks.codec;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.kernel.Kernel;
import io.hadooplrc.rawcoder.LrcCoders;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;

/** Each call plans and compiles the repair of a survivable loss that no cache has seen. */
final class FreshPlans implements Side {
  private static final int MAX_LOSSES = 1000;

  @SuppressWarnings("ArrayRecordComponent") // The decoder takes arrays, and no Loss is compared.
  private record Loss(ByteBuffer[] inputs, int[] lost, ByteBuffer[] outputs) {}

  private final LinearCode code;
  private final Kernel kernel;
  private final List<Loss> losses = new ArrayList<>();
  private RawErasureDecoder decoder;
  private int next;

  FreshPlans(LinearCode code, Kernel kernel) {
    this.code = code;
    this.kernel = kernel;
    List<BlockSet> candidates = new ArrayList<>();
    for (int mask = 1; mask < 1 << code.length(); mask++) {
      candidates.add(BlockSet.fromMask(mask));
    }
    Collections.shuffle(candidates, new Random(1));
    candidates.stream()
        .filter(lost -> code.rank(code.blocks().minus(lost)) == code.dimension())
        .limit(MAX_LOSSES)
        .forEach(
            lost ->
                losses.add(
                    new Loss(
                        Cells.empty(code.length(), lost),
                        lost.toArray(),
                        Cells.empty(lost.size(), BlockSet.empty()))));
    decoder = decoderWithNoPlans();
  }

  @Override
  public void call() throws IOException {
    if (next == losses.size()) {
      next = 0;
      decoder = decoderWithNoPlans();
    }
    Loss loss = losses.get(next++);
    decoder.decode(loss.inputs(), loss.lost(), loss.outputs());
  }

  private RawErasureDecoder decoderWithNoPlans() {
    return LrcCoders.decoder(LinearCode.fromGenerator(code.generator()), kernel);
  }
}
