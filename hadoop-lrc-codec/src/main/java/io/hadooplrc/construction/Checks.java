package io.hadooplrc.construction;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.algebra.Matrix;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Builds the parity-check matrix that most of these constructions share: each group has local rows
 * of its own, and a share of some global rows.
 *
 * <pre>
 *   local  .      .
 *   .      local  .
 *   .      .      local
 *   global global global
 * </pre>
 */
final class Checks {
  private final Field field;
  private final List<byte[][]> locals = new ArrayList<>();
  private final List<byte[][]> globals = new ArrayList<>();
  private int length;

  Checks(Field field) {
    this.field = field;
  }

  /** The single local row of a group whose blocks add up to zero. */
  static byte[][] ones(int groupSize) {
    byte[] row = new byte[LinearCode.checkLength(groupSize)];
    Arrays.fill(row, (byte) 1);
    return new byte[][] {row};
  }

  void addGroup(byte[][] local, byte[][] global) {
    addGroup(local, global, 0);
  }

  /** Adds a group without its last few columns, which shortens the code. */
  void addGroup(byte[][] local, byte[][] global, int dropped) {
    int size = local[0].length - dropped;
    length = LinearCode.checkLength((long) length + size);
    locals.add(firstColumns(local, size));
    globals.add(firstColumns(global, size));
  }

  static byte[][] firstColumns(byte[][] rows, int count) {
    return Arrays.stream(rows).map(row -> Arrays.copyOf(row, count)).toArray(byte[][]::new);
  }

  LinearCode toCode() {
    List<byte[]> rows = new ArrayList<>();
    byte[][] globalRows = new byte[globals.get(0).length][length];
    List<BlockSet> groups = new ArrayList<>();
    int start = 0;
    for (int group = 0; group < locals.size(); group++) {
      int size = locals.get(group)[0].length;
      for (byte[] local : locals.get(group)) {
        byte[] row = new byte[length];
        System.arraycopy(local, 0, row, start, size);
        rows.add(row);
      }
      for (int row = 0; row < globalRows.length; row++) {
        System.arraycopy(globals.get(group)[row], 0, globalRows[row], start, size);
      }
      groups.add(BlockSet.range(start, start + size));
      start += size;
    }
    rows.addAll(Arrays.asList(globalRows));
    Matrix checks = Matrix.of(field, length, rows.toArray(new byte[0][]));
    return LinearCode.fromParityCheck(checks).withGroupHints(groups);
  }
}
