package io.hadooplrc.it.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hadooplrc.cli.Main;
import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.kit.Patience;
import io.hadooplrc.kit.process.Child;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivilegedAction;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.security.UserGroupInformation;

/** A command that has finished. */
public record Run(int exitCode, String out, String err) {
  /** The commands wait for one heartbeat before they call a block missing. */
  static final String QUICK_SECOND_LOOK = "-Ddfs.heartbeat.interval=50ms";

  public static Run on(LrcCluster cluster, String... arguments) {
    List<String> all =
        new ArrayList<>(List.of("-fs", cluster.fs().getUri().toString(), QUICK_SECOND_LOOK));
    all.add(webAddressOf(cluster));
    // Clients in one JVM share their idle connections, and the cluster's own keeps none.
    all.add("-Ddfs.client.context=tools");
    all.addAll(List.of(arguments));
    return lrc(all);
  }

  /** Without it, doctor would ask whatever listens on Hadoop's default port. */
  static String webAddressOf(LrcCluster cluster) {
    return "-Ddfs.namenode.http-address=127.0.0.1:"
        + cluster.hdfs().getNameNode().getHttpAddress().getPort();
  }

  static Run asGuest(LrcCluster cluster, String... arguments) {
    return UserGroupInformation.createUserForTesting("guest", new String[] {"guests"})
        .doAs((PrivilegedAction<Run>) () -> on(cluster, arguments));
  }

  /** Runs {@code hdfs lrc} in this JVM. */
  public static Run lrc(List<String> arguments) {
    return lrc(arguments, new ByteArrayOutputStream());
  }

  /** Another thread may watch {@code err} meanwhile. */
  static Run lrc(List<String> arguments, ByteArrayOutputStream err) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int exitCode = LrcCluster.capture(out, err, () -> Main.run(arguments.toArray(String[]::new)));
    return new Run(exitCode, out.toString(UTF_8), err.toString(UTF_8));
  }

  static Run process(ProcessBuilder command, Path folder) throws IOException {
    return process(command.directory(folder.toFile()));
  }

  static Run process(ProcessBuilder command) throws IOException {
    var child = Child.run(command, Patience.LIMIT.plusSeconds(30));
    return new Run(child.exitCode(), child.out(), child.err());
  }

  public Run exitsWith(int expected) {
    assertThat(exitCode).as("exit code after:%n%s%s", out, err).isEqualTo(expected);
    return this;
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
