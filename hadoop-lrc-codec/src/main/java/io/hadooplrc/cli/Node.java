package io.hadooplrc.cli;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A daemon or this client, and what it says about its hadoop-lrc. */
final class Node {
  static final String CLIENT = "Client";
  static final String NAMENODE = "NameNode";
  static final String DATANODE = "DataNode";

  final String role;
  final String name;

  /** The values of the metrics source Lrc, by their names in JMX. Empty if it has none. */
  private final Map<String, String> metrics;

  /** Why it could not be asked. */
  final @Nullable String silence;

  private Node(String role, String name, Map<String, String> metrics, @Nullable String silence) {
    this.role = role;
    this.name = name;
    this.metrics = metrics;
    this.silence = silence;
  }

  static Node answering(String role, String name, Map<String, String> metrics) {
    return new Node(role, name, metrics, null);
  }

  static Node silent(String role, String name, String reason) {
    return new Node(role, name, new HashMap<>(), reason);
  }

  boolean runsLrc() {
    return !metrics.isEmpty();
  }

  String tag(String tag) {
    return metrics.getOrDefault("tag." + tag, "");
  }

  boolean hasHooks() {
    return tag("Hooks").equals("installed");
  }

  boolean hasHookErrors() {
    return !metrics.getOrDefault("HookErrors", "0").equals("0");
  }

  /** Fingerprints by policy name. */
  Map<String, String> matrices() {
    Map<String, String> matrices = new HashMap<>();
    for (String entry : tag("Matrices").split(" ", -1)) {
      int colon = entry.indexOf(':');
      if (colon > 0) {
        matrices.put(entry.substring(0, colon), entry.substring(colon + 1));
      }
    }
    return matrices;
  }

  String hooks() {
    return silence != null ? "unknown" : hasHooks() ? "installed" : "missing";
  }

  Json toJson() {
    return new Json()
        .put("role", role)
        .put("name", name)
        .put("version", runsLrc() ? tag("Version") : null)
        .put("kernel", runsLrc() ? tag("Kernel") : null)
        .put("hooks", hooks());
  }

  @Override
  public String toString() {
    return role + " " + name;
  }
}
