package io.hadooplrc.cli;

import io.hadooplrc.catalog.Policy;
import io.hadooplrc.hdfs.LrcMetrics;
import io.hadooplrc.hdfs.LrcPolicies;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.jspecify.annotations.Nullable;

/** One examination of a cluster, for {@code doctor} and {@code enable}. */
final class Checkup {
  private final Cluster cluster;
  private final Findings findings = new Findings();
  private final List<String> enabledNames = new ArrayList<>();
  private final List<Node> nodes = new ArrayList<>();
  private final Map<String, Integer> racks = new TreeMap<>();

  private Checkup(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Judges the cluster fit or not for {@code candidate}, or else for the enabled policies. */
  static Checkup of(
      Cluster cluster, @Nullable Policy candidate, int timeoutMillis, Progress progress)
      throws IOException {
    Checkup checkup = new Checkup(cluster);
    List<Policy> enabled = checkup.findEnabledPolicies();
    List<Policy> policies = candidate == null ? enabled : Collections.singletonList(candidate);
    List<DatanodeInfo> dataNodes = checkup.findDataNodes(policies);
    try (JmxClient jmx = new JmxClient(cluster.conf, timeoutMillis)) {
      checkup.nodes.addAll(new Survey(cluster, jmx).ask(dataNodes, progress));
    }
    for (Node node : checkup.nodes) {
      Rules.checkNode(node, LrcMetrics.version(), policies, checkup.findings);
    }
    return checkup;
  }

  private List<Policy> findEnabledPolicies() throws IOException {
    List<ErasureCodingPolicy> enabled = cluster.enabledPolicies();
    for (ErasureCodingPolicy policy : enabled) {
      enabledNames.add(policy.getName());
      if (!LrcPolicies.isLrc(policy)) {
        findings.add(
            Verdict.PROBLEM,
            policy.getName(),
            "Is enabled, but this client has no code for it.",
            "Upgrade this client if a later hadoop-lrc added the policy. Otherwise run 'hdfs ec"
                + " -disablePolicy'.");
      }
    }
    return Cluster.codesOf(enabled);
  }

  /** Returns the live DataNodes, and checks that they have room for the policies. */
  private List<DatanodeInfo> findDataNodes(List<Policy> policies) {
    List<DatanodeInfo> live;
    DatanodeInfo[] dead;
    try {
      live = Arrays.asList(cluster.fs.getDataNodeStats(DatanodeReportType.LIVE));
      dead = cluster.fs.getDataNodeStats(DatanodeReportType.DEAD);
    } catch (IOException e) {
      findings.add(
          Verdict.UNKNOWN,
          "DataNodes and racks",
          "The NameNode did not list them: " + Text.reason(e),
          "Run this as the HDFS superuser.");
      return Collections.emptyList();
    }
    for (DatanodeInfo node : dead) {
      if (!node.isDecommissioned()) {
        findings.add(
            Verdict.WARNING,
            Node.DATANODE + " " + Survey.name(node),
            "Is dead, and was not asked.",
            "Run 'hdfs lrc doctor' again when it is back.");
      }
    }
    for (DatanodeInfo node : live) {
      if (node.isInService()) {
        racks.merge(node.getNetworkLocation(), 1, Integer::sum);
      }
    }
    policies.forEach(policy -> Rules.checkRoom(policy, new ArrayList<>(racks.values()), findings));
    return live;
  }

  Verdict verdict() {
    return findings.verdict();
  }

  Json toJson() {
    List<Json> nodesAsJson = new ArrayList<>();
    nodes.forEach(node -> nodesAsJson.add(node.toJson()));
    Json racksAsJson = new Json();
    racks.forEach(racksAsJson::put);
    return new Json()
        .put("verdict", verdict())
        .put("cluster", cluster.fs.getUri())
        .put("enabledPolicies", enabledNames)
        .put("racks", racksAsJson)
        .put("nodes", nodesAsJson)
        .put("findings", findings.toJson());
  }

  /** Nodes that are alike share a row, so that a thousand of them fit on a screen. */
  String toText() {
    Map<List<String>, Integer> kinds = new LinkedHashMap<>();
    for (Node node : nodes) {
      String version = node.runsLrc() ? Text.printable(node.tag("Version")) : "-";
      String kernel = node.runsLrc() ? Text.printable(node.tag("Kernel")) : "-";
      kinds.merge(Arrays.asList(node.role, version, node.hooks(), kernel), 1, Integer::sum);
    }
    Table table = new Table(4).row("Role", "Version", "Hooks", "Kernel", "Count");
    kinds.forEach(
        (kind, count) -> table.row(kind.get(0), kind.get(1), kind.get(2), kind.get(3), count));
    return String.format(
        "Cluster: %s\nEnabled LRC policies: %s\n\n%s%s\n",
        cluster.fs.getUri(),
        enabledNames.isEmpty() ? "none" : String.join(", ", enabledNames),
        table,
        findings.toText());
  }
}
