package io.hadooplrc.code;

import org.jspecify.annotations.Nullable;

/**
 * What to rebuild and what there is to rebuild it from. Immutable; each {@code with} method
 * replaces one set. No wanted block is ever a source, even if it is also available or in hand.
 */
public final class RepairRequest {
  // Large and odd, so that the small masks of different roles do not cancel each other.
  private static final int HASH_MULTIPLIER = 0x9e3779b1;

  final BlockSet wanted;
  final BlockSet available;
  final BlockSet inHand;
  final BlockSet zeros;
  final BlockSet nearby;

  private RepairRequest(
      BlockSet wanted, BlockSet available, BlockSet inHand, BlockSet zeros, BlockSet nearby) {
    this.wanted = wanted;
    this.available = available;
    this.inHand = inHand;
    this.zeros = zeros;
    this.nearby = nearby;
  }

  /** Rebuild {@code wanted}; each block of {@code available} can be had for one read. */
  public static RepairRequest of(BlockSet wanted, BlockSet available) {
    BlockSet none = BlockSet.empty();
    return new RepairRequest(wanted, available, none, none, none);
  }

  /** Blocks that are usable at no read, whether or not they are listed as available. */
  public RepairRequest withInHand(BlockSet blocks) {
    return new RepairRequest(wanted, available, blocks, zeros, nearby);
  }

  /** Data blocks known to be zero. They are never a source, and a wanted one needs none. */
  public RepairRequest withZeros(BlockSet blocks) {
    return new RepairRequest(wanted, available, inHand, blocks, nearby);
  }

  /** Among plans with equally few reads, take one with the most reads from these blocks. */
  public RepairRequest withNearby(BlockSet blocks) {
    return new RepairRequest(wanted, available, inHand, zeros, blocks);
  }

  /** The blocks that a plan may use as sources. */
  BlockSet usable() {
    return available.union(inHand).minus(wanted).minus(zeros);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof RepairRequest)) {
      return false;
    }
    RepairRequest that = (RepairRequest) other;
    return wanted.equals(that.wanted)
        && available.equals(that.available)
        && inHand.equals(that.inHand)
        && zeros.equals(that.zeros)
        && nearby.equals(that.nearby);
  }

  @Override
  public int hashCode() {
    int hash = wanted.hashCode();
    hash = hash * HASH_MULTIPLIER + available.hashCode();
    hash = hash * HASH_MULTIPLIER + inHand.hashCode();
    hash = hash * HASH_MULTIPLIER + zeros.hashCode();
    return hash * HASH_MULTIPLIER + nearby.hashCode();
  }

  @Override
  public String toString() {
    return String.format(
        "wanted %s, available %s, in hand %s, zeros %s, nearby %s",
        wanted, available, inHand, zeros, nearby);
  }
}
