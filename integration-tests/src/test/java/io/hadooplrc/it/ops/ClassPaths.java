package io.hadooplrc.it.ops;

import io.hadooplrc.hdfs.LrcPlugin;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Pieces of this JVM's class path, for other JVMs. */
final class ClassPaths {
  static final Path PROJECT = Path.of(System.getProperty("project.root"));
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final Path OUR_JAR =
      Path.of(
          URI.create(
              LrcPlugin.class.getProtectionDomain().getCodeSource().getLocation().toString()));

  private ClassPaths() {}

  /** The jars with such file names. Ours is never among them. */
  static String jars(Predicate<String> fileName) {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> entry.endsWith(".jar") && !Path.of(entry).equals(OUR_JAR))
        .filter(entry -> fileName.test(Path.of(entry).getFileName().toString()))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
