package io.hadooplrc.code;

import io.hadooplrc.algebra.Field;
import java.util.Arrays;

/**
 * How to rebuild some blocks: each wanted block is the sum, over the sources, of a coefficient
 * times the source. Immutable.
 */
public final class RepairPlan {
  private final BlockSet wanted;
  private final int[] wantedBlocks;
  private final BlockSet sources;
  private final BlockSet reads;
  private final byte[][] coefficients;

  /** Takes, for each wanted block in order, a check with a 1 there, or zeros for a known zero. */
  RepairPlan(Field field, RepairRequest request, byte[][] checks) {
    wanted = request.wanted;
    wantedBlocks = wanted.toArray();
    coefficients = new byte[checks.length][];
    int[] usable = request.usable().toArray();
    int[] used = new int[usable.length];
    int usedCount = 0;
    for (int i = 0; i < checks.length; i++) {
      coefficients[i] = new byte[checks[i].length];
    }
    for (int block : usable) {
      int anyBits = 0;
      for (int i = 0; i < checks.length; i++) {
        coefficients[i][block] = (byte) field.negate(checks[i][block] & 0xff);
        anyBits |= checks[i][block];
      }
      if (anyBits != 0) {
        used[usedCount++] = block;
      }
    }
    sources = BlockSet.of(Arrays.copyOf(used, usedCount));
    reads = sources.minus(request.inHand);
  }

  public BlockSet wanted() {
    return wanted;
  }

  /** Every block with a coefficient other than zero, those in hand included. */
  public BlockSet sources() {
    return sources;
  }

  /** The sources that are not in hand. */
  public BlockSet reads() {
    return reads;
  }

  /** From 0 to 255; 0 for any block that is not a source. */
  public int coefficient(int wantedBlock, int sourceBlock) {
    int row = Arrays.binarySearch(wantedBlocks, wantedBlock);
    if (row < 0) {
      throw new IllegalArgumentException(
          "This plan rebuilds blocks " + wanted + ", not block " + wantedBlock);
    }
    return sources.contains(sourceBlock) ? coefficients[row][sourceBlock] & 0xff : 0;
  }

  @Override
  public String toString() {
    return "rebuild " + wanted + " from " + sources;
  }
}
