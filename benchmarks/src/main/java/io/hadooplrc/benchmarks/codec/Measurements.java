package io.hadooplrc.benchmarks.codec;

import io.hadooplrc.benchmarks.Samples;
import java.util.Locale;

/** The timings of one comparison at one cell size, in pairs taken back to back. */
final class Measurements {
  private final Comparison comparison;
  private final int cell;
  private final Samples ourTimes = new Samples();
  private final Samples peerTimes = new Samples();
  private final Samples ratios = new Samples();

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
    ourTimes.add(ourNanos);
    peerTimes.add(peerNanos);
    ratios.add(comparison.ratio(ourNanos, peerNanos));
  }

  /** The median ratio with its quartiles, marked if it is under the target. */
  String ratio() {
    return ratios.asRatioOfAtLeast(comparison.target());
  }

  /** Our median speed and the peer's. */
  String speeds() {
    double ours = ourTimes.median();
    double peer = peerTimes.median();
    if (!comparison.comparesBytes()) {
      return String.format(Locale.ROOT, "%.0f : %.0f ns", ours, peer);
    }
    double peerSpeed = comparison.peerCells() * cell / peer;
    String format = peerSpeed < 1 ? "%.1f : %.2f" : "%.1f : %.1f";
    return String.format(Locale.ROOT, format, comparison.cells() * cell / ours, peerSpeed);
  }
}
