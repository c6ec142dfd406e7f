package io.hadooplrc.cli;

import io.hadooplrc.code.Analysis;
import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "describe", description = "Show a policy's groups, durability and repair plans.")
final class DescribeCommand implements Runnable {
  @Mixin private final Output output = new Output();

  @Parameters(paramLabel = "POLICY", description = "Such as LRC-10-5 or lrc-10-5-1024k.")
  private String name = "";

  @Option(
      names = "--lose",
      split = ",",
      paramLabel = "BLOCK",
      description = "Show how these blocks, counted from 0, would be rebuilt.")
  private int[] lost = {};

  @Override
  public void run() {
    Profile profile = Profile.named(name);
    LinearCode code = profile.code;
    Json json =
        profile
            .toJson()
            .put("field", code.field())
            .put("origin", profile.origin)
            .put("groups", profile.groups())
            .put("mttdlModel", Durability.MODEL.replace('\n', ' '));
    StringBuilder text = new StringBuilder();
    text.append(summary(profile)).append('\n').append(drawing(profile)).append('\n');
    addSurvival(code, json, text);
    text.append("\nMean time to data loss for each stored byte: ")
        .append(Durability.format(Durability.relativeMttdl(code)))
        .append(" that of RS-6-3.\n")
        .append(Durability.MODEL)
        .append('\n');
    if (lost.length > 0) {
      RepairReport repair = new RepairReport(code, lostBlocks(profile));
      json.put("repair", repair.toJson());
      text.append('\n').append(repair.toText());
    }
    output.print(json, text);
  }

  private BlockSet lostBlocks(Profile profile) {
    int last = profile.code.length() - 1;
    for (int block : lost) {
      if (block < 0 || block > last) {
        throw CommandException.usage(
            profile.name + " has blocks 0 to " + last + ", so it cannot lose block " + block + ".");
      }
    }
    return BlockSet.of(lost);
  }

  private static Table summary(Profile profile) {
    LinearCode code = profile.code;
    String reads = code.locality() + " at worst, " + Table.decimal(profile.meanReads(), 2);
    Table table =
        new Table(2)
            .row("Policy", profile.name)
            .row(
                "Blocks",
                code.dimension()
                    + " data and "
                    + profile.parityBlocks()
                    + " parity, over "
                    + code.field())
            .row("Storage", Table.decimal(profile.storage(), 2) + "x")
            .row(
                "Needs",
                code.length()
                    + " DataNodes; "
                    + profile.minimumRacks()
                    + " racks to survive losing one")
            .row("Repair reads", reads + " on average, for one block")
            .row("Origin", profile.origin);
    return profile.fingerprint == null ? table : table.row("Fingerprint", profile.fingerprint);
  }

  private static Table drawing(Profile profile) {
    LinearCode code = profile.code;
    Table table = new Table(1);
    table.row(cells("Block", code, block -> block));
    table.row(cells("Data or parity", code, block -> block < code.dimension() ? "D" : "P"));
    int number = 1;
    for (BlockSet group : profile.groups()) {
      String label = "Group " + number++ + ", any " + code.rank(group) + " of";
      table.row(cells(label, code, block -> group.contains(block) ? "#" : "."));
    }
    return table;
  }

  private static Object[] cells(String label, LinearCode code, IntFunction<Object> cell) {
    Object[] cells = new Object[code.length() + 1];
    cells[0] = label;
    for (int block : code.blocks()) {
      cells[block + 1] = cell.apply(block);
    }
    return cells;
  }

  private static void addSurvival(LinearCode code, Json json, StringBuilder text) {
    List<Json> rows = new ArrayList<>();
    Table table = new Table(0).row("Blocks lost", "Patterns", "Fatal", "Survived");
    for (int losses = 1; losses <= code.length() - code.dimension() + 1; losses++) {
      Number patterns = Analysis.lossPatterns(code, losses);
      Number fatal = Analysis.fatalPatterns(code, losses);
      double survived = Analysis.survivedShare(code, losses);
      table.row(losses, patterns, fatal, Table.decimal(100 * survived, 2) + "%");
      rows.add(
          new Json()
              .put("losses", losses)
              .put("patterns", patterns)
              .put("fatal", fatal)
              .put("survived", survived));
    }
    json.put("survival", rows);
    text.append(table);
  }
}
