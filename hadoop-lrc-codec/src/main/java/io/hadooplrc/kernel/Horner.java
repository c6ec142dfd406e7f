package io.hadooplrc.kernel;

import io.hadooplrc.algebra.Gf256;

/**
 * One row, arranged for few multiplications.
 *
 * <p>Terms with the same coefficient form a group, which is summed and then multiplied once. When a
 * group's coefficient is the sum of other groups' coefficients, its terms can join each of those
 * groups instead, trading a multiplication for a few XORs. So a row over GF(4) needs one
 * multiplication and a row over GF(16) three, however long they are.
 */
final class Horner {
  private final int multiplyCost;

  /** For each coefficient, the slots it multiplies, as bits. */
  private final long[] groups = new long[256];

  /** The coefficients in use. The first is always 1, which costs nothing, even if unused. */
  private final int[] factors;

  private int factorCount = 1;

  Horner(int[] row, int multiplyCost) {
    this.multiplyCost = multiplyCost;
    factors = new int[row.length + 1];
    factors[0] = 1;
    for (int slot = 0; slot < row.length; slot++) {
      if (row[slot] > 1 && groups[row[slot]] == 0) {
        factors[factorCount++] = row[slot];
      }
      groups[row[slot]] |= row[slot] == 0 ? 0 : 1L << slot;
    }
    boolean improved = true;
    while (improved) {
      improved = dissolveBestGroup();
    }
  }

  /** Appends instructions that leave the row's value in the accumulator. */
  void emit(Program.Builder program) {
    int pending = 0;
    for (int i = factorCount - 1; i >= 0; i--) {
      int factor = factors[i];
      if (pending != 0 && (groups[factor] != 0 || factor == 1)) {
        program.add(Program.MULTIPLY, Gf256.multiply(pending, Gf256.inverse(factor)));
      }
      for (long slots = groups[factor]; slots != 0; slots &= slots - 1) {
        program.add(pending == 0 ? Program.LOAD : Program.XOR, Long.numberOfTrailingZeros(slots));
        pending = factor;
      }
    }
  }

  private boolean dissolveBestGroup() {
    int bestGain = 0;
    int bestIndex = 0;
    int[] bestHosts = {};
    for (int index = 1; index < factorCount; index++) {
      int[] hosts = summands(index);
      int gain = multiplyCost - (hosts.length - 1) * Long.bitCount(groups[factors[index]]);
      if (hosts.length > 0 && gain > bestGain) {
        bestGain = gain;
        bestIndex = index;
        bestHosts = hosts;
      }
    }
    if (bestGain == 0) {
      return false;
    }
    int dissolved = factors[bestIndex];
    for (int host : bestHosts) {
      groups[host] ^= groups[dissolved];
    }
    groups[dissolved] = 0;
    factors[bestIndex] = factors[--factorCount];
    return true;
  }

  /** Returns two or three other coefficients that sum to this one, or none. */
  private int[] summands(int index) {
    int factor = factors[index];
    int[] triple = {};
    for (int i = 0; i < factorCount; i++) {
      int rest = factor ^ factors[i];
      if (inUse(rest)) {
        return new int[] {factors[i], rest};
      }
      for (int j = 0; j < i && i != index && triple.length == 0; j++) {
        if (j != index && inUse(rest ^ factors[j])) {
          triple = new int[] {factors[i], factors[j], rest ^ factors[j]};
        }
      }
    }
    return triple;
  }

  private boolean inUse(int factor) {
    return factor == 1 || groups[factor] != 0;
  }
}
