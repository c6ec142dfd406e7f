package io.hadooplrc.kit.process;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.hadooplrc.kit.Disk;
import io.hadooplrc.kit.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A folder that plays one machine: its own Hadoop home, settings, disk and daemon process. */
public final class Machine {
  public final Path home;
  public final Disk disk;
  public final Path settings;
  private final Path jar;
  private final Configuration site;
  private final String launcher;
  private final Map<String, String> suffixes = new HashMap<>();
  private String javaHome = System.getProperty("java.home");
  private Path log;
  private @Nullable Child daemon;

  /** The launcher goes before the command of its daemon. */
  public Machine(Path home, Configuration site, String launcher) throws IOException {
    this.home = home;
    this.site = new Configuration(site);
    this.launcher = launcher;
    disk = new Disk(home.resolve("data"));
    log = home.resolve("log");
    settings = Files.createDirectories(home.resolve("etc/hadoop"));
    jar =
        Files.createDirectories(home.resolve("share/hadoop/common/lib")).resolve("hadoop-lrc.jar");
    this.site.set("dfs.namenode.name.dir", home.resolve("name").toUri().toString());
    this.site.set("dfs.datanode.data.dir", disk.root().toUri().toString());
    writeSettings(this.site);
    // Hadoop's jars leave out the web pages, and a daemon will not start without their folder.
    Files.createDirectories(settings.resolve("webapps/hdfs"));
    Files.createDirectories(settings.resolve("webapps/datanode"));
    Files.writeString(
        settings.resolve("log4j.properties"),
        """
        log.level=WARN
        log4j.rootLogger=${log.level}, console
        log4j.appender.console=org.apache.log4j.ConsoleAppender
        log4j.appender.console.target=System.err
        log4j.appender.console.layout=org.apache.log4j.PatternLayout
        log4j.appender.console.layout.ConversionPattern=%d{HH:mm:ss.SSS} %p %c{1}: %m%n
        """);
  }

  /** The shell commands under a heading of the install page. */
  public static String installPage(String heading) throws IOException {
    String page = Files.readString(ClassPaths.PROJECT.resolve("docs/operating/install.md"));
    return page.split("## " + heading + "\n", 2)[1].split("```(sh)?\n", 3)[1];
  }

  public Machine install() throws IOException {
    try (var tarballs = Files.newDirectoryStream(ClassPaths.OUR_JAR.getParent(), "*.tar.gz")) {
      for (Path tarball : tarballs) {
        Files.copy(tarball, home.resolve(tarball.getFileName()));
      }
    }
    run(installPage("1. Copy two files"));
    run("cp hadoop-lrc-*/conf/hdfs-site.xml snippet.xml");
    Configuration merged = new Configuration(site);
    merged.addResource(home.resolve("snippet.xml").toUri().toURL());
    writeSettings(merged);
    return this;
  }

  public void removeJar() throws IOException {
    Files.delete(jar);
  }

  public void removePlugins() throws IOException {
    writeSettings(site);
  }

  /** For processes that start from now on, this follows the variable's usual value. */
  public Machine extend(String variable, String suffix) {
    suffixes.put(variable, suffix);
    return this;
  }

  /** A daemon that is running keeps the jar that it has open. */
  public void useJar(Path other) throws IOException {
    Files.copy(other, jar, REPLACE_EXISTING);
  }

  public void useJava(String javaHome) {
    this.javaHome = javaHome;
  }

  public void logTo(Path folder) throws IOException {
    log = Files.createDirectories(folder).resolve(this + ".log");
  }

  /** Takes the daemon's name, and any arguments after it. Kills the one that was running. */
  public void start(String words) throws IOException {
    kill();
    daemon = new Child(shell("exec " + launcher + " hdfs " + words), log);
  }

  /** The one that was started last. */
  public Child daemon() {
    return Objects.requireNonNull(daemon, this + " has run no daemon.");
  }

  public boolean isRunning() {
    return daemon != null && daemon.process().isAlive();
  }

  /** With SIGKILL. */
  public void kill() throws IOException {
    if (daemon != null) {
      daemon.close();
    }
  }

  public void setPaused(boolean paused) throws IOException {
    Child.setPaused(daemon().process().toHandle(), paused);
  }

  public String log() throws IOException {
    return daemon == null ? "" : daemon.log();
  }

  /** Fails if the script does. */
  public void run(String script) throws IOException {
    Child.succeed(shell(script));
  }

  /** A script that finds this machine's {@code hdfs}. */
  public ProcessBuilder shell(String script) {
    ProcessBuilder command = new ProcessBuilder("sh", "-ec", script).directory(home.toFile());
    Map<String, String> environment = command.environment();
    environment.keySet().removeIf(name -> name.startsWith("HADOOP_"));
    environment.put("PATH", ClassPaths.PROJECT + "/test-kit/bin:" + environment.get("PATH"));
    environment.put("JAVA_HOME", javaHome);
    environment.put("HADOOP_HOME", home.toString());
    environment.put("HADOOP_CONF_DIR", settings.toString());
    environment.put("HADOOP_JARS", ClassPaths.hadoop());
    Java java = Java.quick().forDaemons().with("-Xmx400m", "-Djava.io.tmpdir=" + home);
    environment.put("HADOOP_OPTS", java.flags());
    suffixes.forEach((name, suffix) -> environment.merge(name, suffix, String::concat));
    return command;
  }

  @Override
  public String toString() {
    return home.toFile().getName();
  }

  private void writeSettings(Configuration conf) throws IOException {
    for (String name : List.of("core", "hdfs", "mapred", "yarn")) {
      Settings.write(conf, settings.resolve(name + "-site.xml"));
    }
  }
}
