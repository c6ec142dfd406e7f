package io.hadooplrc.construction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.algebra.Matrix;
import io.hadooplrc.code.Analysis;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.code.Oracle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CartesianCodesTest {
  private static final Field GF16 = Field.GF16;

  @ParameterizedTest
  @CsvSource({
    "16, 4, 225, 177, 4",
    "16, 2, 225, 147, 5",
    "4, 2, 9, 3, 6",
    "5, 3, 16, 9, 4",
    "7, 2, 36, 21, 5",
    "13, 3, 144, 105, 4",
    "7, 1, 36, 16, 4"
  })
  void theWholeCodeReachesDistanceFiveOnlyWhenRIsTwo(int q, int r, int n, int k, int d) {
    LinearCode code = CartesianCodes.whole(Field.ofSize(q), r);

    assertThat(List.of(code.length(), code.dimension(), code.distance())).containsExactly(n, k, d);
  }

  @Test
  void theWholeCodeOverGf16HasThisWordOfWeightFour() {
    int[][] abAndValue = {{11, 10, 1}, {78, 10, 221}, {1, 69, 153}, {68, 69, 69}};
    List<List<Integer>> positions = new ArrayList<>();
    for (int b : IntStream.range(1, 256).filter(GF16::contains).toArray()) {
      for (int i = 0; i < 15; i++) {
        positions.add(List.of(GF16.element(1 + i / 5 + 3 * (i % 5)), b));
      }
    }
    Matrix checks = CartesianCodes.whole(GF16, 4).parityCheck();

    for (int row = 0; row < checks.rowCount(); row++) {
      int sum = 0;
      for (int[] entry : abAndValue) {
        // Our blocks are the paper's symbols times a, which makes local repair a plain XOR.
        int value = Oracle.byteProduct(entry[0], entry[2]);
        sum ^=
            Oracle.byteProduct(
                value, checks.get(row, positions.indexOf(List.of(entry[0], entry[1]))));
      }
      assertThat(sum).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "16, 4, 15, 75, 57",
    "16, 4, 3, 15, 9",
    "256, 4, 60, 300, 237",
    "256, 16, 4, 68, 61",
    "13, 3, 6, 24, 15"
  })
  void chosenGroupsReachDistanceFive(int q, int r, int groups, int n, int k) {
    LinearCode code = CartesianCodes.withDistanceFive(Field.ofSize(q), r, groups);

    assertThat(List.of(code.length(), code.dimension(), code.distance())).containsExactly(n, k, 5);
    assertThat(code.planRepair(BlockSet.of(1), code.blocks()).orElseThrow().reads()).hasSize(r);
  }

  @Test
  void theChoiceOfGroupsDecidesHowManyLossesAreFatal() {
    assertThat(Analysis.fatalPatterns(groups(0, 0, 0, 3, 0, 6), 5)).isEqualTo(3);
    assertThat(Analysis.fatalPatterns(groups(0, 0, 0, 1, 0, 2), 5)).isEqualTo(33);
    assertThat(Analysis.fatalPatterns(groups(0, 0, 1, 0, 2, 0), 5)).isEqualTo(93);
    assertThat(groups(0, 0, 1, 10).distance()).isEqualTo(4);
  }

  private static LinearCode groups(int... labels) {
    return CartesianCodes.build(
        GF16,
        IntStream.range(0, labels.length / 2)
            .mapToObj(i -> CartesianCodes.coset(GF16, 4, labels[2 * i], labels[2 * i + 1]))
            .toList());
  }

  @Test
  void impossibleRequestsAreRefused() {
    assertThatThrownBy(() -> CartesianCodes.withDistanceFive(GF16, 4, 16))
        .hasMessageContaining("is 15, not 16");
    assertThatThrownBy(() -> CartesianCodes.whole(GF16, 3)).hasMessageContaining("must divide 15");
    assertThatThrownBy(() -> CartesianCodes.whole(Field.GF256, 4))
        .hasMessageContaining("limit is 5000");
    assertThatThrownBy(() -> groups(0, 1, 0, 1)).hasMessageContaining("occurs twice");
    assertThatThrownBy(() -> groups(3, 0)).hasMessageContaining("0:0 to 2:14");
  }
}
