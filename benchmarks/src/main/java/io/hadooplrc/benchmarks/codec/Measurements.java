package io.hadooplrc.benchmarks.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The timings of one comparison at one cell size, in pairs taken back to back. */
final class Measurements {
  private record Pair(double ourNanos, double peerNanos) {}

  private final Comparison comparison;
  private final int cell;
  private final List<Pair> pairs = new ArrayList<>();

  Measurements(Comparison comparison, int cell) {
    this.comparison = comparison;
    this.cell = cell;
  }

  Comparison comparison() {
    return comparison;
  }

  int cell() {
    return cell;
  }

  void add(double ourNanos, double peerNanos) {
    pairs.add(new Pair(ourNanos, peerNanos));
  }

  /** The median ratio with its quartiles, marked if it is under the target. */
  String ratio() {
    ToDoubleFunction<Pair> ratio = pair -> comparison.ratio(pair.ourNanos(), pair.peerNanos());
    double median = quantile(ratio, 0.5);
    String digits = median < 10 ? "%.2f" : "%.0f";
    return String.format(
        Locale.ROOT,
        digits + "x (" + digits + "-" + digits + ")%s",
        median,
        quantile(ratio, 0.25),
        quantile(ratio, 0.75),
        median < comparison.target() ? " **under**" : "");
  }

  /** Our median speed and the peer's. */
  String speeds() {
    double ours = quantile(Pair::ourNanos, 0.5);
    double peer = quantile(Pair::peerNanos, 0.5);
    if (!comparison.comparesBytes()) {
      return String.format(Locale.ROOT, "%.0f : %.0f ns", ours, peer);
    }
    double peerSpeed = comparison.peerCells() * cell / peer;
    String format = peerSpeed < 1 ? "%.1f : %.2f" : "%.1f : %.1f";
    return String.format(Locale.ROOT, format, comparison.cells() * cell / ours, peerSpeed);
  }

  private double quantile(ToDoubleFunction<Pair> measure, double fraction) {
    double[] sorted = pairs.stream().mapToDouble(measure).sorted().toArray();
    double rank = fraction * (sorted.length - 1);
    double below = sorted[(int) rank];
    return below + (sorted[(int) Math.ceil(rank)] - below) * (rank % 1);
  }
}
