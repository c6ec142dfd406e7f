package io.hadooplrc.benchmarks.codec;

import java.io.IOException;

/**
 * One row of the table: how many times faster than a peer some work of ours runs.
 *
 * @param cells the cells of data encoded, or the cells rebuilt, by one call of ours
 * @param peerCells the same for the peer; both are 0 where calls are compared rather than bytes
 */
record Comparison(String work, String peer, double target, int cells, int peerCells, Setup setup) {
  /** The two things to time. */
  record Sides(Side ours, Side peer) {}

  /** Makes the sides, in the JVM that times them. */
  interface Setup {
    Sides on(Workbench workbench) throws IOException;
  }

  boolean comparesBytes() {
    return cells > 0;
  }

  double ratio(double ourNanos, double peerNanos) {
    return peerNanos / ourNanos * (comparesBytes() ? (double) cells / peerCells : 1);
  }
}
