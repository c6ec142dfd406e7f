package io.hadooplrc.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The worst few of any number of things, in memory that does not grow with that number. */
final class Worst<T> {
  private final int limit;
  private final Comparator<T> worstFirst;
  private final PriorityQueue<T> bestFirst;
  private long seen;

  Worst(int limit, Comparator<T> worstFirst) {
    this.limit = limit;
    this.worstFirst = worstFirst;
    bestFirst = new PriorityQueue<>(worstFirst.reversed());
  }

  void add(T thing) {
    seen++;
    bestFirst.add(thing);
    if (bestFirst.size() > limit) {
      bestFirst.remove();
    }
  }

  List<T> list() {
    List<T> sorted = new ArrayList<>(bestFirst);
    sorted.sort(worstFirst);
    return sorted;
  }

  long seen() {
    return seen;
  }

  long leftOut() {
    return seen - bestFirst.size();
  }
}
