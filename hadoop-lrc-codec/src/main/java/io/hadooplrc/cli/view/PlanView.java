package io.hadooplrc.cli.view;

import static io.hadooplrc.admin.Phrases.size;
import static io.hadooplrc.cli.view.UsageView.amount;
import static io.hadooplrc.cli.view.UsageView.number;

import io.hadooplrc.admin.Phrases;
import io.hadooplrc.admin.Trees;
import io.hadooplrc.admin.Usage;
import io.hadooplrc.admin.plan.Advice;
import io.hadooplrc.admin.plan.Candidate;
import io.hadooplrc.admin.plan.Change;
import io.hadooplrc.admin.plan.Hardware;
import io.hadooplrc.admin.plan.Inventory;
import io.hadooplrc.admin.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What {@code plan} prints. */
public final class PlanView {
  /** A line, which does not end between a size and its unit. */
  private static final String WRAP = "(.{1,96})(?: (?![KMGTP]?i?B\\b)|$)";

  private final Plan plan;
  private final Inventory inventory;
  private final Hardware hardware;
  private final Advice advice;
  private final Trees trees;
  private final List<String> commands;

  public PlanView(Plan plan, Trees trees, List<String> commands) {
    this.plan = plan;
    this.trees = trees;
    this.commands = commands;
    inventory = plan.inventory;
    hardware = plan.hardware();
    advice = plan.advice();
  }

  public Json json() {
    List<Json> policies = new ArrayList<>();
    inventory.byPolicy.forEach((name, usage) -> policies.add(json("policy", name, usage)));
    List<Json> directories = new ArrayList<>();
    inventory
        .topDirectories
        .list()
        .forEach(top -> directories.add(json("path", top.path, top.usage)));
    Json racks = new Json();
    hardware.racks.forEach(racks::put);
    Json head = new Json().put("verdict", plan.coverage.verdict()).put("paths", trees.paths());
    return UsageView.json(head, inventory.all)
        .put("uncheckedPaths", plan.coverage.unchecked().seen())
        .put("unchecked", plan.coverage.unchecked().list())
        .put("installed", plan.isInstalled())
        .put("dataNodes", hardware.isKnown() ? hardware.nodes() : null)
        .put("racks", racks)
        .put("largestDataNode", hardware.largestNode())
        .put("policies", policies)
        .put("topDirectories", directories)
        .put("moreTopDirectories", inventory.topDirectories.leftOut())
        .put("tooSmall", json("for", advice.nearest.name, advice.nearest.tooSmall))
        .put("tooNew", UsageView.json(new Json(), inventory.tooNew))
        .put("inSnapshots", UsageView.json(new Json(), inventory.inSnapshots))
        .put("leftAlone", UsageView.json(new Json(), inventory.leftAlone))
        .put("idleMillis", plan.options.conversion.idleMillis())
        .put("bytesPerSecond", plan.options.conversion.bytesPerSecond)
        .put("repairBytesToday", hardware.isKnown() ? plan.repairBytesToday() : null)
        .put("candidates", plan.candidates.stream().map(this::json).collect(Collectors.toList()))
        .put(
            "recommendation",
            json(new Json().put("action", action()), advice.change)
                .put("policy", advice.choice == null ? null : advice.choice.name)
                .put("from", advice.from)
                .put("reason", advice.reason)
                .put("commands", commands));
  }

  private String action() {
    if (advice.choice != null) {
      return "convert";
    }
    return hardware.isKnown() ? "stay" : "unknown";
  }

  private static Json json(String key, String name, Usage usage) {
    return UsageView.json(new Json().put(key, name), usage);
  }

  private Json json(Candidate candidate) {
    return new Json()
        .put("policy", candidate.name)
        .put("enabled", plan.isEnabled(candidate))
        .put("needsJar", candidate.facts.needsJar())
        .put("survivesAny", candidate.facts.survivesAny())
        .put("racks", candidate.racks.name().toLowerCase(Locale.ROOT))
        .put("spareDataNode", candidate.leavesASpareNode)
        .put("tooSmall", UsageView.json(new Json(), candidate.tooSmall))
        .put("today", json(new Json(), candidate.today))
        .put("onceIdle", json(new Json(), candidate.onceIdle));
  }

  private Json json(Json json, Change change) {
    return json.put("convertedFiles", change.before.files())
        .put("convertedBytes", change.before.bytes())
        .put("roomSaved", change.roomSaved())
        .put("repairBytes", hardware.isKnown() ? plan.repairBytesAfter(change) : null)
        .put("hours", plan.hours(change));
  }

  public String text() {
    StringBuilder text = new StringBuilder(Text.printable(trees.root()));
    text.append(": " + amount(inventory.all) + " in " + size(inventory.all.room()) + " of room.\n");
    if (hardware.isKnown()) {
      text.append(Phrases.count(hardware.nodes(), "DataNode") + " in service, in ");
      text.append(Phrases.count(hardware.racks.size(), "rack") + ".\n");
    }
    text.append(CoverageView.unchecked(plan.coverage));
    if (inventory.all.files() > 0) {
      text.append(holdings()).append(plan.candidates.isEmpty() ? "" : candidates());
    }
    return text + recommendation();
  }

  private String holdings() {
    Table policies = new Table(1).row("Policy", "Files", "Bytes", "Room");
    inventory.byPolicy.forEach((name, usage) -> row(policies, name, usage));
    Table directories = new Table(1).row("Directory", "Files", "Bytes", "Room");
    inventory.topDirectories.list().forEach(top -> row(directories, top.path, top.usage));
    long more = inventory.topDirectories.leftOut();
    Table skips = new Table(1).row("convert would skip", "Files", "Bytes", "Room");
    row(skips, "Too small for " + advice.nearest.name, advice.nearest.tooSmall);
    row(skips, "Too new", inventory.tooNew);
    row(skips, "Held by snapshots", inventory.inSnapshots);
    row(skips, "HBase, or set to replication", inventory.leftAlone);
    return String.join("\n", "", "" + policies, "" + directories)
        + (more == 0 ? "" : "Not listed: " + UsageView.directories(more) + ", each smaller.\n")
        + "\n"
        + skips;
  }

  private static void row(Table table, String name, Usage usage) {
    table.row(Text.printable(name), number(usage.files()), size(usage.bytes()), size(usage.room()));
  }

  private String candidates() {
    Table table = new Table(1);
    table.row(
        "Convert to",
        "Room",
        "Room today",
        "Repair reads",
        "Hours",
        "Survives",
        "Rack loss",
        "Spare node",
        "Needs jar");
    long today = plan.repairBytesToday();
    for (Candidate candidate : plan.candidates) {
      long after = plan.repairBytesAfter(candidate.onceIdle);
      table.row(
          candidate.name,
          growth(candidate.onceIdle),
          growth(candidate.today),
          size(after) + (today == 0 ? "" : " (" + Table.decimal((double) after / today, 2) + "x)"),
          Table.decimal(plan.hours(candidate.onceIdle), 1),
          candidate.facts.survivesAny(),
          candidate.racks == Candidate.Racks.SAFE ? "safe" : "not safe",
          candidate.leavesASpareNode ? "yes" : "no",
          candidate.facts.needsJar() ? "yes" : "no");
    }
    return "\n"
        + table
        + "\nRoom:         saved (-) or lost (+), once the files that are too new have aged.\n"
        + "Repair reads: to rebuild the largest DataNode's share, which today reads "
        + size(today)
        + ".\nHours:        to convert at "
        + size(plan.options.conversion.bytesPerSecond)
        + " a second.\n"
        + (hardware.racks.size() == 1 ? "Rack loss:    no policy survives the only rack.\n" : "");
  }

  private static String growth(Change change) {
    long saved = change.roomSaved();
    return saved == 0 ? "0 B" : (saved > 0 ? "-" : "+") + size(Math.abs(saved));
  }

  private String recommendation() {
    String what = hardware.isKnown() ? "stay as you are" : "none";
    StringBuilder text = new StringBuilder("\nRecommendation: ");
    text.append(advice.choice == null ? what : "convert to " + advice.choice.name).append(".\n");
    text.append(advice.reason.replaceAll(WRAP, "$1\n"));
    if (!commands.isEmpty()) {
      text.append(
          plan.isInstalled()
              ? "\n"
              : "\nInstall the jar on the NameNodes and DataNodes, as docs/operating/install.md says. Then:\n");
      commands.forEach(command -> text.append("  ").append(command).append('\n'));
    }
    return text.toString();
  }
}
