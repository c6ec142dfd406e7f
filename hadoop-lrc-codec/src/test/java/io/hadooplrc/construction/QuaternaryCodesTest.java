package io.hadooplrc.construction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.code.Analysis;
import io.hadooplrc.code.LinearCode;
import io.hadooplrc.code.Oracle;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;

class QuaternaryCodesTest {
  @ParameterizedTest
  @CsvFileSource(resources = "quaternary-parameters.tsv", delimiter = '\t', numLinesToSkip = 1)
  void everyListedCodeHasItsParameters(
      String paper, String equations, int n, int k, int d, int r, int delta) {
    LinearCode code = QuaternaryCodes.build(n, k, r, delta);

    assertOptimal(code, n, k, r, delta);
    assertThat(code.distance()).isEqualTo(d);
    assertThat(QuaternaryCodes.find(n, k, r, delta).orElseThrow().toString())
        .isEqualToIgnoringCase(paper + " " + equations);
    if (n <= 12) {
      assertThat(new Oracle(code).distance(code.blocks().mask())).isEqualTo(d);
    }
  }

  /** This reaches the members that the look-up gives to an earlier family, too. */
  @ParameterizedTest
  @MethodSource("io.hadooplrc.construction.QuaternaryCodes#families")
  void everyMemberUpToLength30IsOptimal(QuaternaryFamily family) {
    List<Long> lengths = new ArrayList<>();
    for (int k = 2; k < 30; k++) {
      for (int r = 1; r < Math.min(k, 16); r++) {
        for (int delta = 2; delta <= 8; delta++) {
          checkMembers(family, k, r, delta, lengths);
        }
      }
    }
    assertThat(lengths).isNotEmpty();
  }

  private static void checkMembers(
      QuaternaryFamily family, int k, int r, int delta, List<Long> lengths) {
    family.list(
        k,
        r,
        delta,
        (n, recipe) -> {
          if (n <= 30) {
            assertOptimal(recipe.get(), (int) n, k, r, delta);
            lengths.add(n);
          }
        });
  }

  private static void assertOptimal(LinearCode code, int n, int k, int r, int delta) {
    int groups = (k + r - 1) / r;
    assertThat(List.of(code.field(), code.length(), code.dimension(), code.distance()))
        .as("r = %d, delta = %d", r, delta)
        .containsExactly(Field.GF4, n, k, n - k + 1 - (groups - 1) * (delta - 1));
    assertThat(code.locality()).as("locality of %s", code).isLessThanOrEqualTo(r);
    if (delta > 2) {
      assertThat(Analysis.localDistance(code, r).atLeast()).as("%s", code).isEqualTo(delta);
    }
  }

  @Test
  void bothPapersAreComplete() {
    assertThat(QuaternaryCodes.families())
        .filteredOn(f -> f.authors().equals("Xi-Kong-Ge"))
        .hasSize(27);
    assertThat(QuaternaryCodes.families())
        .filteredOn(f -> f.authors().equals("Shum-Hao"))
        .hasSize(19);
  }

  @Test
  void aFarMemberOfAnInfiniteFamilyIsFoundAndBuiltUpToTheLimit() {
    assertOptimal(QuaternaryCodes.build(600, 498, 5, 2), 600, 498, 5, 2);

    assertThat(QuaternaryCodes.find(500_000_000, 399_999_998, 4, 2).orElseThrow())
        .hasToString("Xi-Kong-Ge (37)");
    assertThatThrownBy(() -> QuaternaryCodes.build(500_000_000, 399_999_998, 4, 2))
        .hasMessageContaining("the limit is 5000");
  }

  @Test
  void aCodeThatThePapersLackIsAnsweredWithTheNearest() {
    assertThat(QuaternaryCodes.find(16, 10, 4, 2)).isEmpty();
    assertThatThrownBy(() -> QuaternaryCodes.build(16, 10, 4, 2))
        .hasMessageContaining("list no optimal quaternary code")
        .hasMessageContaining("n = 15, k = 10, r = 4, delta = 2");
    assertThatThrownBy(() -> QuaternaryCodes.build(5, 1, 900, 70)).hasMessageContaining("\n  n = ");
    assertThatThrownBy(() -> QuaternaryCodes.build(15, 10, 0, 2))
        .hasMessageContaining("at least 1");
  }
}
