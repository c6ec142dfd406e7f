package io.hadooplrc.construction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.code.Analysis;
import io.hadooplrc.code.Bounds;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.code.Range;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectiveCodesTest {
  /** "1 23|12" is two copies of the space: one less {1} and {2, 3}, the other less {1, 2}. */
  private static LinearCode build(int q, int m, String removed) {
    int[][][] copies =
        Arrays.stream(removed.split("\\|"))
            .map(
                copy ->
                    Arrays.stream(copy.split(" "))
                        .map(set -> set.chars().map(c -> c - '0').toArray())
                        .toArray(int[][]::new))
            .toArray(int[][][]::new);
    return ProjectiveCodes.build(Field.ofSize(q), m, copies);
  }

  private static Map<Integer, Integer> weights(LinearCode code) {
    List<BigInteger> counts = Analysis.weightEnumerator(code);
    Map<Integer, Integer> weights = new HashMap<>();
    for (int weight = 1; weight < counts.size(); weight++) {
      weights.put(weight, counts.get(weight).intValueExact());
    }
    weights.values().removeIf(count -> count == 0);
    return weights;
  }

  @Test
  void exampleOneIs20By3WithDistance13() {
    LinearCode code = build(3, 3, "12 3|1");

    assertThat(List.of(code.length(), code.dimension(), code.distance()))
        .containsExactly(20, 3, 13);
    assertThat(weights(code)).isEqualTo(Map.of(13, 12, 14, 10, 15, 2, 17, 2));
  }

  @Test
  void exampleTwoIs56By4WithDistance36ButNotThePrintedWeights() {
    LinearCode code = build(3, 4, "123 34|12 34");

    assertThat(List.of(code.length(), code.dimension(), code.distance()))
        .containsExactly(56, 4, 36);
    assertThat(weights(code)).isEqualTo(Map.of(36, 16, 37, 48, 40, 6, 42, 8, 48, 2));
  }

  @Test
  void exampleFiveMeetsTheSingletonAndAlphabetBounds() {
    LinearCode code = build(5, 3, "12 23");
    int delta = Analysis.localDistance(code, 2).atLeast();

    assertThat(List.of(code.length(), code.distance(), delta)).containsExactly(20, 15, 4);
    assertThat(Bounds.singletonDistance(20, 3, 2, delta)).isEqualTo(code.distance());
    assertThat(Bounds.cadambeMazumdarDimension(5, 20, 15, 2, delta)).isEqualTo(code.dimension());
  }

  @ParameterizedTest
  @CsvSource({
    "2, 4, '', 15, 8, 2, 2, 7",
    "2, 4, 12 34, 9, 4, 2, 2, 2",
    "2, 4, 1 23, 11, 5, 2, 2, 3",
    "2, 4, 12, 12, 6, 2, 2, 4",
    "2, 4, 1 234, 7, 3, 3, 2, 1",
    "2, 5, 12 1345, 14, 6, 3, 2, 4",
    "2, 5, 1234, 16, 8, 3, 2, 5",
    "4, 3, 12 13 23, 9, 6, 2, 2, 3",
    "4, 3, 12 23, 12, 8, 2, 3, 5",
    "4, 3, 12, 16, 12, 2, 3, 5",
    "4, 2, '', 5, 4, 2, 4, 2",
    "5, 2, 1 2, 4, 3, 2, 3, 1",
    "16, 2, 1, 16, 15, 2, 15, 7",
    "7, 3, '', 57, 49, 2, 7, 24"
  })
  void membersHaveTheirParameters(
      int q, int m, String removed, int n, int d, int r, int delta, int availability) {
    LinearCode code = build(q, m, removed);

    assertThat(List.of(code.length(), code.dimension(), code.distance())).containsExactly(n, m, d);
    assertThat(Analysis.locality(code)).contains(Range.exactly(r));
    assertThat(Analysis.localDistance(code, r)).isEqualTo(Range.exactly(delta));
    assertThat(Analysis.availability(code, r)).isEqualTo(Range.exactly(availability));
  }

  @Test
  void impossibleRequestsAreRefused() {
    assertThatThrownBy(() -> build(2, 3, "4")).hasMessageContaining("no coordinate 4");
    assertThatThrownBy(() -> build(2, 3, "123")).hasMessageContaining("No point is left");
    assertThatThrownBy(() -> build(16, 5, "1")).hasMessageContaining("the limit is 5000");
    assertThatThrownBy(() -> build(2, 99, "1")).hasMessageContaining("q^m at most");
  }
}
