package io.hadooplrc.construction;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.algebra.Matrix;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The few constructions behind every optimal quaternary family. A matrix is written as its rows
 * with spaces between, in the digits 0, 1, 2 = w and 3 = w^2.
 */
final class QuaternaryRecipes {
  /** Checks of the [6,3,4] hexacode. */
  static final String HEXACODE = "111111 010313 001331";

  /** Checks of a [4,2,3] code. */
  static final String MDS_4 = "1111 0123";

  /** Checks of a [5,3,3] code. */
  static final String MDS_5 = "11022 13103";

  private static final Field GF4 = Field.GF4;

  private QuaternaryRecipes() {}

  static byte[][] parse(String matrix) {
    return Arrays.stream(matrix.split(" ", -1))
        .filter(digits -> !digits.isEmpty())
        .map(QuaternaryRecipes::parseRow)
        .toArray(byte[][]::new);
  }

  private static byte[] parseRow(String digits) {
    byte[] row = new byte[digits.length()];
    for (int i = 0; i < row.length; i++) {
      row[i] = (byte) GF4.element(digits.charAt(i) - '0');
    }
    return row;
  }

  /** Each symbol of a [k + extra, k] MDS code, {@code copies} times. Past 1 extra, k is 2 or 3. */
  static LinearCode repeated(int k, int extra, int copies) {
    int length = LinearCode.checkLength(((long) k + extra) * copies);
    byte[][] outer = extra < 2 ? identityThenOnes(k) : parse("111100 012310 013201");
    byte[][] rows = new byte[k][length];
    List<BlockSet> groups = new ArrayList<>();
    for (int symbol = 0; symbol < k + extra; symbol++) {
      for (int row = 0; row < k; row++) {
        Arrays.fill(rows[row], symbol * copies, (symbol + 1) * copies, outer[row][symbol]);
      }
      groups.add(BlockSet.range(symbol * copies, (symbol + 1) * copies));
    }
    return LinearCode.fromGenerator(Matrix.of(GF4, length, rows)).withGroupHints(groups);
  }

  private static byte[][] identityThenOnes(int k) {
    byte[][] rows = new byte[k][k + 1];
    for (int row = 0; row < k; row++) {
      rows[row][row] = 1;
      rows[row][k] = 1;
    }
    return rows;
  }

  /** Groups that are all alike, but that the last loses {@code dropped} columns. */
  static LinearCode equalGroups(byte[][] local, String global, int groups, int dropped) {
    LinearCode.checkLength((long) groups * local[0].length - dropped);
    Checks checks = new Checks(GF4);
    for (int group = 1; group <= groups; group++) {
      checks.addGroup(local, parse(global), group == groups ? dropped : 0);
    }
    return checks.toCode();
  }

  /**
   * Three global rows. With f = c1 + c2, the sum of its first two symbols, group j adds (c1, f, jf)
   * to them, and the fifth group (c1, 0, f): the last two rows run through a spread of GF(4)^2.
   */
  static LinearCode pointSpread(String localRows, int groups) {
    byte[][] local = parse(localRows);
    int size = local[0].length;
    Checks checks = new Checks(GF4);
    for (int j = 0; j < groups; j++) {
      byte[][] global = {
        parseRow("1000"), mix(j < 4 ? 1 : 0, 0), mix(j < 4 ? GF4.element(j) : 1, 0)
      };
      checks.addGroup(local, Checks.firstColumns(global, size));
    }
    return checks.toCode();
  }

  /**
   * Five global rows over hexacode groups. With f = c1 + c2 and g = c1 + c3, a group adds c1, then
   * (f, g), then (f, g) times its own element of GF(16): a spread of 17 lines in GF(4)^4.
   */
  static LinearCode lineSpread(int groups) {
    Checks checks = new Checks(GF4);
    byte[] first = parseRow("100000");
    for (int j = 0; j < Math.min(groups, 16); j++) {
      int a = GF4.element(j % 4);
      int b = GF4.element(j / 4);
      int wb = GF4.multiply(GF4.element(2), b);
      byte[][] global = {first, mix(1, 0), mix(0, 1), mix(a, wb), mix(b, a ^ b)};
      checks.addGroup(parse(HEXACODE), global);
    }
    if (groups == 17) {
      byte[][] global = {first, mix(0, 0), mix(0, 0), mix(1, 0), mix(0, 1)};
      checks.addGroup(parse(HEXACODE), global);
    }
    return checks.toCode();
  }

  /** The row of six that computes x(c1 + c2) + y(c1 + c3). */
  private static byte[] mix(int x, int y) {
    return new byte[] {(byte) (x ^ y), (byte) x, (byte) y, 0, 0, 0};
  }

  /** Groups with the same local rows, each with its own columns of {@code globalRows}. */
  static LinearCode slicedGlobals(String localRows, String globalRows, int groups) {
    byte[][] local = parse(localRows);
    int size = local[0].length;
    Checks checks = new Checks(GF4);
    for (int group = 0; group < groups; group++) {
      int start = group * size;
      checks.addGroup(
          local,
          Arrays.stream(parse(globalRows))
              .map(row -> Arrays.copyOfRange(row, start, start + size))
              .toArray(byte[][]::new));
    }
    return checks.toCode();
  }

  /** The code checked by the first n columns of a matrix. */
  static LinearCode shortened(String checks, int n) {
    return LinearCode.fromParityCheck(Matrix.of(GF4, n, Checks.firstColumns(parse(checks), n)));
  }

  /** The code generated by a matrix less some columns, which count from 1. */
  static LinearCode punctured(String generator, int... removed) {
    byte[][] rows = parse(generator);
    int width = rows[0].length;
    int[] kept = BlockSet.range(1, width + 1).minus(BlockSet.of(removed)).toArray();
    Arrays.setAll(kept, i -> kept[i] - 1);
    return LinearCode.fromGenerator(Matrix.of(GF4, width, rows).columns(kept));
  }
}
