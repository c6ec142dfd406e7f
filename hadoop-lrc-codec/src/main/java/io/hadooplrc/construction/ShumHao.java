package io.hadooplrc.construction;

import static io.hadooplrc.construction.QuaternaryRecipes.HEXACODE;
import static io.hadooplrc.construction.QuaternaryRecipes.MDS_4;
import static io.hadooplrc.construction.QuaternaryRecipes.MDS_5;
import static io.hadooplrc.construction.QuaternaryRecipes.lineSpread;
import static io.hadooplrc.construction.QuaternaryRecipes.pointSpread;
import static io.hadooplrc.construction.QuaternaryRecipes.punctured;
import static io.hadooplrc.construction.QuaternaryRecipes.slicedGlobals;

import io.hadooplrc.code.BlockSet;
import java.util.Arrays;
import java.util.List;

/**
 * The 19 rows of Table I in Shum and Hao, "Optimal Quaternary (r, delta)-Locally Repairable Codes
 * Achieving the Singleton-type Bound". All have delta of 3 or more.
 */
final class ShumHao {
  private static final String OVOID =
      "11201233210211000 01120123321021100 00112012332102110 00011201233210211";

  /** The ovoid's first three rows and sixteen columns. */
  private static final String OVOID_SHADOW = "1120123321021100 0112012332102110 0011201233210211";

  private static final String PLANE =
      "101110101111011110111 011230011230112301123 000001111112222233333";
  private static final String SOLID_18 =
      "100111003312223323 010132033033001123 001123020213202013 000000112212233211";
  private static final String SOLID_17 =
      "10011101111113331 01013201320002231 00112300001322311 00000011231232332";
  private static final String SOLID_16 =
      "1001110033122001 0101320231012303 0011230101322030 0000001122122133";
  private static final String SOLID_15 =
      "100101123232312 010101032320031 001100211001313 000011200112222";
  private static final String GLOBALS_37 =
      "00010011003200230032 00110010002300310021 00330033002200220011 00220022003300220011"
          + " 00330022003300330033";

  private ShumHao() {}

  static List<QuaternaryFamily> families() {
    return Arrays.asList(
        family("(6)").withRepetition(0, 3, Integer.MAX_VALUE),
        family("(7)").withRepetition(1, 3, Integer.MAX_VALUE),
        family("(9)").withRepetition(2, 3, Integer.MAX_VALUE),
        family("(10)").withRepetition(3, 3, Integer.MAX_VALUE),
        family("(12),(15)").withEqualGroups(MDS_4, "", 2, 0, 1),
        family("(13),(14),(17)").withEqualGroups(MDS_5, "", 2, 0, 1, 2),
        family("(20)").withEqualGroups(MDS_4, "0132", 2, 0),
        family("(21),(23)").withEqualGroups("11110 01231", "01320", 2, 0, 1),
        family("(24)").withEqualGroups("11111 01031 00133", "", 2, 0, 1),
        family("(25)").withEqualGroups(HEXACODE, "", 2, 0, 1, 2),
        ovoidCodes(),
        ovoidShadowCodes(),
        planeCodes(),
        solidCodes(),
        family("(36)")
            .withMember(12, 3, 2, 3, () -> pointSpread(MDS_4, 3))
            .withMember(16, 5, 2, 3, () -> pointSpread(MDS_4, 4))
            .withMember(20, 7, 2, 3, () -> pointSpread(MDS_4, 5)),
        family("(37)")
            .withMember(16, 3, 2, 3, () -> slicedGlobals("1012 0113", GLOBALS_37, 4))
            .withMember(20, 5, 2, 3, () -> slicedGlobals("1012 0113", GLOBALS_37, 5)),
        family("(38)").withEqualGroups(MDS_5, "11000 10100", 3, 0),
        family("(42)").withEqualGroups(HEXACODE, "110000 101000", 3, 0),
        lineSpreadCodes());
  }

  private static QuaternaryFamily family(String equations) {
    return new QuaternaryFamily("Shum-Hao", equations);
  }

  private static QuaternaryFamily ovoidCodes() {
    QuaternaryFamily family = family("(29)");
    addPunctured(family, 3, 3, OVOID, 5, 6, 9, 11, 12, 13, 17);
    for (int n = 11; n <= 17; n++) {
      addPunctured(family, 3, 3, OVOID, BlockSet.range(n + 1, 18).toArray());
    }
    return family;
  }

  private static QuaternaryFamily ovoidShadowCodes() {
    QuaternaryFamily family = family("(30)");
    addPunctured(family, 2, 3, OVOID_SHADOW, 1, 2, 3, 4, 10, 12, 16);
    addPunctured(family, 2, 3, OVOID_SHADOW, 1, 2, 3, 4, 5, 8);
    for (int n = 11; n <= 16; n++) {
      addPunctured(family, 2, 3, OVOID_SHADOW, BlockSet.range(1, 17 - n).toArray());
    }
    return family;
  }

  private static QuaternaryFamily planeCodes() {
    int[][] removals = {
      {},
      {1},
      {1, 2},
      {11, 14, 20},
      {11, 13, 14, 20},
      {2, 4, 10, 12, 20},
      {10, 11, 14, 15, 19, 21},
      {9, 10, 11, 14, 15, 19, 21},
      {10, 11, 13, 14, 16, 18, 19, 20},
      {9, 10, 11, 14, 15, 16, 19, 20, 21}
    };
    QuaternaryFamily family = family("(31)");
    for (int[] removed : removals) {
      addPunctured(family, 2, 4, PLANE, removed);
    }
    return family;
  }

  private static QuaternaryFamily solidCodes() {
    QuaternaryFamily family = family("(32)");
    addPunctured(family, 3, 4, SOLID_18, 13, 14, 15, 16, 17, 18);
    addPunctured(family, 3, 4, SOLID_17, 14, 15, 16, 17);
    addPunctured(family, 3, 4, SOLID_18, 13, 14, 15, 17);
    for (String whole : Arrays.asList(SOLID_15, SOLID_16, SOLID_17, SOLID_18)) {
      addPunctured(family, 3, 4, whole);
    }
    return family;
  }

  private static QuaternaryFamily lineSpreadCodes() {
    QuaternaryFamily family = family("(43)");
    for (int groups : BlockSet.range(3, 18)) {
      family.withMember(6 * groups, 3 * groups - 5, 3, 4, () -> lineSpread(groups));
    }
    return family;
  }

  private static void addPunctured(
      QuaternaryFamily family, int r, int delta, String generator, int... removed) {
    byte[][] rows = QuaternaryRecipes.parse(generator);
    int n = rows[0].length - removed.length;
    family.withMember(n, rows.length, r, delta, () -> punctured(generator, removed));
  }
}
