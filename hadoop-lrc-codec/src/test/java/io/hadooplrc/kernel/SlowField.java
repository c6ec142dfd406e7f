package io.hadooplrc.kernel;

/** GF(256) from its definition, sharing no code with the product, as the tests' oracle. */
public final class SlowField {
  private static final byte[][] PRODUCTS = new byte[256][256];

  static {
    for (int left = 0; left < 256; left++) {
      for (int right = 0; right < 256; right++) {
        PRODUCTS[left][right] = (byte) polynomialProduct(left, right);
      }
    }
  }

  private SlowField() {}

  public static int multiply(int left, int right) {
    return PRODUCTS[left][right] & 0xff;
  }

  /** The sum of each cell times its coefficient. */
  public static byte[] combine(int[] coefficients, byte[][] cells) {
    byte[] sum = new byte[cells[0].length];
    for (int cell = 0; cell < coefficients.length; cell++) {
      for (int i = 0; coefficients[cell] != 0 && i < sum.length; i++) {
        sum[i] ^= PRODUCTS[coefficients[cell]][cells[cell][i] & 0xff];
      }
    }
    return sum;
  }

  /** Gaussian elimination without division. */
  public static int rank(int[][] vectors) {
    int[][] rows = new int[vectors.length][];
    int rank = 0;
    for (int[] vector : vectors) {
      int[] row = vector.clone();
      for (int i = 0; i < rank; i++) {
        int pivot = firstNonZero(rows[i]);
        int factor = row[pivot];
        for (int j = 0; factor != 0 && j < row.length; j++) {
          row[j] = multiply(row[j], rows[i][pivot]) ^ multiply(rows[i][j], factor);
        }
      }
      if (firstNonZero(row) < row.length) {
        rows[rank++] = row;
      }
    }
    return rank;
  }

  private static int firstNonZero(int[] row) {
    int index = 0;
    while (index < row.length && row[index] == 0) {
      index++;
    }
    return index;
  }

  private static int polynomialProduct(int left, int right) {
    int product = 0;
    for (int bit = 0; bit < 8; bit++) {
      product ^= (right >> bit & 1) * (left << bit);
    }
    for (int bit = 14; bit >= 8; bit--) {
      product ^= (product >> bit & 1) * (0x11d << (bit - 8));
    }
    return product;
  }
}
