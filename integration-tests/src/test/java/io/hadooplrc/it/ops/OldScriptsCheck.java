package io.hadooplrc.it.ops;

import static io.hadooplrc.it.Release.V0_1_0;
import static io.hadooplrc.it.Release.V0_2_0;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.Release;
import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Java;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What each earlier release offered to scripts, as far as it shows without a cluster. */
class OldScriptsCheck {
  private static final Pattern FLAG = Pattern.compile("(?<=[ \\[])--?[a-zA-Z][\\w-]*");
  private static final Pattern SETTING =
      Pattern.compile("(?<=`)(hadooplrc\\.|HADOOP_LRC_)[\\w.-]+");
  private static final Pattern ALERT = Pattern.compile("(?<=alert: )\\w+");

  static Stream<Arguments> commands() {
    return Stream.concat(
        since(
            V0_1_0,
            "doctor",
            "enable",
            "status",
            "verify",
            "policies",
            "describe",
            "construct quaternary",
            "construct projective",
            "construct binary",
            "construct cartesian"),
        since(V0_2_0, "convert", "fit"));
  }

  static Stream<Arguments> lines() {
    return Stream.concat(
        since(
            V0_1_0,
            "describe LRC-10-5",
            "describe LRC-10-5 --lose 0,1",
            "describe RS-6-3",
            "construct quaternary --n 15 --k 8 --r 3 --delta 3",
            "construct projective --q 3 --m 3 --remove 1,2/3 --remove 1",
            "construct binary --r 2 --m 4",
            "construct cartesian --q 16 --r 4 --groups 3"),
        since(V0_2_0, "describe RS-LRC-10-5 --lose 0,1", "fit " + ClassPaths.hadoop()));
  }

  private static Stream<Arguments> since(Release first, String... commands) {
    return Stream.of(Release.values())
        .filter(release -> release.isAtLeast(first))
        .flatMap(release -> Stream.of(commands).map(command -> Arguments.of(release, command)));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyFlagRemains(Release release, String command) throws IOException {
    String line = command + " --help";
    assertThat(flagsIn(now(line))).containsAll(flagsIn(then(release, line)));
  }

  @ParameterizedTest
  @MethodSource("lines")
  void everyJsonKeyRemains(Release release, String command) throws IOException {
    String line = command + " --json";
    Scripts.assertStillWork(line, then(release, line).exitsWith(0), now(line));
  }

  @ParameterizedTest
  @EnumSource
  void everyPolicyRemains(Release release) throws IOException {
    Run then = then(release, "policies --json");
    Run now = now("policies --json");

    Scripts.assertStillWork("policies", then, now);
    List<String> names = then.json().findValuesAsText("name");
    assertThat(names).contains("LRC-10-5");
    assertThat(now.json().findValuesAsText("name")).containsAll(names);
  }

  /** That each still has its effect is for its own test to show. */
  @ParameterizedTest
  @EnumSource
  void everySettingIsStillNamedInTheJarOrTheProfile(Release release) throws IOException {
    String page = Files.readString(release.home().resolve("docs/settings.md"));
    String shipped =
        Files.readString(ClassPaths.PROJECT.resolve("conf/hadoop-lrc.sh"))
            + contentOf(ClassPaths.OUR_JAR);

    assertThat(matches(SETTING, page))
        .contains("hadooplrc.kernel", "HADOOP_LRC_JAR")
        .allMatch(shipped::contains);
  }

  @ParameterizedTest
  @EnumSource(names = "V0_1_0", mode = EnumSource.Mode.EXCLUDE)
  void everyAlertRemains(Release release) throws IOException {
    assertThat(alertsIn(release.home())).isNotEmpty().isSubsetOf(alertsIn(ClassPaths.PROJECT));
  }

  private static List<String> alertsIn(Path home) throws IOException {
    return matches(ALERT, Files.readString(home.resolve("conf/prometheus-alerts.yml")));
  }

  private static List<String> flagsIn(Run help) {
    List<String> flags = matches(FLAG, help.exitsWith(0).out());
    assertThat(flags).contains("--json");
    return flags;
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group).toList();
  }

  private static String contentOf(Path jar) throws IOException {
    StringBuilder content = new StringBuilder();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        content.append(new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1));
      }
    }
    return content.toString();
  }

  private static Run then(Release release, String line) throws IOException {
    return Run.process(Java.quick().runJar(release.jar(), List.of(line.split(" "))));
  }

  private static Run now(String line) {
    return Run.lrc(List.of(line.split(" ")));
  }
}
