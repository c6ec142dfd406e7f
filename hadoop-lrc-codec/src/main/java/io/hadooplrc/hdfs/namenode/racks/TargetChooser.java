package io.hadooplrc.hdfs.namenode.racks;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.hdfs.namenode.backlog.Backlog;
import io.hadooplrc.hdfs.namenode.backlog.RelocationProgress;
import io.hadooplrc.hdfs.namenode.backlog.SilentNodes;
import io.hadooplrc.hdfs.namenode.group.Replica;
import io.hadooplrc.placement.Layout;
import io.hadooplrc.placement.Move;
import io.hadooplrc.placement.MovePlanner;
import io.hadooplrc.placement.Targets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.net.Node;

/** Finds volumes for a group's new copies. Needs no lock. */
public final class TargetChooser {
  private final GroupLayout layout;
  private final String path;
  private final Set<Node> excluded;

  /** A copy of a sound block to a better place. */
  public static final class Relocation {
    public final Replica source;
    public final DatanodeStorageInfo target;

    private Relocation(Replica source, DatanodeStorageInfo target) {
      this.source = source;
      this.target = target;
    }
  }

  public TargetChooser(GroupLayout layout, String path, Set<Node> excluded) {
    this.layout = layout;
    this.path = path;
    this.excluded = excluded;
  }

  /** A volume for each wanted block in ascending order, up to the first that finds none. */
  public List<DatanodeStorageInfo> choose(BlockSet wanted) {
    Set<DatanodeDescriptor> failed = layout.nameNode.tasks.failedFor(layout.group.info);
    List<DatanodeStorageInfo> targets = choose(wanted, failed);
    // The policy may refuse so many others that the search ends before it comes to those.
    return targets.isEmpty() && !failed.isEmpty() ? choose(wanted, new HashSet<>()) : targets;
  }

  private List<DatanodeStorageInfo> choose(BlockSet wanted, Set<DatanodeDescriptor> failed) {
    SilentNodes silent = layout.nameNode.workload().silent;
    FreeNodes room =
        new FreeNodes(
            layout, path, excluded, node -> silent.contains(node) || failed.contains(node));
    List<DatanodeStorageInfo> targets = new ArrayList<>();
    for (NodeSite site : new Targets<>(layout.judge, room).choose(layout.settled(), wanted)) {
      if (silent.contains(site.node)) {
        break;
      }
      targets.add(claim(room, site));
    }
    return targets;
  }

  /** The next move of a misplaced group, which is then remembered so that it stands. */
  public Optional<Relocation> relocate(Predicate<DatanodeDescriptor> isOverloaded) {
    Backlog backlog = layout.nameNode.backlog;
    RelocationProgress progress = backlog.progress(layout.group.info);
    Layout<NodeSite> now = layout.settled();
    SilentNodes silent = layout.nameNode.workload().silent;
    FreeNodes room = new FreeNodes(layout, path, excluded, silent::contains);
    Optional<Move<NodeSite>> move =
        new MovePlanner<>(layout.judge, room, now).firstMove(progress.keepsMedium(backlog.pass()));
    if (!move.isPresent()) {
      if (room.wasRefused()) {
        progress.refused(backlog.pass());
      }
      return Optional.empty();
    }
    DatanodeDescriptor from = now.siteOf(move.get().block).node;
    if (isOverloaded.test(from) || silent.contains(from)) {
      return Optional.empty();
    }
    progress.moving(backlog.pass(), from, layout.judge.rank(now));
    Replica source = layout.group.replicas(replica -> replica.node.equals(from)).get(0);
    return Optional.of(new Relocation(source, claim(room, move.get().site())));
  }

  private DatanodeStorageInfo claim(FreeNodes room, NodeSite site) {
    layout.nameNode.workload().add(site.node);
    return room.storageOf(site);
  }

  /** Whether moves that the placement policy accepts today would leave no rack fatal. */
  public boolean canEndFatalRacks() {
    FreeNodes room = new FreeNodes(layout, path, excluded, node -> false);
    return new MovePlanner<>(layout.judge, room, layout.settled()).endsFatalRacks();
  }
}
