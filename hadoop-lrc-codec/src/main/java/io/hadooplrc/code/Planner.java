package io.hadooplrc.code;

import io.hadooplrc.algebra.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Chooses which checks a {@link RepairSearch} gets, and remembers one code's plans. */
final class Planner {
  static final int SHORT_CODE_PLANS = 4096;
  // A long code's plan can take a byte for every pair of blocks.
  private static final int LONG_CODE_PLANS = 64;
  private static final long LONG_CODE_WORK = 5_000_000;

  private final ConcurrentHashMap<RepairRequest, Optional<RepairPlan>> plans =
      new ConcurrentHashMap<>();

  Optional<RepairPlan> plan(LinearCode code, RepairRequest request) {
    Optional<RepairPlan> cached = plans.get(request);
    if (cached != null) {
      return cached;
    }
    code.checkBlocks(request.usable().union(request.wanted).union(request.zeros));
    boolean isShort = code.length() <= LinearCode.SHORT_LENGTH;
    RepairSearch search =
        isShort
            ? RepairSearch.run(code.field(), code.checks(), code.length(), request, Long.MAX_VALUE)
            : searchLongCode(code, request);
    Optional<RepairPlan> plan =
        search == null
            ? Optional.empty()
            : Optional.of(new RepairPlan(code.field(), request, search.targets()));
    // Starting afresh costs a few plans now and then; tracking use would cost every hit a write.
    if (plans.size() >= (isShort ? SHORT_CODE_PLANS : LONG_CODE_PLANS)) {
      plans.clear();
    }
    plans.put(request, plan);
    return plan;
  }

  int size() {
    return plans.size();
  }

  private static @Nullable RepairSearch searchLongCode(LinearCode code, RepairRequest request) {
    RepairSearch local = search(code, localChecks(code, request.wanted), request);
    if (local != null) {
      return local;
    }
    // Local checks go first, so that blocks which can be rebuilt locally still are.
    List<byte[]> checks = localChecks(code, request.wanted);
    checks.addAll(Arrays.asList(code.checks()));
    return search(code, checks, request);
  }

  private static @Nullable RepairSearch search(
      LinearCode code, List<byte[]> checks, RepairRequest request) {
    byte[][] rows = checks.toArray(new byte[0][]);
    return RepairSearch.run(code.field(), rows, code.length(), request, LONG_CODE_WORK);
  }

  /** The checks that lie inside a hinted group with a wanted block. */
  private static List<byte[]> localChecks(LinearCode code, BlockSet wanted) {
    List<byte[]> checks = new ArrayList<>();
    for (BlockSet group : code.groupHints()) {
      if (!group.intersect(wanted).isEmpty()) {
        int[] blocks = group.toArray();
        Matrix local = code.columns(blocks).nullSpace();
        for (int row = 0; row < local.rowCount(); row++) {
          byte[] check = new byte[code.length()];
          for (int i = 0; i < blocks.length; i++) {
            check[blocks[i]] = (byte) local.get(row, i);
          }
          checks.add(check);
        }
      }
    }
    return checks;
  }
}
