package io.hadooplrc.it.clients;

import io.hadooplrc.kit.Settings;
import io.hadooplrc.kit.process.Child;
import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Java;
import io.hadooplrc.kit.process.Machine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;

/** A JVM that does what {@link OtherJvmMain} is asked. */
public final class OtherJvm implements AutoCloseable {
  static final String NO_ATTACH = "-XX:+DisableAttachMechanism";
  static final String ALL_BUT_OUR_JAR =
      Stream.of(ClassPaths.ALL.split(File.pathSeparator))
          .filter(entry -> !entry.contains("hadoop-lrc-codec"))
          .collect(Collectors.joining(File.pathSeparator));

  private final Path folder = Files.createTempDirectory("hadoop-lrc-jvm");
  final Child child;

  OtherJvm(Java java, Class<?> main) throws IOException {
    child = new Child(java.run(main, folder), folder.resolve("log"));
  }

  static OtherJvm withoutJar() throws IOException {
    return new OtherJvm(Java.quick().forDaemons().on(ALL_BUT_OUR_JAR), OtherJvmMain.class);
  }

  /** With that machine's settings, so that a path needs no NameNode's address. */
  public static OtherJvm withoutJar(Machine client) throws IOException {
    Java java = Java.quick().forDaemons().on(client.settings, ALL_BUT_OUR_JAR);
    return new OtherJvm(java, OtherJvmMain.class);
  }

  static OtherJvm withJar() throws IOException {
    return new OtherJvm(Java.quick().forDaemons().on(ClassPaths.ALL), OtherJvmMain.class);
  }

  /** As the shell profile starts it, and unable to attach to itself. */
  static OtherJvm withAgent(Object jar) throws IOException {
    Java java = Java.quick().forDaemons().with("-javaagent:" + jar, NO_ATTACH);
    return new OtherJvm(java.on(ALL_BUT_OUR_JAR, jar), OtherJvmMain.class);
  }

  /** The answer, or "failed: " and the exception. */
  public String ask(Object... words) throws IOException {
    return child.ask(words);
  }

  /** A local file with these bytes, for a request to name. */
  public Path hand(byte[] content) throws IOException {
    return Files.write(Files.createTempFile(folder, "content", ""), content);
  }

  Path hand(Configuration conf) throws IOException {
    return Settings.write(conf, Files.createTempFile(folder, "settings", ".xml"));
  }

  @Override
  public void close() throws IOException {
    child.close();
    System.out.println(child.log());
    FileUtils.deleteQuietly(folder.toFile());
  }
}
