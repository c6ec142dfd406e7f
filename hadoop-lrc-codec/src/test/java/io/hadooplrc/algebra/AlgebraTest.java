package io.hadooplrc.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hadooplrc.code.Oracle;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlgebraTest {
  @Test
  void bytesMultiplyAsPolynomialsModulo0x11d() {
    BinaryField polynomials = new BinaryField(0x11d);
    int[] expected = everyPair(Oracle::byteProduct);

    assertThat(everyPair(Gf256::multiply)).isEqualTo(expected);
    assertThat(everyPair(polynomials::multiply)).isEqualTo(expected);
  }

  private static int[] everyPair(IntBinaryOperator operation) {
    return IntStream.range(0, 1 << 16).map(i -> operation.applyAsInt(i >> 8, i & 255)).toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 7, 16, 251, 256})
  void everyElementButZeroIsAPowerOfThePrimitiveOneAndHasAnInverse(int size) {
    Field field = Field.ofSize(size);
    int[] units = IntStream.range(1, 256).filter(field::contains).toArray();

    assertThat(IntStream.range(1, size).map(field::element).toArray())
        .containsExactlyInAnyOrder(units);
    assertThat(
            IntStream.range(1, size).map(e -> field.power(field.primitiveElement(), e)).toArray())
        .containsExactlyInAnyOrder(units);
    for (int a : units) {
      assertThat(field.multiply(a, field.inverse(a))).isOne();
      assertThat(field.add(a, field.negate(a))).isZero();
    }
    assertThatThrownBy(() -> field.inverse(0)).isInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {-3, 0, 1, 8, 9, 257, Integer.MAX_VALUE})
  void otherFieldSizesAreRefused(int size) {
    assertThatThrownBy(() -> Field.ofSize(size)).hasMessageContaining("odd prime below 256");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 6, 8, 12})
  void powersOfXFillABinaryField(int degree) {
    BinaryField field = BinaryField.ofDegree(degree);
    Set<Integer> powers = new HashSet<>();
    IntStream.range(0, 1 << degree).forEach(exponent -> powers.add(field.powerOfX(exponent)));

    assertThat(powers).hasSize((1 << degree) - 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 4, 256})
  void reductionKeepsTheRankAndTheNullSpaceIsWhatIsLeft(int size) {
    Field field = Field.ofSize(size);
    Random random = new Random(size);
    for (int trial = 0; trial < 50; trial++) {
      Matrix matrix = Oracle.randomMatrix(random, field, 1 + random.nextInt(7), 6);
      Matrix nullSpace = matrix.nullSpace();
      int rank = new Oracle(matrix).rank(0b111111);

      assertThat(matrix.reduced().rowCount()).isEqualTo(rank);
      assertThat(new Oracle(nullSpace).rank(0b111111)).isEqualTo(6 - rank);
      for (int row = 0; row < nullSpace.rowCount(); row++) {
        byte[] image = new byte[matrix.rowCount()];
        for (int column = 0; column < 6; column++) {
          field.addMultiple(image, matrix.column(column), nullSpace.get(row, column));
        }
        assertThat(image).containsOnly(0);
      }
    }
  }

  @Test
  void aMatrixRefusesRaggedRowsAndForeignElements() {
    assertThatThrownBy(() -> Matrix.of(Field.GF4, 2, new byte[] {1})).hasMessageContaining("not 2");
    assertThatThrownBy(() -> Matrix.of(Field.GF4, 1, new byte[] {2}))
        .hasMessage("2 is not an element of GF(4)");
  }
}
