package io.hadooplrc.construction;

import io.hadooplrc.algebra.BinaryField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Subspaces of dimension u in GF(2)^m, any two of which share only 0. */
final class Spreads {
  private Spreads() {}

  /** How many {@link #bases} can give. */
  static int size(int m, int u) {
    int whole = (1 << m) - 1;
    int leftOver = (1 << u) * ((1 << m % u) - 1);
    return (whole - leftOver) / ((1 << u) - 1);
  }

  /** A basis, as bit vectors, for each of the first {@code count} subspaces. */
  static List<int[]> bases(int m, int u, int count) {
    return m % u == 0 ? spread(m, u, count) : partialSpread(m, u, count);
  }

  /** The cosets of the subfield GF(2^u) in GF(2^m), which cover everything. */
  private static List<int[]> spread(int m, int u, int count) {
    BinaryField field = BinaryField.ofDegree(m);
    long cosets = size(m, u);
    List<int[]> bases = new ArrayList<>();
    while (bases.size() < count) {
      int[] basis = new int[u];
      Arrays.setAll(basis, j -> field.powerOfX(bases.size() + j * cosets));
      bases.add(basis);
    }
    return bases;
  }

  /** The graphs {(x, cx)} over the top u coordinates, then the same again below those. */
  private static List<int[]> partialSpread(int m, int u, int count) {
    List<int[]> bases = new ArrayList<>();
    for (int rest = m - u; rest >= u; rest -= u) {
      BinaryField field = BinaryField.ofDegree(rest);
      for (int c = 0; c < 1 << rest && bases.size() < count; c++) {
        int[] basis = new int[u];
        for (int j = 0; j < u; j++) {
          basis[j] = (1 << (rest + j)) | field.multiply(c, 1 << j);
        }
        bases.add(basis);
      }
    }
    if (bases.size() < count) {
      int[] last = new int[u];
      Arrays.setAll(last, j -> 1 << j);
      bases.add(last);
    }
    return bases;
  }
}
