package io.hadooplrc.it.played;

import static io.hadooplrc.it.LrcCluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocol;
import org.junit.jupiter.api.Test;

/** What the balancer is told on racks so large that listing one is costly. */
class BalancerOfferIT extends OnPlayedCluster {
  private static final int RACK = 100;
  private static final int BLOCKS = 15;

  @Test
  void replyStaysSmallAndOffersMovesToTheEmptyNodeOfTheFullestRack() throws Exception {
    cluster.withRacks(RACK, RACK, RACK);
    cluster.write(600, LRC, "HOT");
    for (PlayedNode node : cluster.rack(0).subList(1, RACK)) {
      node.full = true;
      node.heartbeat();
    }
    PlayedNode source =
        Collections.max(
            cluster.rack(0).subList(1, RACK), Comparator.comparing(node -> node.copies.size()));
    await("the racks to be seen as uneven", () -> listedNodes(source).anyMatch(n -> n > BLOCKS));

    assertThat(listedNodes(source).sum()).isLessThan(4 * BLOCKS * source.copies.size() + 2 * RACK);
    // On the fewest racks no block may leave its own, so no group is offered as it is.
    assertThat(listedNodes(source).boxed()).isNotEmpty().allMatch(nodes -> nodes > RACK);
  }

  /** Hadoop 3.4 adds two parameters. */
  private IntStream listedNodes(PlayedNode source) throws ReflectiveOperationException {
    Object[] arguments = {source.known(), Long.MAX_VALUE, 0L, 0L, null};
    Method getBlocks =
        Stream.of(NamenodeProtocol.class.getMethods())
            .filter(method -> method.getName().equals("getBlocks"))
            .findFirst()
            .orElseThrow();
    var reply =
        (BlocksWithLocations)
            getBlocks.invoke(
                nameNodes.rpc(), Arrays.copyOf(arguments, getBlocks.getParameterCount()));
    return Stream.of(reply.getBlocks()).mapToInt(group -> group.getDatanodeUuids().length);
  }
}
