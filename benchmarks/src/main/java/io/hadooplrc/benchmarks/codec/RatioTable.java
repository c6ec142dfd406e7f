package io.hadooplrc.benchmarks.codec;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One kernel's results as a Markdown table, padded so that it also reads well in a terminal. */
final class RatioTable {
  private RatioTable() {}

  static String of(List<Measurements> results) {
    Map<String, String[]> rows = new LinkedHashMap<>();
    rows.put("", new String[] {"Work", "Peer", "Target", "64 KiB", "GB/s", "1 MiB", "GB/s"});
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
    return render(List.copyOf(rows.values()));
  }

  private static String render(List<String[]> rows) {
    int[] widths = new int[rows.get(0).length];
    for (String[] row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row[column].length());
      }
    }
    StringBuilder table = new StringBuilder();
    for (int index = 0; index < rows.size(); index++) {
      for (int column = 0; column < widths.length; column++) {
        String text = rows.get(index)[column];
        table.append("| ").append(text).append(" ".repeat(widths[column] - text.length() + 1));
      }
      table.append("|\n");
      if (index == 0) {
        for (int width : widths) {
          table.append('|').append("-".repeat(width + 2));
        }
        table.append("|\n");
      }
    }
    return table.toString();
  }
}
