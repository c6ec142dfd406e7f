package io.hadooplrc.algebra;

import io.hadooplrc.Internal;

/**
 * Bytes as the field GF(256), with polynomial 0x11d and generator 2, as in ISA-L. Elements are ints
 * from 0 to 255, and addition is XOR.
 */
@Internal
public final class Gf256 {
  private static final int POLYNOMIAL = 0x11d;
  private static final int ORDER = 255;

  // Two periods, so that a sum of two logarithms needs no reduction.
  private static final int[] POWERS = new int[2 * ORDER];
  private static final int[] LOGARITHMS = new int[ORDER + 1];

  static {
    int power = 1;
    for (int exponent = 0; exponent < ORDER; exponent++) {
      POWERS[exponent] = power;
      POWERS[exponent + ORDER] = power;
      LOGARITHMS[power] = exponent;
      power = power < 128 ? power << 1 : (power << 1) ^ POLYNOMIAL;
    }
  }

  private Gf256() {}

  public static int multiply(int a, int b) {
    return a == 0 || b == 0 ? 0 : POWERS[LOGARITHMS[a] + LOGARITHMS[b]];
  }

  public static int inverse(int a) {
    if (a == 0) {
      throw new ArithmeticException("0 has no inverse");
    }
    return POWERS[ORDER - LOGARITHMS[a]];
  }

  /** The generator 2 raised to any whole power. */
  public static int powerOfTwo(int exponent) {
    return POWERS[Math.floorMod(exponent, ORDER)];
  }

  static void addMultiple(byte[] target, byte[] source, int factor) {
    if (factor == 1) {
      for (int i = 0; i < target.length; i++) {
        target[i] ^= source[i];
      }
      return;
    }
    int logarithm = LOGARITHMS[factor];
    for (int i = 0; i < target.length; i++) {
      if (source[i] != 0) {
        target[i] ^= (byte) POWERS[logarithm + LOGARITHMS[source[i] & 0xff]];
      }
    }
  }
}
