package io.hadooplrc.algebra;

import io.hadooplrc.Internal;

/** GF(2^m) for m up to 30. An element is a polynomial in x, a bit to a coefficient. */
@Internal
public final class BinaryField {
  public static final int MAX_DEGREE = 30;

  private final int polynomial;
  private final int degree;

  /** The polynomial must be irreducible. */
  public BinaryField(int polynomial) {
    this.polynomial = polynomial;
    degree = 31 - Integer.numberOfLeadingZeros(polynomial);
  }

  /** The field of the smallest polynomial for which the powers of x are all elements but 0. */
  public static BinaryField ofDegree(int degree) {
    if (degree < 2 || degree > MAX_DEGREE) {
      throw new IllegalArgumentException("GF(2^" + degree + ") needs a degree from 2 to 30");
    }
    for (int polynomial = (1 << degree) + 1; ; polynomial += 2) {
      BinaryField candidate = new BinaryField(polynomial);
      if (candidate.isPrimitive()) {
        return candidate;
      }
    }
  }

  private boolean isPrimitive() {
    int order = (1 << degree) - 1;
    if (powerOfX(order) != 1) {
      return false;
    }
    for (int divisor = 3; divisor <= order / divisor; divisor += 2) {
      if (order % divisor == 0 && (powerOfX(divisor) == 1 || powerOfX(order / divisor) == 1)) {
        return false;
      }
    }
    return true;
  }

  public int multiply(int a, int b) {
    int product = 0;
    for (int bit = degree - 1; bit >= 0; bit--) {
      product <<= 1;
      product ^= (product >>> degree) * polynomial;
      product ^= (b >>> bit & 1) * a;
    }
    return product;
  }

  public int powerOfX(long exponent) {
    int result = 1;
    int square = 2;
    for (long rest = exponent; rest > 0; rest >>= 1) {
      result = (rest & 1) == 0 ? result : multiply(result, square);
      square = multiply(square, square);
    }
    return result;
  }
}
