package io.hadooplrc.construction;

import static io.hadooplrc.construction.QuaternaryRecipes.equalGroups;
import static io.hadooplrc.construction.QuaternaryRecipes.pointSpread;
import static io.hadooplrc.construction.QuaternaryRecipes.punctured;
import static io.hadooplrc.construction.QuaternaryRecipes.shortened;

import io.hadooplrc.code.BlockSet;
import io.hadooplrc.code.LinearCode;
import java.util.Arrays;
import java.util.List;

/**
 * The 27 classes of Xi, Kong and Ge, "Optimal Quaternary Locally Repairable Codes Attaining the
 * Singleton-like Bound". All have delta = 2.
 */
final class XiKongGe {
  static final String GLOBALS_OF_5 = "01031 00133";
  static final String GLOBALS_OF_6 = "010313 001331";

  /** The 21 points of the projective plane, ordered so that every prefix has its locality. */
  private static final String PLANE =
      "000111011110111111111 111000101230111222333 012012330001123123123";

  private static final String CHECKS_43 =
      "1110000321233131 0011100232202233 0000111223332112 3210123111112132";
  private static final String CHECKS_44 =
      "11110000021333223 00011110021121312 00100011132223211 12011200312223001";
  private static final String CHECKS_45 =
      "11111100000011 00001111110011 11000011001111 12121212121212";
  private static final String CHECKS_46 =
      "11000000101010101010 00110000101001010101 00001100010110100101 00000011010101011010"
          + " 12121212112211221122";

  // In these the groups overlap. Each group is a row of ones; the global rows come last.
  private static final String CHECKS_19 =
      "111110000000000000 000011111000000000 000000000111110000 000000000000011111"
          + " 012300123012300123";
  private static final String CHECKS_19_SHORT =
      "1111100000000 0000111110000 0000000001111 0123012300123";
  private static final String CHECKS_20 =
      "111111000000000 000001111110000 000010000011111 012301012310123";
  private static final String CHECKS_39 =
      "1111111000000000000 0000001111111000000 0000000000001111111"
          + " 0103313133213010331 0013131232311001313";
  private static final String CHECKS_34 =
      "1111111000000000000000000 0000001111111000000000000 0000010000000111111000000"
          + " 0000000000000000001111111 1122000010331112200010331 0301321001313030131001313";
  private static final String CHECKS_35 =
      "11111111000000000000 00000011111111000000 00000000000011111111"
          + " 01033111113313010331 00131301320103001313";

  /** Generates the extended quadratic residue code [12,6,6]. */
  private static final String[] RESIDUE_CODE = {
    "100000131121", "010000201323", "001000232301", "000100023231", "000010321032", "000001311211"
  };

  private XiKongGe() {}

  static List<QuaternaryFamily> families() {
    return Arrays.asList(
        family("(11)-(13)").with(XiKongGe::localParitiesOnly),
        prefixes("(16)", PLANE, 3, 1, 2, 15),
        family("(17)").withEqualGroups("111", "012", 3, 0),
        family("(18)").withEqualGroups("1111", "0123", 3, 1),
        family("(19)")
            .withMember(13, 9, 4, 2, () -> shortened(CHECKS_19_SHORT, 13))
            .withMember(18, 13, 4, 2, () -> shortened(CHECKS_19, 18)),
        family("(20)").withMember(15, 11, 5, 2, () -> shortened(CHECKS_20, 15)),
        prefixes("(21)", PLANE, 3, 2, 3, 15),
        family("(22)").withEqualGroups("1111", "0123", 3, 0),
        prefixes("(23)", PLANE, 3, 3, 6, 15),
        family("(29)").withEqualGroups("1111", "0103 0013", 3, 0),
        family("(30)").withEqualGroups("11111", GLOBALS_OF_5, 3, 1),
        family("(31)-(33)").withEqualGroups("111111", GLOBALS_OF_6, 3, 2),
        family("(34)")
            .withMember(18, 13, 6, 2, () -> shortened(CHECKS_39, 18))
            .withMember(25, 19, 6, 2, () -> shortened(CHECKS_34, 25)),
        family("(35)").withMember(20, 15, 7, 2, () -> shortened(CHECKS_35, 20)),
        family("(37)").withEqualGroups("11111", GLOBALS_OF_5, 3, 0),
        family("(38)").withEqualGroups("111111", GLOBALS_OF_6, 3, 1),
        family("(39)").withMember(19, 14, 6, 2, () -> shortened(CHECKS_39, 19)),
        family("(41)").withEqualGroups("111111", GLOBALS_OF_6, 3, 0),
        family("(42)").withRepetition(1, 2, 2),
        prefixes("(43)", CHECKS_43, 4, 1, 2, 11),
        prefixes("(44)", CHECKS_44, 4, 2, 3, 11),
        prefixes("(45)", CHECKS_45, 4, 3, 5, 7),
        family("(46)-(49)").with(XiKongGe::fourOverlappingGroups),
        family("(51)").withRepetition(2, 2, 2),
        family("(52)").withRepetition(3, 2, 2),
        family("(53)").with(XiKongGe::partsOfResidueCode),
        family("(56)-(57)")
            .withMember(12, 5, 2, 2, () -> pointSpread("123", 4))
            .withMember(15, 7, 2, 2, () -> pointSpread("123", 5)));
  }

  private static QuaternaryFamily family(String equations) {
    return new QuaternaryFamily("Xi-Kong-Ge", equations);
  }

  /** The first columns of one matrix of checks, with k = r + excess for each r in a range. */
  private static QuaternaryFamily prefixes(
      String equations, String checks, int parities, int excess, int leastR, int mostR) {
    QuaternaryFamily family = family(equations);
    for (int r = leastR; r <= mostR; r++) {
      int n = r + excess + parities;
      family.withMember(n, r + excess, r, 2, () -> shortened(checks, n));
    }
    return family;
  }

  private static void localParitiesOnly(int k, int r, int delta, QuaternaryFamily.Members members) {
    int groups = (k - 1) / r + 1;
    if (delta == 2) {
      members.add(
          (long) k + groups, () -> equalGroups(Checks.ones(r + 1), "", groups, groups * r - k));
    }
  }

  private static void fourOverlappingGroups(
      int k, int r, int delta, QuaternaryFamily.Members members) {
    if (delta == 2 && r >= 2 && r <= 7 && k == 2 * r + 1) {
      members.add(k + 5L, () -> shortened(CHECKS_46, k + 5));
    }
  }

  private static void partsOfResidueCode(
      int k, int r, int delta, QuaternaryFamily.Members members) {
    if (delta == 2 && k >= 3 && k <= 6 && r == k - 1) {
      members.add(k + 5L, () -> residueCode(k, 5));
      members.add(k + 6L, () -> residueCode(k, 6));
    }
  }

  private static LinearCode residueCode(int k, int distance) {
    String lastRows = String.join(" ", Arrays.copyOfRange(RESIDUE_CODE, 6 - k, 6));
    BlockSet removed = BlockSet.range(1, 7 - k).union(BlockSet.range(7 + distance, 13));
    return punctured(lastRows, removed.toArray());
  }
}
