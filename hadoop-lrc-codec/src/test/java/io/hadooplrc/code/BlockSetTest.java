package io.hadooplrc.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.BitSet;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

class BlockSetTest {
  @Test
  void agreesWithBitSetAcrossWordBoundaries() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      BlockSet a =
          BlockSet.of(random.ints(random.nextInt(40), 0, 1 + random.nextInt(200)).toArray());
      BlockSet b =
          BlockSet.of(random.ints(random.nextInt(4), 0, 1 + random.nextInt(200)).toArray());

      assertThat(a.union(b)).isEqualTo(byBitSet(a, b, BitSet::or));
      assertThat(a.intersect(b)).isEqualTo(byBitSet(a, b, BitSet::and));
      assertThat(a.minus(b)).isEqualTo(byBitSet(a, b, BitSet::andNot));
      assertThat(a.containsAll(b)).isEqualTo(b.minus(a).isEmpty());
      assertThat(a.with(300).without(300)).isEqualTo(a).hasSameHashCodeAs(a).hasSize(a.size());
    }
  }

  private static BlockSet byBitSet(BlockSet a, BlockSet b, BiConsumer<BitSet, BitSet> operation) {
    BitSet left = new BitSet();
    BitSet right = new BitSet();
    a.forEach(left::set);
    b.forEach(right::set);
    operation.accept(left, right);
    return BlockSet.of(left.stream().toArray());
  }

  @Test
  void readsAndPrintsInAscendingOrder() {
    assertThat(BlockSet.of(7, 0, 3, 3)).hasToString("[0, 3, 7]").isEqualTo(BlockSet.fromMask(0x89));
    assertThat(BlockSet.range(63, 66)).containsExactly(63, 64, 65);
    assertThat(BlockSet.range(4, 4)).isEqualTo(BlockSet.of()).isEmpty();
    assertThat(BlockSet.of(0, 30).mask()).isEqualTo(0x40000001);
  }

  @Test
  void refusesWhatItCannotHold() {
    assertThatThrownBy(() -> BlockSet.of(-1)).hasMessageContaining("negative");
    assertThatThrownBy(() -> BlockSet.of(31).mask()).hasMessageContaining("0 to 30");
    assertThatThrownBy(() -> BlockSet.fromMask(-1)).hasMessageContaining("0 to 30");
  }
}
