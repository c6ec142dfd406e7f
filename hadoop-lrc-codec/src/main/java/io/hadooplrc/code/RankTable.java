package io.hadooplrc.code;

import io.hadooplrc.Internal;
import io.hadooplrc.algebra.Matrix;
import io.hadooplrc.algebra.Span;
import java.util.Arrays;

/** The rank of every set of blocks of a short code, for callers that ask very many times. */
@Internal
public final class RankTable {
  private final byte[] ranks;

  RankTable(LinearCode code) {
    int length = code.length();
    int parities = length - code.dimension();
    if (code.dimension() <= parities) {
      ranks = columnRanks(code.generator());
      return;
    }
    // The parity checks have fewer rows, and rank(S) = |S| - m + their rank outside S.
    byte[] checkRanks = columnRanks(code.parityCheck());
    ranks = new byte[checkRanks.length];
    for (int mask = 0; mask < ranks.length; mask++) {
      ranks[mask] =
          (byte) (Integer.bitCount(mask) - parities + checkRanks[ranks.length - 1 - mask]);
    }
  }

  private static byte[] columnRanks(Matrix matrix) {
    byte[] ranks = new byte[1 << matrix.columnCount()];
    fill(ranks, matrix.transpose(), new Span(matrix.field()), 0, matrix.columnCount());
    return ranks;
  }

  /** Fills in every set that is {@code mask} plus some of the columns below {@code below}. */
  private static void fill(byte[] ranks, Matrix columns, Span span, int mask, int below) {
    if (span.dimension() == columns.columnCount()) {
      Arrays.fill(ranks, mask, mask + (1 << below), (byte) span.dimension());
      return;
    }
    ranks[mask] = (byte) span.dimension();
    for (int column = 0; column < below; column++) {
      if (span.add(columns.row(column))) {
        fill(ranks, columns, span, mask | 1 << column, column);
        span.removeLast();
      } else {
        // A column already in the span changes no rank.
        System.arraycopy(ranks, mask, ranks, mask | 1 << column, 1 << column);
      }
    }
  }

  /** Bit i of the mask stands for block i. */
  public int rank(int mask) {
    return ranks[mask];
  }
}
