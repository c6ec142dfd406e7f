package io.hadooplrc.construction;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.algebra.Matrix;
import io.hadooplrc.algebra.Span;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Qiu and Fu, "Some New Constructions of Optimal Linear Codes and Alphabet-Optimal (r,
 * delta)-Locally Repairable Codes".
 *
 * <p>The generator's columns are the points of a projective space, less those in some coordinate
 * subspaces. Several such copies of the space, the paper's "blocks", may stand side by side. Any
 * two points of a line give all the others on it, so lines are the local groups.
 */
public final class ProjectiveCodes {
  private static final int MAX_VECTORS = 1 << 24;
  private static final int LINES_TRIED = 64;

  private ProjectiveCodes() {}

  /**
   * Each of {@code copies} lists the subspaces to remove from one copy of the space, and each
   * subspace lists its coordinates, from 1 to m. So {@code {{1}, {2, 3}}} removes a point and a
   * line, and {@code {}} removes nothing.
   */
  public static LinearCode build(Field field, int m, int[][]... copies) {
    if (m < 2 || Math.pow(field.size(), m) > MAX_VECTORS) {
      throw new IllegalArgumentException(
          "m must be at least 2, and q^m at most " + MAX_VECTORS + ", but m is " + m);
    }
    List<byte[]> columns = new ArrayList<>();
    List<BlockSet> lines = new ArrayList<>();
    for (int[][] removed : copies) {
      List<byte[]> points = points(field, m, supports(removed, m));
      LinearCode.checkLength((long) columns.size() + points.size());
      lines.addAll(coveringLines(field, points, columns.size()));
      columns.addAll(points);
    }
    if (columns.isEmpty()) {
      throw new IllegalArgumentException("No point is left. Remove smaller subspaces.");
    }
    Matrix generator = Matrix.of(field, m, columns.toArray(new byte[0][])).transpose();
    return LinearCode.fromGenerator(generator).withGroupHints(lines);
  }

  private static int[] supports(int[][] subspaces, int m) {
    int[] supports = new int[subspaces.length];
    for (int i = 0; i < supports.length; i++) {
      for (int coordinate : subspaces[i]) {
        if (coordinate < 1 || coordinate > m) {
          throw new IllegalArgumentException(
              "Coordinates run from 1 to " + m + ", so there is no coordinate " + coordinate);
        }
        supports[i] |= 1 << (coordinate - 1);
      }
    }
    return supports;
  }

  /** The vectors whose first entry other than 0 is 1, support by support. */
  private static List<byte[]> points(Field field, int m, int[] removedSupports) {
    List<Integer> kept = new ArrayList<>();
    long count = 0;
    for (int support = 1; support < 1 << m; support++) {
      if (!isInsideAny(support, removedSupports)) {
        count += Math.round(Math.pow(field.size() - 1, Integer.bitCount(support) - 1));
        if (count <= LinearCode.MAX_LENGTH) {
          kept.add(support);
        }
      }
    }
    LinearCode.checkLength(count);
    List<byte[]> points = new ArrayList<>();
    for (int support : kept) {
      byte[] point = new byte[m];
      point[Integer.numberOfTrailingZeros(support)] = 1;
      fill(field, point, support & (support - 1), points);
    }
    return points;
  }

  private static boolean isInsideAny(int support, int[] supports) {
    for (int other : supports) {
      if ((support & ~other) == 0) {
        return true;
      }
    }
    return false;
  }

  private static void fill(Field field, byte[] point, int coordinates, List<byte[]> points) {
    if (coordinates == 0) {
      points.add(point.clone());
      return;
    }
    for (int value = 1; value < field.size(); value++) {
      point[Integer.numberOfTrailingZeros(coordinates)] = (byte) field.element(value);
      fill(field, point, coordinates & (coordinates - 1), points);
    }
  }

  /** A well-filled line through every point that has one, as block indices from {@code first}. */
  private static List<BlockSet> coveringLines(Field field, List<byte[]> points, int first) {
    Map<ByteBuffer, Integer> blocks = new HashMap<>();
    for (int i = 0; i < points.size(); i++) {
      blocks.put(ByteBuffer.wrap(points.get(i)), first + i);
    }
    List<BlockSet> lines = new ArrayList<>();
    BlockSet covered = BlockSet.empty();
    for (int i = 0; i < points.size(); i++) {
      BlockSet best = BlockSet.empty();
      int tries = covered.contains(first + i) ? 0 : Math.min(LINES_TRIED, points.size() - 1);
      for (int tried = 0; tried < tries && best.size() <= field.size(); tried++) {
        // Partners spread over the whole list, since neighbours lie on much the same lines.
        int partner = (i + 1 + tried * (points.size() - 1) / tries) % points.size();
        BlockSet line = line(field, points.get(i), points.get(partner), blocks).with(first + i);
        best = line.size() > best.size() ? line : best;
      }
      if (best.size() >= 3) {
        lines.add(best);
        covered = covered.union(best);
      }
    }
    return lines;
  }

  /** The points other than {@code a} that are left of the line through it and {@code b}. */
  private static BlockSet line(Field field, byte[] a, byte[] b, Map<ByteBuffer, Integer> blocks) {
    int[] found = new int[field.size()];
    int count = 0;
    for (int scalar = 0; scalar < field.size(); scalar++) {
      byte[] sum = b.clone();
      field.addMultiple(sum, a, field.element(scalar));
      Integer block = blocks.get(ByteBuffer.wrap(field.withOneAt(sum, Span.firstNonZero(sum))));
      if (block != null) {
        found[count++] = block;
      }
    }
    return BlockSet.of(Arrays.copyOf(found, count));
  }
}
