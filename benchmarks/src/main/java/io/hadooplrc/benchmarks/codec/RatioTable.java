package io.hadooplrc.benchmarks.codec;

import io.hadooplrc.benchmarks.Table;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One kernel's results, with the two cell sizes side by side. */
final class RatioTable {
  private RatioTable() {}

  static String of(List<Measurements> results) {
    Map<String, String[]> rows = new LinkedHashMap<>();
    for (Measurements result : results) {
      Comparison of = result.comparison();
      String target = BigDecimal.valueOf(of.target()).stripTrailingZeros().toPlainString() + "x";
      String[] row =
          rows.computeIfAbsent(
              of.work() + of.peer(),
              key -> new String[] {of.work(), of.peer(), target, "", "", "", ""});
      int column = result.cell() == Comparisons.SMALL_CELL ? 3 : 5;
      row[column] = result.ratio();
      row[column + 1] = result.speeds();
    }
    Table table = new Table("Work", "Peer", "Target", "64 KiB", "GB/s", "1 MiB", "GB/s");
    rows.values().forEach(table::add);
    return table.toString();
  }
}
