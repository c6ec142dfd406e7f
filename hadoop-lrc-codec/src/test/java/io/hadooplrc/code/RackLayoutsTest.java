package io.hadooplrc.code;

import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.catalog.Catalog;
import io.hadooplrc.catalog.Policy;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RackLayoutsTest {
  static List<Policy> policies() {
    return Catalog.policies();
  }

  @ParameterizedTest
  @MethodSource("policies")
  void evenSpreadIsSafeExactlyFromTheMinimumOfRacks(Policy policy) {
    LinearCode code = policy.code();
    RackLayouts layouts = new RackLayouts(code, new LossTable(code));
    Oracle oracle = new Oracle(code);

    for (int racks = 1; racks <= code.length(); racks++) {
      List<Integer> sizes = evenSizes(code.length(), racks);
      List<BlockSet> layout = layouts.layout(sizes);

      assertThat(layout).map(BlockSet::size).isEqualTo(sizes);
      assertThat(layout.stream().reduce(BlockSet::union)).contains(code.blocks());
      assertThat(layout.stream().allMatch(rack -> isSafe(oracle, code, rack.mask())))
          .isEqualTo(racks >= RackLayouts.minimumRacks(code))
          .isEqualTo(layouts.fitsSafely(Collections.nCopies(racks, 16)));
    }
  }

  @Test
  void noSafeLayoutOfLrc64CrossesRacksLess() {
    LinearCode code = Catalog.code(6, 4);
    Oracle oracle = new Oracle(code);
    int fewest = Integer.MAX_VALUE;
    for (int first : Oracle.masks(10, 4)) {
      for (int second : Oracle.masks(10, 3)) {
        int[] racks = {first, second, 1023 ^ first ^ second};
        if ((first & second) == 0
            && IntStream.of(racks).allMatch(rack -> isSafe(oracle, code, rack))) {
          fewest =
              Math.min(fewest, IntStream.of(racks).map(RackLayoutsTest::groupMatesOutside).sum());
        }
      }
    }

    List<BlockSet> layout = new RackLayouts(code, new LossTable(code)).layout(List.of(4, 3, 3));

    assertThat(layout.stream().mapToInt(rack -> groupMatesOutside(rack.mask())).sum())
        .isEqualTo(fewest);
  }

  @Test
  void rackThatWouldHaveToHoldTooManyIsNotSafe() {
    LinearCode code = Catalog.code(10, 5);
    RackLayouts layouts = new RackLayouts(code, new LossTable(code));

    assertThat(layouts.fitsSafely(List.of(100, 100, 4))).isFalse();
    assertThat(layouts.fitsSafely(List.of(100, 100, 4, 1))).isTrue();
    assertThat(layouts.fitsSafely(List.of(3, 3, 3, 3))).isFalse();
  }

  private static int groupMatesOutside(int rack) {
    int reads = 0;
    for (BlockSet group : List.of(BlockSet.of(0, 1, 2, 3, 8), BlockSet.of(4, 5, 6, 7, 9))) {
      reads += Integer.bitCount(group.mask() & rack) * Integer.bitCount(group.mask() & ~rack);
    }
    return reads;
  }

  private static boolean isSafe(Oracle oracle, LinearCode code, int rack) {
    return oracle.rank(code.blocks().mask() & ~rack) == code.dimension();
  }

  private static List<Integer> evenSizes(int blocks, int racks) {
    return IntStream.range(0, racks).mapToObj(rack -> (blocks + racks - 1 - rack) / racks).toList();
  }
}
