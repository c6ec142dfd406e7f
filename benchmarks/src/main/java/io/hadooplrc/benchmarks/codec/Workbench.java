package io.hadooplrc.benchmarks.codec;

import io.hadooplrc.benchmarks.codec.Comparison.Sides;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.code.RepairPlan;
import io.hadooplrc.kernel.Kernel;
import io.hadooplrc.kernel.Kernels;
import io.hadooplrc.rawcoder.LrcCoders;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawEncoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;

/** Builds the sides of each comparison for one kernel and cell size. */
final class Workbench {
  private static final ErasureCoderOptions RS_6_3 = new ErasureCoderOptions(6, 3);
  private static final int[] ONE_LOST = {0};

  /** In most policies these share a local group, which is the hard case. */
  private static final int[] THREE_LOST = {0, 1, 2};

  private final Kernel kernel;
  private final String isaLPath;
  private final Cells direct;
  private final Cells heap;

  Workbench(Kernel kernel, int cell, String isaLPath) {
    this.kernel = kernel;
    this.isaLPath = isaLPath;
    this.direct = new Cells(true, cell);
    this.heap = new Cells(false, cell);
  }

  static Kernel kernelNamed(String name) {
    return Kernels.available().stream().filter(k -> k.name().equals(name)).findAny().orElseThrow();
  }

  Sides encodeBesideRs(LinearCode code) {
    return new Sides(
        encoding(direct, code),
        isaL().multiplying(isaL().reedSolomonRows(3), direct.range(0, 6), direct.range(6, 9)));
  }

  /** Any dense row of six entries costs ISA-L the same, so a parity row stands in for a repair. */
  Sides rebuildBesideRs(LinearCode code) {
    return new Sides(
        rebuilding(direct, code, ONE_LOST),
        isaL().multiplying(isaL().reedSolomonRows(1), direct.range(1, 7), direct.of(ONE_LOST)));
  }

  Sides encodeBesideMemcpy(LinearCode code) {
    return new Sides(encoding(direct, code), Memcpy.across(direct.range(0, code.length())));
  }

  Sides encodeBesideIsaL(LinearCode code) throws IOException {
    int k = code.dimension();
    int[][] rows = matrix(code.length() - k, k, (row, data) -> code.coefficient(k + row, data));
    return besideIsaL(
        encoding(direct, code), rows, direct.range(0, k), direct.range(k, code.length()));
  }

  /** ISA-L is given our plan, so it too reads only the blocks that it needs. */
  Sides rebuildBesideIsaL(LinearCode code) throws IOException {
    BlockSet lost = BlockSet.of(THREE_LOST);
    RepairPlan plan = code.planRepair(lost, code.blocks().minus(lost)).orElseThrow();
    int[] sources = plan.sources().toArray();
    int[][] rows =
        matrix(3, sources.length, (row, i) -> plan.coefficient(THREE_LOST[row], sources[i]));
    return besideIsaL(
        rebuilding(direct, code, THREE_LOST), rows, direct.of(sources), direct.of(THREE_LOST));
  }

  Sides encodeBesideHadoop(LinearCode code) {
    return new Sides(encoding(heap, code), heap.encoding(new RSRawEncoder(RS_6_3)));
  }

  Sides rebuildBesideHadoop(LinearCode code) {
    return new Sides(
        rebuilding(heap, code, ONE_LOST), heap.rebuilding(new RSRawDecoder(RS_6_3), ONE_LOST));
  }

  Sides encodeOnHeap(LinearCode code) {
    return new Sides(encoding(heap, code), encoding(direct, code));
  }

  Sides rebuildOnHeap(LinearCode code) {
    return new Sides(rebuilding(heap, code, ONE_LOST), rebuilding(direct, code, ONE_LOST));
  }

  /** Decoding empty cells checks the arguments and finds the plan, and does nothing else. */
  Sides findPlan(LinearCode code) {
    RawErasureDecoder decoder = LrcCoders.decoder(code, kernel);
    ByteBuffer[] inputs = Cells.empty(code.length(), BlockSet.of(ONE_LOST));
    ByteBuffer[] outputs = Cells.empty(1, BlockSet.empty());
    return new Sides(
        () -> decoder.decode(inputs, ONE_LOST, outputs), rebuilding(direct, code, ONE_LOST));
  }

  Sides makePlan(LinearCode code) {
    return new Sides(new FreshPlans(code, kernel), rebuilding(direct, code, ONE_LOST));
  }

  /** The calls whose allocation is measured, by name. */
  Map<String, Side> steadyCalls(LinearCode code) {
    Map<String, Side> calls = new LinkedHashMap<>();
    calls.put("encode", encoding(direct, code));
    calls.put("encode, heap", encoding(heap, code));
    calls.put("rebuild 1", rebuilding(direct, code, ONE_LOST));
    calls.put("rebuild 1, heap", rebuilding(heap, code, ONE_LOST));
    return calls;
  }

  private Sides besideIsaL(
      Side ours, int[][] rows, List<ByteBuffer> inputs, List<ByteBuffer> outputs)
      throws IOException {
    Side peer = isaL().multiplying(rows, inputs, outputs);
    Cells.checkAgreement(ours, peer, outputs);
    return new Sides(ours, peer);
  }

  private IsaL isaL() {
    return new IsaL(isaLPath, kernel.name());
  }

  private Side encoding(Cells cells, LinearCode code) {
    return cells.encoding(LrcCoders.encoder(code, kernel));
  }

  private Side rebuilding(Cells cells, LinearCode code, int[] lost) {
    return cells.rebuilding(LrcCoders.decoder(code, kernel), lost);
  }

  private static int[][] matrix(int rowCount, int columnCount, IntBinaryOperator entry) {
    int[][] rows = new int[rowCount][columnCount];
    for (int row = 0; row < rowCount; row++) {
      for (int column = 0; column < columnCount; column++) {
        rows[row][column] = entry.applyAsInt(row, column);
      }
    }
    return rows;
  }
}
