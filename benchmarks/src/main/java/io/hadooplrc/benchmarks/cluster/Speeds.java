package io.hadooplrc.benchmarks.cluster;

import io.hadooplrc.benchmarks.Samples;
import io.hadooplrc.benchmarks.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** How fast each policy does one kind of work. */
final class Speeds {
  static final List<String> POLICIES = List.of("RS-6-3", "RS-10-4", "LRC-10-5", "LRC-9-6");

  private static final String BASELINE = POLICIES.get(0);

  private final String work;
  private final String unit;
  private final double target;
  private final Map<String, Samples> byPolicy = new HashMap<>();

  /** The target is the least ratio of an LRC to the baseline, or 0 for none. */
  Speeds(String work, String unit, double target) {
    this.work = work;
    this.unit = unit;
    this.target = target;
  }

  /** No policy always follows the same other. */
  static List<String> policiesInOrderOf(int round) {
    List<String> order = new ArrayList<>(POLICIES);
    Collections.shuffle(order, new Random(round * 7919L));
    return order;
  }

  static Table table(Speeds... rows) {
    List<String> headings = new ArrayList<>(List.of("Work", "Target"));
    headings.addAll(POLICIES);
    Table table = new Table(headings.toArray(String[]::new));
    for (Speeds row : rows) {
      table.add(row.cells());
    }
    return table;
  }

  void add(String policy, double speed) {
    of(policy).add(speed);
  }

  private Samples of(String policy) {
    return byPolicy.computeIfAbsent(policy, name -> new Samples());
  }

  private String[] cells() {
    List<String> cells = new ArrayList<>(List.of(work, target > 0 ? target + "x" : ""));
    for (String policy : POLICIES) {
      cells.add(
          policy.equals(BASELINE)
              ? Table.decimal(of(policy).median(), 0) + " " + unit
              : of(policy)
                  .dividedBy(of(BASELINE))
                  .asRatioOfAtLeast(policy.startsWith("LRC") ? target : 0));
    }
    return cells.toArray(String[]::new);
  }
}
