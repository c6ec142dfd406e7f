package io.hadooplrc.construction;

import io.hadooplrc.code.LinearCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One class of optimal quaternary codes, named by its paper and the equations there. */
public final class QuaternaryFamily {
  /** Names a family's members of one dimension and locality, without building them. */
  interface Rule {
    void list(int k, int r, int delta, Members members);
  }

  /** Receives what a {@link Rule} names. */
  interface Members {
    void add(long n, Supplier<LinearCode> recipe);
  }

  private final String authors;
  private final String equations;
  private final List<Rule> rules = new ArrayList<>();

  QuaternaryFamily(String authors, String equations) {
    this.authors = authors;
    this.equations = equations;
  }

  /** "Xi-Kong-Ge" or "Shum-Hao". */
  public String authors() {
    return authors;
  }

  /** Such as "(37)". */
  public String equations() {
    return equations;
  }

  void list(int k, int r, int delta, Members members) {
    for (Rule rule : rules) {
      rule.list(k, r, delta, members);
    }
  }

  QuaternaryFamily with(Rule rule) {
    rules.add(rule);
    return this;
  }

  QuaternaryFamily withMember(int n, int k, int r, int delta, Supplier<LinearCode> recipe) {
    return with(
        (wantedK, wantedR, wantedDelta, members) -> {
          if (wantedK == k && wantedR == r && wantedDelta == delta) {
            members.add(n, recipe);
          }
        });
  }

  /** Every code of at least {@code fewest} equal groups, less any of those numbers of columns. */
  QuaternaryFamily withEqualGroups(String localRows, String globalRows, int fewest, int... drops) {
    byte[][] local = QuaternaryRecipes.parse(localRows);
    int globals = QuaternaryRecipes.parse(globalRows).length;
    int size = local[0].length;
    return with(
        (k, r, delta, members) -> {
          for (int dropped : drops) {
            int free = k + globals + dropped;
            if (delta == local.length + 1
                && r == size - local.length
                && free % r == 0
                && free / r >= fewest) {
              members.add(
                  (long) (free / r) * size - dropped,
                  () -> QuaternaryRecipes.equalGroups(local, globalRows, free / r, dropped));
            }
          }
        });
  }

  /** The codes with r = 1 that repeat an MDS code, for delta from {@code least} to {@code most}. */
  QuaternaryFamily withRepetition(int extra, int least, int most) {
    return with(
        (k, r, delta, members) -> {
          if (r == 1 && delta >= least && delta <= most && (extra < 2 || k <= 3)) {
            members.add(
                ((long) k + extra) * delta, () -> QuaternaryRecipes.repeated(k, extra, delta));
          }
        });
  }

  @Override
  public String toString() {
    return authors + " " + equations;
  }
}
