package io.hadooplrc.it.played;

import static org.apache.hadoop.fs.StorageType.DISK;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.played.PlayedNode.Duty;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of two copies of a block goes. RS-6-3 is the control. */
class SurplusCopiesIT extends OnPlayedCluster {

  /** Hadoop fails this check of every deletion: under RS-6-3 it loses a block for each rack. */
  @ParameterizedTest
  @CsvSource({"LRC-10-5, true", "LRC-10-5, false", "RS-LRC-10-5, false"})
  void runningCopyIsNotDeletedForOneOnANodeThatWasSwitchedOff(String policy, boolean stale)
      throws Exception {
    cluster.withRacks(6, 6, 6, 3, 3).write(12, policy, "HOT");
    List<PlayedNode> leaving = cluster.nodes.subList(18, 24);
    leaving.forEach(node -> node.assign(Duty.DECOMMISSION));
    cluster.runUntilAtRest();
    assertThat(leaving).allMatch(node -> node.known().isDecommissioned());

    leaving.forEach(node -> node.running = false);
    if (stale) {
      leaving.forEach(PlayedNode::goStale);
    }
    leaving.forEach(node -> node.assign(Duty.IN_SERVICE));
    cluster.runUntilAtRest();

    assertThat(cluster.groups)
        .allMatch(group -> group.servedBy(cluster.nodes).equals(group.blocks));
  }

  @ParameterizedTest
  @ValueSource(strings = {LRC, RS})
  void surplusGoesOnceTheReturningNodeHasBeenHeardFrom(String policy) throws Exception {
    cluster.withRacks(6, 6, 6).write(12, policy, "HOT");
    PlayedNode node = cluster.groups.get(0).holder(0);
    node.assign(Duty.DECOMMISSION);
    cluster.runUntilAtRest();

    node.assign(Duty.IN_SERVICE);
    cluster.runUntilAtRest();

    assertThat(cluster.groups.get(0).holders(0)).hasSize(1);
  }

  @Test
  void surplusCopyThatTurnsOutCorruptLeavesTheExcessCount() throws Exception {
    PlayedGroup group = cluster.withRacks(6, 6, 6).write(1, LRC, "HOT").get(0);
    PlayedNode from = group.holder(0);
    PlayedNode to =
        cluster.rack(from.rack).stream()
            .filter(node -> group.blocksOn(node).isEmpty())
            .findAny()
            .get();
    cluster.move(group, 0, to, DISK);
    assertThat(nameNodes.blockManager().getExcessBlocksCount()).isOne();

    from.copies.get(group.id(0)).corrupt = true;
    from.reportCorruptCopies();
    cluster.runUntilAtRest();

    assertThat(nameNodes.blockManager().getExcessBlocksCount()).isZero();
    assertThat(group.holders(0)).containsExactly(to);
  }

  @Test
  void surplusMakesRoomForARepairAfterAFailover() throws Exception {
    PlayedGroup group = cluster.withRacks(6, 5, 5).write(1, LRC, "HOT").get(0);
    PlayedNode returning = group.holder(0);
    returning.die();
    cluster.runUntilAtRest();
    group.holder(1).die();
    returning.start();

    cluster.failOver();
    cluster.runUntilAtRest();

    assertThat(group.isWhole()).isTrue();
  }

  @Test
  void corruptCopyThatIsListedAgainBeforeItsDeletionIsNotTheOneKept() throws Exception {
    PlayedGroup group = cluster.withRacks(6, 6, 6).write(1, LRC, "HOT").get(0);
    PlayedNode rotten = corruptFirstBlock(group);
    rotten.running = false;
    cluster.runUntilAtRest();
    PlayedNode sound = group.holder(0);
    // Of two equal copies, the one on the fuller node goes.
    sound.full = true;
    sound.heartbeat();

    rotten.running = true;
    rotten.reportBlocks();
    cluster.runUntilAtRest();

    assertThat(group.holders(0)).containsExactly(sound);
  }

  @Test
  void corruptCopyIsNotKeptEvenIfItsNodeHasBecomeATarget() throws Exception {
    PlayedGroup group = cluster.withRacks(16).write(1, LRC, "HOT").get(0);
    PlayedNode rotten = corruptFirstBlock(group);
    rotten.running = false;
    cluster.runUntilAtRest();
    PlayedNode sound = group.holder(0);
    sound.full = true;
    group.holder(1).assign(PlayedNode.Duty.DECOMMISSION);
    // It is heard from, and is the only free node, but has yet to delete its copy.
    for (int pass = 0; cluster.tasks.given.size() < 2; pass++) {
      assertThat(pass).isLessThan(10);
      rotten.heartbeat();
      cluster.runPass();
    }

    rotten.running = true;
    rotten.reportBlocks();
    cluster.runUntilAtRest();

    assertThat(group.holders(0)).containsExactly(sound);
    assertThat(group.holders(1)).contains(rotten);
  }

  @Test
  void newCopyOnTheNodeOfACorruptOneIsKept() throws Exception {
    PlayedGroup group = cluster.withRacks(16).write(1, LRC, "HOT").get(0);
    PlayedNode rotten = corruptFirstBlock(group);
    cluster.runUntilAtRest();

    cluster.move(group, 0, rotten, DISK);
    cluster.runUntilAtRest();

    assertThat(group.holders(0)).containsExactly(rotten);
  }

  private static PlayedNode corruptFirstBlock(PlayedGroup group) throws Exception {
    PlayedNode rotten = group.holder(0);
    rotten.copies.get(group.id(0)).corrupt = true;
    rotten.reportCorruptCopies();
    return rotten;
  }
}
