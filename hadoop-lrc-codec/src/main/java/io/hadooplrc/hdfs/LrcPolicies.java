package io.hadooplrc.hdfs;

import io.hadooplrc.Internal;
import io.hadooplrc.catalog.Catalog;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;

/** Recognises the erasure coding policies that are ours, and the shape of their block groups. */
@Internal
public final class LrcPolicies {
  private static final String CODEC = "lrc";

  private LrcPolicies() {}

  public static boolean namesOurCodec(ErasureCodingPolicy policy) {
    return CODEC.equals(policy.getCodecName());
  }

  /** False for a (k, m) that has no code: no coder accepts it, so the hooks have nothing to do. */
  public static boolean isLrc(ErasureCodingPolicy policy) {
    return namesOurCodec(policy)
        && Catalog.find(policy.getNumDataUnits(), policy.getNumParityUnits()).isPresent();
  }

  public static LinearCode code(ErasureCodingPolicy policy) {
    return Catalog.code(policy.getNumDataUnits(), policy.getNumParityUnits());
  }

  /**
   * The data blocks of a group that end at or before {@code offsetInBlock}: zeros from there on.
   */
  public static BlockSet zeros(ErasureCodingPolicy policy, long groupLength, long offsetInBlock) {
    int first = policy.getNumDataUnits();
    while (first > 0
        && StripedBlockUtil.getInternalBlockLength(groupLength, policy, first - 1)
            <= offsetInBlock) {
      first--;
    }
    return BlockSet.range(first, policy.getNumDataUnits());
  }

  /** Whether a group of this length can still be decoded without the {@code lost} blocks. */
  public static boolean survives(ErasureCodingPolicy policy, long groupLength, BlockSet lost) {
    LinearCode code = code(policy);
    BlockSet known = code.blocks().minus(lost).union(zeros(policy, groupLength, 0));
    return code.rank(known) == code.dimension();
  }

  public static BlockSet blockSet(byte[] indices) {
    BlockSet blocks = BlockSet.empty();
    for (byte index : indices) {
      blocks = blocks.with(index);
    }
    return blocks;
  }

  /**
   * Whether blocks of these lengths, by index, determine the group's first {@code length} bytes.
   */
  public static boolean decodes(ErasureCodingPolicy policy, long[] blockLengths, long length) {
    BlockSet tooShort = BlockSet.empty();
    for (int block = 0; block < blockLengths.length; block++) {
      if (blockLengths[block] < StripedBlockUtil.getInternalBlockLength(length, policy, block)) {
        tooShort = tooShort.with(block);
      }
    }
    return survives(policy, length, tooShort);
  }

  /** The length of the longest run of whole stripes that blocks of these lengths determine. */
  public static long decodableStripesLength(ErasureCodingPolicy policy, long[] blockLengths) {
    long longest = 0;
    for (long blockLength : blockLengths) {
      long length = wholeStripesLength(policy, blockLength);
      if (length > longest && decodes(policy, blockLengths, length)) {
        longest = length;
      }
    }
    return longest;
  }

  /** The file bytes in the stripes to which a block of this length gives a full cell. */
  public static long wholeStripesLength(ErasureCodingPolicy policy, long blockLength) {
    return blockLength / policy.getCellSize() * policy.getCellSize() * policy.getNumDataUnits();
  }
}
