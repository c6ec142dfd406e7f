package io.hadooplrc.admin.doctor;

import io.hadooplrc.admin.Verdict;
import io.hadooplrc.catalog.Catalog;
import io.hadooplrc.catalog.Policy;
import java.util.List;
import java.util.Map;

/** What {@code doctor} asks of each node, and the fix for each thing that can be wrong. */
final class NodeRules {
  private static final String SAME_JAR =
      "Install the same hadoop-lrc.jar everywhere, and restart the daemons that had another.";

  private NodeRules() {}

  /** The node must have the codes of the {@code needed} policies. */
  static void check(NodeAnswer node, String version, List<Policy> needed, Findings findings) {
    if (node.silence != null) {
      findings.add(
          Verdict.UNKNOWN, node, "Could not be asked: " + node.silence.cause, node.silence.fix);
    } else if (!node.runsLrc()) {
      reportAbsence(node, findings);
    } else {
      checkHooks(node, findings);
      checkMatrices(node, needed, findings);
      if (!node.tag("Version").equals(version)) {
        String message = "Runs hadoop-lrc " + node.tag("Version") + "; this client has " + version;
        findings.add(Verdict.WARNING, node, message + ".", SAME_JAR);
      }
      if (!node.tag("KernelFallback").isEmpty()) {
        findings.add(
            Verdict.WARNING,
            node,
            "Runs the Java kernel, which is slower and gives the same bytes.",
            "Remove the cause: " + node.tag("KernelFallback") + ".");
      }
    }
  }

  private static void reportAbsence(NodeAnswer node, Findings findings) {
    if (node.role.equals(NodeAnswer.CLIENT)) {
      findings.add(
          Verdict.PROBLEM,
          node,
          "Hadoop does not see the codec lrc.",
          "Put hadoop-lrc.jar on Hadoop's own class path, as docs/operating/install.md shows.");
      return;
    }
    boolean nameNode = node.role.equals(NodeAnswer.NAMENODE);
    findings.add(
        Verdict.PROBLEM,
        node,
        "Lacks the jar or the plugin. "
            + (nameNode
                ? "It may misjudge LRC block groups, and without the jar it stops at the edit that"
                    + " adds an LRC policy."
                : "It can store LRC blocks, but cannot be relied on to repair or recover them."),
        "Copy hadoop-lrc.jar and the shell profile to it, add io.hadooplrc.hdfs.LrcPlugin to "
            + (nameNode ? "dfs.namenode.plugins" : "dfs.datanode.plugins")
            + ", and restart it.");
  }

  private static void checkHooks(NodeAnswer node, Findings findings) {
    if (!node.hasHooks()) {
      findings.add(
          Verdict.PROBLEM, node, "Has the jar, but its hooks are not in.", node.tag("Hooks"));
    }
    if (!node.tag("ModulesOut").isEmpty()) {
      findings.add(
          Verdict.WARNING,
          node,
          "Runs without these optional modules, which puts no data at risk: "
              + node.tag("ModulesOut")
              + ".",
          "Remove the cause, and restart it. " + node.tag("ModulesOutBecause"));
    }
    if (node.hasHookErrors()) {
      findings.add(
          Verdict.WARNING,
          node,
          "A hook has failed since it started.",
          "Search its log for 'A hadoop-lrc hook failed', and report what you find.");
    }
  }

  private static void checkMatrices(NodeAnswer node, List<Policy> needed, Findings findings) {
    Map<String, String> matrices = node.matrices();
    for (Policy policy : Catalog.all()) {
      String theirs = matrices.get(policy.name());
      if (theirs == null && needed.contains(policy)) {
        findings.add(Verdict.PROBLEM, node, "Has no code for " + policy + ".", SAME_JAR);
      } else if (theirs != null && !theirs.equals(policy.fingerprint())) {
        findings.add(
            Verdict.PROBLEM,
            node,
            String.format(
                "Has matrix %s for %s, where this client has %s. Their parity would differ.",
                theirs, policy, policy.fingerprint()),
            SAME_JAR + " Then run 'hdfs lrc verify' on that policy's files.");
      }
    }
  }
}
