package io.hadooplrc.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.catalog.Catalog;
import io.hadooplrc.catalog.Policy;
import io.hadooplrc.construction.CartesianCodes;
import io.hadooplrc.construction.ProjectiveCodes;
import io.hadooplrc.construction.QuaternaryCodes;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
  private static final LinearCode LRC = Catalog.code(10, 5);

  private static RepairRequest lose(int... blocks) {
    return RepairRequest.of(BlockSet.of(blocks), LRC.blocks());
  }

  private static RepairPlan plan(RepairRequest request) {
    return LRC.planRepair(request).orElseThrow();
  }

  @Test
  void oneLossReadsItsGroup() {
    assertThat(plan(lose(2)).sources()).containsExactly(0, 1, 3, 12);
    assertThat(plan(lose(10)).sources()).containsExactly(8, 9, 11, 14);
  }

  @Test
  void blocksInHandAreSourcesButNotReads() {
    RepairPlan plan = plan(lose(2).withInHand(BlockSet.range(0, 10)));

    assertThat(plan.reads()).containsExactly(12);
    assertThat(plan.sources()).containsExactly(0, 1, 3, 12);
  }

  @Test
  void aShortFileIsRepairedWithoutItsZeros() {
    BlockSet zeros = BlockSet.range(1, 10);

    assertThat(plan(lose(0).withZeros(zeros)).sources()).hasSize(1);
    assertThat(plan(lose(5, 13).withZeros(zeros)).sources()).isEmpty();
  }

  @Test
  void blocksOutsideTheCodeAreRefused() {
    assertThatThrownBy(() -> plan(lose(15))).hasMessageContaining("blocks 0 to 14, not [15]");
    assertThatThrownBy(() -> LRC.rank(BlockSet.of(99))).hasMessageContaining("not [99]");
    assertThatThrownBy(() -> plan(lose(2)).coefficient(3, 0)).hasMessageContaining("not block 3");
  }

  @Test
  void plansAreRememberedWithinABoundAndAgreeAcrossThreads() {
    Planner planner = new Planner();
    assertThat(planner.plan(LRC, lose(2)).orElseThrow())
        .isSameAs(planner.plan(LRC, lose(2)).orElseThrow());

    assertThat(
            IntStream.range(0, 3 * Planner.SHORT_CODE_PLANS)
                .parallel()
                .mapToObj(mask -> planner.plan(LRC, lose(2).withNearby(BlockSet.fromMask(mask))))
                .map(plan -> plan.orElseThrow().sources())
                .distinct())
        .containsExactly(BlockSet.of(0, 1, 3, 12));
    assertThat(planner.size()).isLessThan(2 * Planner.SHORT_CODE_PLANS);
  }

  @ParameterizedTest
  @MethodSource("io.hadooplrc.catalog.Catalog#policies")
  void noPlanForAPolicyIsCheaper(Policy policy) {
    Random random = new Random(policy.name().hashCode());
    for (int trial = 0; trial < 40; trial++) {
      assertCheapest(policy.code(), random);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 7, 256})
  void noPlanForARandomCodeIsCheaper(int q) {
    Random random = new Random(q);
    for (int trial = 0; trial < 200; trial++) {
      int rows = 1 + random.nextInt(7);
      assertCheapest(
          LinearCode.fromGenerator(Oracle.randomMatrix(random, Field.ofSize(q), rows, 10))
              .systematic(),
          random);
    }
  }

  /** Draws a request with every role in play, and tries every set of reads against its plan. */
  private static void assertCheapest(LinearCode code, Random random) {
    int all = code.blocks().mask();
    int wanted = BlockSet.of(random.ints(1 + random.nextInt(3), 0, code.length()).toArray()).mask();
    int available = all & (random.nextInt() | random.nextInt() | random.nextInt());
    int inHand = random.nextBoolean() ? 0 : all & random.nextInt() & random.nextInt();
    int nearby = all & random.nextInt();
    int k = code.dimension();
    BlockSet zeros = BlockSet.range(random.nextBoolean() ? k : 1 + random.nextInt(k), k);
    RepairRequest request =
        RepairRequest.of(BlockSet.fromMask(wanted), BlockSet.fromMask(available))
            .withInHand(BlockSet.fromMask(inHand))
            .withZeros(zeros)
            .withNearby(BlockSet.fromMask(nearby));
    Oracle oracle = new Oracle(code);
    int free = (inHand & ~wanted) | zeros.mask();
    int readable = available & ~wanted & ~free;

    Optional<RepairPlan> plan = code.planRepair(request);

    assertThat(plan.isPresent()).as("%s", request).isEqualTo(oracle.spans(free | readable, wanted));
    if (plan.isPresent()) {
      int reads = plan.get().reads().mask();
      assertThat(oracle.confirms(plan.get(), zeros)).as("%s", request).isTrue();
      assertThat(plan.get().sources().mask() & ~(readable | (free & ~zeros.mask()))).isZero();
      assertThat(reads).isEqualTo(plan.get().sources().mask() & ~inHand);
      assertThat(
              IntStream.rangeClosed(0, readable)
                  .filter(set -> (set & ~readable) == 0 && cost(set, nearby) < cost(reads, nearby))
                  .filter(set -> oracle.spans(free | set, wanted)))
          .as("cheaper reads for %s", request)
          .isEmpty();
    }
  }

  private static int cost(int reads, int nearby) {
    return 100 * Integer.bitCount(reads) + Integer.bitCount(reads & ~nearby);
  }

  static List<LinearCode> longCodes() {
    return List.of(
        QuaternaryCodes.build(35, 19, 3, 3),
        QuaternaryCodes.build(25, 19, 6, 2),
        CartesianCodes.withDistanceFive(Field.GF16, 4, 8),
        ProjectiveCodes.build(Field.ofSize(5), 3, new int[][] {{1, 2}}));
  }

  @ParameterizedTest
  @MethodSource("longCodes")
  void aLongCodeHasAPlanExactlyWhenRankAllows(LinearCode code) {
    Oracle oracle = new Oracle(code);
    Random random = new Random(code.length());
    for (int trial = 0; trial < 60; trial++) {
      int draws = 1 + random.nextInt(2 * (code.length() - code.dimension()));
      int[] lost = random.ints(draws, 0, code.length()).toArray();
      BlockSet left = code.blocks().minus(BlockSet.of(lost));
      BlockSet wanted = BlockSet.of(lost[0], lost[draws / 2]);

      Optional<RepairPlan> plan = code.planRepair(wanted, left);

      assertThat(plan.isPresent()).isEqualTo(oracle.rank(left.union(wanted)) == oracle.rank(left));
      if (plan.isPresent()) {
        assertThat(left.containsAll(plan.get().sources())).isTrue();
        assertThat(oracle.confirms(plan.get(), BlockSet.empty())).isTrue();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("longCodes")
  void aLongCodeRebuildsOneBlockWithinItsLocality(LinearCode code) {
    for (int block : code.blocks()) {
      assertThat(code.planRepair(BlockSet.of(block), code.blocks()).orElseThrow().reads())
          .hasSizeLessThanOrEqualTo(code.locality());
    }
  }
}
