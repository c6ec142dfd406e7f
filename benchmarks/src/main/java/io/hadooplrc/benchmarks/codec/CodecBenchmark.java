package io.hadooplrc.benchmarks.codec;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Each JMH iteration times the next side in a cycle: ours and the peer's of the first comparison,
 * then of the second, and so on. JMH's own summary would mix them; {@link Measurements} sorts the
 * iterations out.
 */
@State(Scope.Thread)
public class CodecBenchmark {
  @Param("java")
  public String kernel = "";

  @Param("65536")
  public int cell;

  @Param("isal")
  public String isaLPath = "";

  @Param("")
  public String filter = "";

  private final List<Side> cycle = new ArrayList<>();
  private int turn;
  private Side side = () -> {};

  @Setup(Level.Trial)
  public void prepareSides() throws IOException {
    Workbench workbench = new Workbench(Workbench.kernelNamed(kernel), cell, isaLPath);
    for (Comparison comparison : Comparisons.of(kernel, cell, filter)) {
      Comparison.Sides sides = comparison.setup().on(workbench);
      cycle.add(sides.ours());
      cycle.add(sides.peer());
    }
  }

  /** The untimed call brings this side's cells into the cache. */
  @Setup(Level.Iteration)
  public void takeNextSide() throws IOException {
    side = cycle.get(turn++ % cycle.size());
    side.call();
  }

  @Benchmark
  public void call() throws IOException {
    side.call();
  }
}
