package io.hadooplrc.catalog;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.code.LinearCode;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The policies of the codec {@code lrc}. Hadoop tells a coder only k and m, so that pair fixes the
 * matrix for ever. Matrices are read from files, never constructed, so that no change to a
 * construction can change stored bytes.
 */
public final class Catalog {
  private static final String XI =
      "Xi, Kong and Ge, \"Optimal Quaternary Locally Repairable Codes Attaining the"
          + " Singleton-like Bound\": ";
  private static final String BEEMER =
      "Beemer et al., \"Explicit Optimal-Length Locally Repairable Codes of Distance 5\": ";
  private static final String HUANG =
      "Huang et al., \"Erasure Coding in Windows Azure Storage\": the (12,2,2) layout";
  private static final String SHUM =
      "Shum and Hao, \"Optimal Quaternary (r, delta)-Locally Repairable Codes"
          + " Achieving the Singleton-type Bound\": (21), three groups of 5";
  private static final String ZHANG =
      "Zhang, Tang and Luo, \"Constructions of Binary Optimal Locally Repairable Codes"
          + " via Intersection Subspaces\": Example 2";
  private static final String QIU =
      "Qiu and Fu, \"Some New Constructions of Optimal Linear Codes and Alphabet-Optimal"
          + " (r, delta)-Locally Repairable Codes\": binary 4-space less the subspace {1,2}";

  private static final List<Policy> POLICIES =
      Collections.unmodifiableList(
          Arrays.asList(
              new Policy(10, 5, Field.GF4, "29758fc7", XI + "(37), three groups of 5"),
              new Policy(8, 4, Field.GF4, "a997f499", XI + "two groups of (41)"),
              new Policy(6, 4, Field.GF4, "881ebf1a", XI + "two groups of (37)"),
              new Policy(10, 6, Field.GF4, "5919de50", XI + "(29), four groups of 4"),
              new Policy(9, 6, Field.GF256, "e04cc235", BEEMER + "three groups of 5"),
              new Policy(11, 5, Field.GF16, "65848e41", BEEMER + "two groups of 8"),
              new Policy(12, 4, Field.GF256, "506d45d4", HUANG),
              new Policy(8, 7, Field.GF4, "e8e24540", SHUM),
              new Policy(6, 9, Field.GF2, "5c40f91d", ZHANG),
              new Policy(4, 8, Field.GF2, "30e36044", QIU)));

  private Catalog() {}

  public static List<Policy> policies() {
    return POLICIES;
  }

  public static Optional<Policy> find(int dataBlocks, int parityBlocks) {
    for (Policy policy : POLICIES) {
      if (policy.dataBlocks() == dataBlocks && policy.parityBlocks() == parityBlocks) {
        return Optional.of(policy);
      }
    }
    return Optional.empty();
  }

  /**
   * A policy's code, in HDFS block order.
   *
   * @throws IllegalArgumentException listing the policies there are, if this is not one of them
   */
  public static LinearCode code(int dataBlocks, int parityBlocks) {
    Optional<Policy> policy = find(dataBlocks, parityBlocks);
    if (!policy.isPresent()) {
      throw new IllegalArgumentException(
          String.format(
              "The lrc codec has no code with %d data and %d parity blocks. Use one of %s.",
              dataBlocks, parityBlocks, POLICIES));
    }
    return policy.get().code();
  }
}
