package io.hadooplrc.construction;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.algebra.Gf256;
import io.hadooplrc.algebra.Matrix;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import java.util.Arrays;

/**
 * The layout of Huang et al., "Erasure Coding in Windows Azure Storage": two groups of data, two
 * global parities, then an XOR parity for each group.
 *
 * <p>The global parities weigh a block by a and a^2. One group takes a from the low four bits of a
 * byte and the other from the high four, so no two sums of pairs agree across groups. The code then
 * survives every loss that any code of this layout could.
 */
public final class AzureCodes {
  private AzureCodes() {}

  /** Each group has {@code r} data blocks, from 1 to 15. */
  public static LinearCode build(int r) {
    if (r < 1 || r > 15) {
      throw new IllegalArgumentException("A group holds from 1 to 15 data blocks, not " + r);
    }
    int k = 2 * r;
    byte[][] rows = new byte[4][k];
    for (int block = 0; block < k; block++) {
      int group = block / r;
      int a = (block % r + 1) << (4 * group);
      rows[0][block] = (byte) a;
      rows[1][block] = (byte) Gf256.multiply(a, a);
      rows[2 + group][block] = 1;
    }
    return LinearCode.fromParityRows(Matrix.of(Field.GF256, k, rows))
        .withGroupHints(
            Arrays.asList(BlockSet.range(0, r).with(k + 2), BlockSet.range(r, k).with(k + 3)));
  }
}
