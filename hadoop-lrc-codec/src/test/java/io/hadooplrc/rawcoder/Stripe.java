package io.hadooplrc.rawcoder;

import io.hadooplrc.code.LinearCode;
import io.hadooplrc.kernel.Memory;
import io.hadooplrc.kernel.SlowField;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Random data with its parity, worked out by the oracle and not by a coder. */
final class Stripe {
  private final int dataCount;
  private final int[][] rows;
  private final byte[][] cells;

  Stripe(LinearCode code, int length, Random random) {
    dataCount = code.dimension();
    rows = new int[code.length()][dataCount];
    cells = Arrays.copyOf(Memory.randomCells(dataCount, length, random), code.length());
    for (int block = 0; block < rows.length; block++) {
      for (int data = 0; data < dataCount; data++) {
        rows[block][data] = code.coefficient(block, data);
      }
      if (block >= dataCount) {
        cells[block] = SlowField.combine(rows[block], cells);
      }
    }
  }

  byte[][] cells(int... blocks) {
    return IntStream.of(blocks).mapToObj(block -> cells[block].clone()).toArray(byte[][]::new);
  }

  byte[][] data() {
    return cells(IntStream.range(0, dataCount).toArray());
  }

  byte[][] parity() {
    return cells(IntStream.range(dataCount, cells.length).toArray());
  }

  /** Every cell in its place, and null for each lost block. */
  byte[][] without(int... lost) {
    byte[][] left = cells(IntStream.range(0, cells.length).toArray());
    for (int block : lost) {
      left[block] = null;
    }
    return left;
  }

  /** These cells in their places, and null for all others. */
  byte[][] only(int... kept) {
    return without(others(kept));
  }

  /** Whether the blocks that are left determine the wanted ones, by the oracle's rank. */
  boolean canRebuild(int[] wanted, int[] lost) {
    int[] left = others(lost);
    return rank(IntStream.of(left))
        == rank(IntStream.concat(IntStream.of(left), IntStream.of(wanted)));
  }

  private int rank(IntStream blocks) {
    return SlowField.rank(blocks.mapToObj(block -> rows[block]).toArray(int[][]::new));
  }

  private int[] others(int[] blocks) {
    boolean[] listed = new boolean[cells.length];
    for (int block : blocks) {
      listed[block] = true;
    }
    return IntStream.range(0, cells.length).filter(block -> !listed[block]).toArray();
  }
}
