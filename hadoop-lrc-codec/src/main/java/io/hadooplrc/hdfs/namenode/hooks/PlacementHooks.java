package io.hadooplrc.hdfs.namenode.hooks;

import io.hadooplrc.hdfs.namenode.LrcNameNode;
import io.hadooplrc.hdfs.namenode.group.CodeTables;
import io.hadooplrc.hdfs.namenode.group.Group;
import io.hadooplrc.hdfs.namenode.racks.ExcessCopies;
import io.hadooplrc.hdfs.namenode.racks.Misplacement;
import io.hadooplrc.hdfs.namenode.racks.NewGroup;
import io.hadooplrc.hdfs.protocol.LrcPolicies;
import io.hadooplrc.hdfs.weave.After;
import io.hadooplrc.hdfs.weave.Before;
import io.hadooplrc.hdfs.weave.From;
import io.hadooplrc.hdfs.weave.Instead;
import io.hadooplrc.hdfs.weave.Patches;
import java.util.Collection;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementStatusDefault;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.LrcBlockManagerBridge;
import org.jspecify.annotations.Nullable;

/** Hadoop minds how many blocks of a group share a rack. With an LRC it matters which. */
@Patches("org.apache.hadoop.hdfs.server.blockmanagement.BlockManager")
public final class PlacementHooks {
  // Hadoop reads only the verdict: one rack of the one that is needed, or of two.
  private static final BlockPlacementStatus WELL_PLACED = new BlockPlacementStatusDefault(1, 1, 1);
  private static final BlockPlacementStatus MISPLACED = new BlockPlacementStatusDefault(1, 2, 2);

  /** Keeps Hadoop's nodes and decides which block each gets. Runs outside the namesystem lock. */
  @After(
      "chooseTarget4NewBlock(String, int, Node, Set, long, List, byte, BlockType, ErasureCodingPolicy, EnumSet)")
  public static DatanodeStorageInfo[] layOutOverRacks(
      DatanodeStorageInfo[] targets,
      @From("this") LrcNameNode nameNode,
      @From("0") String path,
      @From("8") @Nullable ErasureCodingPolicy policy) {
    return policy != null && LrcPolicies.isLrc(policy)
        ? nameNode.guard.answer(
            path, targets, () -> NewGroup.layOut(targets, CodeTables.of(policy).layouts))
        : targets;
  }

  /**
   * Hadoop queues a group that its policy finds misplaced, and lets no holder leave until it is
   * not. With added targets it is checking a move, which the judge has done already.
   */
  @After("getBlockPlacementStatus(BlockInfo, DatanodeStorageInfo[])")
  public static BlockPlacementStatus misplacedWhileCurable(
      BlockPlacementStatus hadoops,
      @From("this") LrcNameNode nameNode,
      @From("0") BlockInfo block,
      @From("1") DatanodeStorageInfo @Nullable [] added) {
    if (!Group.isLrcToRepair(block)) {
      return hadoops;
    }
    return nameNode.ask(
        block,
        hadoops,
        group ->
            added == null
                    && new Misplacement(nameNode, group)
                        .needsWork(hadoops.isPlacementPolicySatisfied())
                ? MISPLACED
                : WELL_PLACED);
  }

  public static boolean isLrc(@From("1") BlockInfo block) {
    return Group.isLrc(block);
  }

  /** Hadoop takes any copy for as good as another, even one on a node that has gone silent. */
  @Instead(
      value =
          "chooseExcessRedundancies(Collection, BlockInfo, short, DatanodeDescriptor, DatanodeDescriptor)",
      when = "isLrc")
  public static void dropWorseCopies(
      @From("this") LrcNameNode nameNode,
      @From("0") Collection<DatanodeStorageInfo> reported,
      @From("1") BlockInfo block,
      @From("3") @Nullable DatanodeDescriptor added,
      @From("4") @Nullable DatanodeDescriptor movedFrom) {
    nameNode.guard.run(
        block,
        () -> new ExcessCopies(nameNode, nameNode.group(block), added, movedFrom).drop(reported));
  }

  /**
   * When Hadoop drops a corrupt copy of a striped block at once, it neither looks at the group
   * again nor forgets that the copy was surplus. That node's next copy would count as surplus too.
   */
  @After("markBlockAsCorrupt(BlockToMarkCorrupt, DatanodeStorageInfo, DatanodeDescriptor)")
  public static void finishDroppingCorruptCopy(
      @From("this") LrcNameNode nameNode,
      @From("excessRedundancyMap") Object excess,
      @From("0") Object marked,
      @From("2") DatanodeDescriptor node) {
    BlockInfo block = LrcBlockManagerBridge.storedBlock(marked);
    if (Group.isLrcToRepair(block)) {
      nameNode.guard.run(block, () -> ExcessCopies.afterCorruption(nameNode, excess, block, node));
    }
  }

  /** Only this notice tells a new copy from a corrupt one that a block report lists again. */
  @Before("addBlock(DatanodeStorageInfo, Block, String)")
  public static void trustNewCopy(
      @From("this") LrcNameNode nameNode,
      @From("0") DatanodeStorageInfo storage,
      @From("1") Block block) {
    nameNode.backlog.recentlyCorrupt.remove(block, storage.getDatanodeDescriptor());
  }
}
