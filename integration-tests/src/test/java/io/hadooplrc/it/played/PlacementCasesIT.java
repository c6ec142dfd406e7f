package io.hadooplrc.it.played;

import static org.apache.hadoop.fs.StorageType.ARCHIVE;
import static org.apache.hadoop.fs.StorageType.DISK;
import static org.apache.hadoop.fs.StorageType.SSD;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.it.played.PlayedNode.Duty;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyWithUpgradeDomain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clusters on which the parties to a placement can disagree. RS-6-3 is the control. */
class PlacementCasesIT extends OnPlayedCluster {

  @ParameterizedTest
  @ValueSource(strings = {LRC, RS})
  void fileOnTheOneRackWithSsdsComesToRest(String policy) throws Exception {
    PlayedGroup group;
    do {
      startEmpty();
      cluster.add(6, 0, DISK, SSD);
      group = cluster.withRacks(0, 6, 6).write(1, policy, "ALL_SSD").get(0);
      // Now and then Hadoop's writer misses a rack, and then its own moves never end either.
    } while (policy.equals(RS)
        && new RestingState(cluster, 0).shortfall(group, group.layout()) > 0);

    cluster.runUntilAtRest();

    assertThat(cluster.tasks.written).isLessThanOrEqualTo(policy.equals(RS) ? 0 : 4);
    assertThat(policy.equals(RS) || group.fatal() == 0).as("%s is safe", group).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"LRC-10-5, 15", "RS-6-3, 9"})
  void deadNodeUnderUpgradeDomainsCostsOneBlockForEach(String policy, int domains)
      throws Exception {
    cluster.withRacks(6, 6, 6, 6, 6).divideIntoUpgradeDomains(domains);
    nameNodes.placeBy(BlockPlacementPolicyWithUpgradeDomain.class, domains);
    cluster.write(40, policy, "HOT");
    cluster.runUntilAtRest();

    int lost = killBusiestNode();

    // The domain has one other node, and a block that must go there can make its rack fatal.
    assertThat(cluster.tasks.written).isLessThanOrEqualTo(policy.equals(RS) ? lost : 2 * lost);
    // Hadoop leaves a block lost if the domain's other nodes are in racks that have their share.
    cluster.groups.removeIf(group -> policy.equals(RS) && !group.isWhole());
    assertThat(cluster.groups)
        .allMatch(
            group -> new RestingState(cluster, domains).shortfall(group, group.layout()) == 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {LRC, "LRC-6-4", "RS-LRC-10-5", RS})
  void filesOfOneCellLetANodeLeave(String policy) throws Exception {
    cluster.withRacks(8, 8, 8);
    for (int file = 0; file < 10; file++) {
      cluster.writeCells(1, policy, "HOT");
    }
    cluster.runUntilAtRest();
    assertThat(policy.equals(RS) ? 0 : cluster.tasks.written).as("moves after writing").isZero();
    assertThat(nameNodes.blockManager().getLowRedundancyECBlockGroups()).isZero();

    assertLeaves(cluster.groups.get(0).holder(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {LRC, RS})
  void holderOfAFileThatAwaitsTheMoverLeaves(String policy) throws Exception {
    cluster.withRacks(6, 6, 6).add(1, 0, ARCHIVE);
    PlayedGroup group = cluster.write(1, policy, "HOT").get(0);
    group.setStoragePolicy("COLD");

    assertLeaves(group.layout().values().stream().filter(node -> node.rack == 1).findAny().get());
  }

  @Test
  void coldFilesAreCuredBesideARackWithoutArchive() throws Exception {
    cluster.add(6, 0, ARCHIVE);
    cluster.add(6, 1, ARCHIVE);
    cluster.add(3, 2, ARCHIVE);
    cluster.add(6, 3, DISK);
    cluster.write(6, LRC, "COLD");
    cluster.runUntilAtRest();
    assertThat(cluster.fsck()).contains("No move can cure that").doesNotContain("Moving blocks");

    cluster.add(3, 2, ARCHIVE);
    assertThat(cluster.fsck("-replicate")).contains("Moving blocks can cure that");
    cluster.runUntilAtRest();

    assertThat(cluster.groups).allMatch(group -> group.fatal() == 0);
    assertThat(cluster.fsck()).doesNotContain("cure that");
  }

  @Test
  void balancersMoveToTheNodeThatACureLeftStands() throws Exception {
    PlayedGroup group = cluster.withRacks(8, 8, 2).write(1, LRC, "HOT").get(0);
    cluster.runUntilAtRest();
    List<PlayedNode> left = new ArrayList<>(group.layout().values());
    cluster.add(1, 2, DISK);
    cluster.fsck("-replicate");
    cluster.runUntilAtRest();
    left.removeAll(group.layout().values());
    assertThat(left).isNotEmpty();

    for (PlayedNode target : left) {
      int block = group.servedBy(cluster.rack(target.rack)).toArray()[0];
      cluster.move(group, block, target, DISK);
      cluster.runUntilAtRest();

      assertThat(group.holders(block)).containsExactly(target);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"LRC-6-4", RS})
  void deadNodeOnManySmallRacksCostsOneBlockForEach(String policy) throws Exception {
    cluster.withRacks(2, 2, 2, 2, 2, 2, 2, 2).write(60, policy, "HOT");
    cluster.runUntilAtRest();

    int lost = killBusiestNode();

    assertThat(cluster.tasks.written).isEqualTo(lost);
  }

  /** With mixed storage types, Hadoop counts other racks' excluded nodes against this rack too. */
  @Test
  void rebuiltBlockFindsTheOneFreeDiskAmongARacksArchiveNodes() throws Exception {
    for (int rack = 0; rack < 3; rack++) {
      cluster.add(5, rack, ARCHIVE);
    }
    cluster.withRacks(3, 4, 4).write(40, "LRC-6-4", "HOT");

    for (PlayedGroup group : cluster.groups) {
      group.holder(0).delete(group.holder(0).copies.get(group.id(0)));
    }
    cluster.runUntilAtRest();

    assertThat(cluster.tasks.written).isEqualTo(40);
    assertThat(cluster.groups)
        .allMatch(group -> group.fatal() == 0 && group.holder(0).types.contains(DISK));
  }

  @Test
  void newNodesCureAFatalRackWithoutBeingAsked() throws Exception {
    PlayedGroup group = cluster.withRacks(7, 4, 3, 1).write(1, LRC, "HOT").get(0);
    assertThat(group.fatal()).isPositive();

    cluster.add(3, 1, DISK);
    cluster.add(3, 2, DISK);
    cluster.runUntilAtRest();

    assertThat(group.fatal()).isZero();
    assertThat(cluster.tasks.written).isBetween(2, 6);
  }

  /** Hadoop 3.3 has null for the nodes of such a rack. */
  @Test
  void cureGoesOnWhileARackIsSwitchedOffForMaintenance() throws Exception {
    PlayedGroup group = cluster.withRacks(8, 3, 3, 1).write(1, LRC, "HOT").get(0);
    PlayedNode lonely = cluster.rack(3).get(0);
    lonely.assign(Duty.MAINTENANCE);
    cluster.runUntilAtRest();
    lonely.die();

    cluster.add(3, 1, DISK);
    cluster.add(3, 2, DISK);
    assertThat(cluster.fsck("-replicate")).contains("Moving blocks can cure that");
    cluster.runUntilAtRest();

    assertThat(group.fatal()).isZero();
  }

  @Test
  void groupWhoseReportsAreStillComingInIsNotSalvaged() throws Exception {
    PlayedCluster.Begun file = cluster.withRacks(6, 6, 6).begin(10, LRC, "HOT");
    cluster.store(file, BlockSet.of(0, 1, 2, 3));
    assertThat(cluster.close(file)).isFalse();
    cluster.store(file, BlockSet.of(4));
    // A group that is not complete reaches the queues so, or when one of its nodes is leaving.
    nameNodes.locked(
        () ->
            nameNodes
                .blockManager()
                .checkRedundancy(nameNodes.namesystem().getBlockCollection(file.fileId())));

    cluster.runPass();

    assertThat(nameNodes.pendingTasks()).isZero();
  }

  /** Blocks 8 to 11 and 14 are a local group. */
  @ParameterizedTest
  @EnumSource(names = {"MAINTENANCE", "DECOMMISSION"})
  void lostGroupIsSalvagedOnceASourceIsBackInService(Duty duty) throws Exception {
    PlayedGroup group = cluster.withRacks(6, 6, 6).write(1, "RS-LRC-10-5", "HOT").get(0);
    cluster.runUntilAtRest();
    PlayedNode source = group.holder(11);
    source.assign(duty);
    cluster.runUntilAtRest();
    for (PlayedNode copy : group.holders(11)) {
      if (copy != source) {
        copy.die();
      }
    }
    group.lose(BlockSet.of(0, 1, 2, 3, 4, 5, 6, 7, 8));
    cluster.runUntilAtRest();
    assertThat(group.holders(8)).isEmpty();

    source.assign(Duty.IN_SERVICE);
    cluster.runUntilAtRest();

    assertThat(group.holders(8)).hasSize(1);
  }

  @Test
  void rackThatIsOffForMaintenanceDoesNotHideANewRack() throws Exception {
    PlayedGroup group = cluster.withRacks(1, 15).write(1, LRC, "HOT").get(0);
    cluster.rack(0).get(0).assign(Duty.MAINTENANCE);
    cluster.runUntilAtRest();
    cluster.rack(0).get(0).die();
    int fatal = group.fatal();

    cluster.add(3, 2, DISK);
    cluster.fsck("-replicate");
    cluster.runUntilAtRest();

    assertThat(group.fatal()).isEqualTo(fatal - 3);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 11, 14})
  void newRackTakesTheBlockWhoseUpgradeDomainItShares(int index) throws Exception {
    PlayedGroup group = groupInOneRackAndFifteenDomains(16);
    PlayedNode added = cluster.add(1, 2, DISK).get(0);
    added.known().setUpgradeDomain(group.holder(index).upgradeDomain);

    cluster.fsck("-replicate");
    cluster.runUntilAtRest();

    assertThat(group.holders(index)).containsExactly(added);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 9, 14})
  void newRackIsNotKeptForABlockThatIsInMaintenance(int index) throws Exception {
    PlayedGroup group = groupInOneRackAndFifteenDomains(14);
    PlayedNode away = group.holder(0);
    away.assign(Duty.MAINTENANCE);
    away.known().setUpgradeDomain(group.holder(index).upgradeDomain);
    PlayedNode added = cluster.add(1, 2, DISK).get(0);
    added.known().setUpgradeDomain(group.holder(index).upgradeDomain);

    cluster.fsck("-replicate");
    cluster.runUntilAtRest();

    assertThat(group.holders(index)).containsExactly(added);
  }

  private PlayedGroup groupInOneRackAndFifteenDomains(int domainFactor) throws Exception {
    cluster.withRacks(1, 15).divideIntoUpgradeDomains(16);
    nameNodes.placeBy(BlockPlacementPolicyWithUpgradeDomain.class, domainFactor);
    cluster.rack(0).get(0).die();
    return cluster.write(1, "RS-LRC-10-5", "HOT").get(0);
  }

  @Test
  void misplacedGroupLetsANodeLeaveWhoseSuccessorIsInMaintenance() throws Exception {
    cluster.withRacks(8, 7);
    PlayedGroup group = cluster.write(1, LRC, "HOT").get(0);
    PlayedNode leaving = group.holder(0);
    PlayedNode successor = cluster.add(1, leaving.rack, DISK).get(0);
    for (PlayedNode unusable : cluster.add(6, 2, DISK)) {
      unusable.full = true;
      unusable.heartbeat();
    }
    leaving.assign(Duty.DECOMMISSION);
    successor.assign(Duty.MAINTENANCE);
    successor.receive(group.block(0), DISK, null);

    cluster.runUntilAtRest();

    assertThat(leaving.known().isDecommissioned()).isTrue();
  }

  @Test
  void rackThatBecomesFatalWhenALeavingNodeStaysIsCured() throws Exception {
    PlayedGroup group = cluster.withRacks(5, 5, 5).write(1, LRC, "HOT").get(0);
    PlayedNode leaving = cluster.add(1, (group.holder(0).rack + 1) % 3, DISK).get(0);
    leaving.assign(Duty.DECOMMISSION);
    leaving.receive(group.block(0), DISK, null);
    group.holder(0).assign(Duty.MAINTENANCE);
    cluster.add(2, 3, DISK);
    cluster.runUntilAtRest();

    leaving.assign(Duty.IN_SERVICE);
    cluster.runUntilAtRest();

    assertThat(group.fatal()).isZero();
  }

  /** Returns how many blocks it held. */
  private int killBusiestNode() throws Exception {
    PlayedNode node =
        cluster.nodes.stream().max((a, b) -> a.copies.size() - b.copies.size()).orElseThrow();
    cluster.tasks.written = 0;
    node.die();
    cluster.runUntilAtRest();
    return node.copies.size();
  }

  private void assertLeaves(PlayedNode node) throws Exception {
    node.assign(Duty.DECOMMISSION);
    cluster.runUntilAtRest();
    assertThat(node.known().isDecommissioned()).as("%s has left", node).isTrue();
    assertThat(cluster.groups).allMatch(PlayedGroup::isWhole);
  }
}
