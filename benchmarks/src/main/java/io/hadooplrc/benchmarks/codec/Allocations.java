package io.hadooplrc.benchmarks.codec;

import com.sun.management.ThreadMXBean;
import io.hadooplrc.benchmarks.Table;
import io.hadooplrc.catalog.Catalog;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Objects;

/** The heap that a call allocates, before the JIT has optimised any of it away. */
final class Allocations {
  private static final int CALLS = 10;

  private Allocations() {}

  static Table of(String kernel, String isaLPath) throws IOException {
    Map<String, Side> small = calls(kernel, Comparisons.SMALL_CELL, isaLPath);
    Map<String, Side> large = calls(kernel, Comparisons.LARGE_CELL, isaLPath);
    Table table = new Table("One LRC-10-5 call allocates", "64 KiB", "1 MiB");
    for (String work : small.keySet()) {
      table.add(work, perCall(small.get(work)), perCall(Objects.requireNonNull(large.get(work))));
    }
    return table;
  }

  private static Map<String, Side> calls(String kernel, int cell, String isaLPath) {
    return new Workbench(Workbench.kernelNamed(kernel), cell, isaLPath)
        .steadyCalls(Catalog.code(10, 5));
  }

  private static String perCall(Side side) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    side.call();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int call = 0; call < CALLS; call++) {
      side.call();
    }
    return (threads.getCurrentThreadAllocatedBytes() - before) / CALLS + " B";
  }
}
