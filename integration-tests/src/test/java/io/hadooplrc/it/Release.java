package io.hadooplrc.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/** Our earlier releases, oldest first, as {@code .ci/lib/fetch.sh} builds them from the history. */
public enum Release {
  V0_1_0,
  V0_2_0;

  private static final String FOLDER = System.getProperty("releases.home", "");

  /** They are not in {@code mvn verify}. */
  public static boolean areBuilt() {
    return !FOLDER.isEmpty();
  }

  public boolean isAtLeast(Release other) {
    return compareTo(other) >= 0;
  }

  /** Its sources and its manual. */
  public Path home() {
    assertThat(FOLDER).as("releases.home, which .ci/matrix and .ci/promises set").isNotEmpty();
    return Path.of(FOLDER, toString());
  }

  public Path jar() {
    return home().resolve("hadoop-lrc-codec/target/hadoop-lrc.jar");
  }

  @Override
  public String toString() {
    return name().substring(1).replace('_', '.');
  }
}
