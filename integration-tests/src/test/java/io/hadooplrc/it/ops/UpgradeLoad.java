package io.hadooplrc.it.ops;

import static io.hadooplrc.it.ops.InstalledCluster.GROUP;
import static io.hadooplrc.kit.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.hadooplrc.it.clients.OtherJvm;
import io.hadooplrc.kit.Background;
import io.hadooplrc.kit.Patience;
import io.hadooplrc.kit.process.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;

/**
 * The clients of a cluster that is being upgraded, and the files that they have closed. No call may
 * fail. This JVM is the client with this release's jar.
 */
final class UpgradeLoad implements AutoCloseable {
  /** Under an LRC that needs the jar. */
  static final String COLD = "/cold";

  /** Under an RS-LRC, so that the client without the jar takes part. */
  static final String WARM = "/warm";

  private final InstalledCluster cluster;
  private final List<String> folders;
  private final OtherJvm plain;
  private final List<String> closedFiles = new CopyOnWriteArrayList<>();
  private final Random choices = new Random(1);
  private final AtomicInteger rounds = new AtomicInteger();
  private final CompletableFuture<Void> failure = new CompletableFuture<>();
  private Background work;

  UpgradeLoad(InstalledCluster cluster, List<String> folders) throws IOException {
    this.cluster = cluster;
    this.folders = folders;
    plain = OtherJvm.withoutJar(cluster.addClient(machine -> {}));
    assertThat(plain.ask("knows", "rs-lrc")).isEqualTo("false");
  }

  /** Has the machine's {@code hdfs dfs} write a file. */
  void put(Machine client, String file) throws IOException {
    Files.write(client.home.resolve("content"), contentOf(file));
    client.run("hdfs dfs -put content " + file);
    closedFiles.add(file);
  }

  void start() {
    work = new Background(this::takeTurns);
    awaitRound();
  }

  /** Until the round in hand has ended. */
  void awaitRound() {
    int before = rounds.get();
    await("the clients", () -> failure.isDone() || rounds.get() > before);
    failure.getNow(null);
  }

  void finish() throws IOException {
    work.finish();
  }

  void assertEveryClientReadsEveryFile(Machine oldClient) throws IOException {
    oldClient.run("mkdir copies; hdfs dfs -get " + String.join(" ", folders) + " copies");
    for (String file : closedFiles) {
      assertIsRead(file);
      assertThat(oldClient.home.resolve("copies" + file)).hasBinaryContent(contentOf(file));
    }
    System.out.println(closedFiles.size() + " files were written, and are whole.");
  }

  @Override
  public void close() throws IOException {
    if (work != null) {
      work.stop();
    }
    plain.close();
  }

  private void takeTurns() throws IOException {
    try {
      for (String file : writeFiles()) {
        closedFiles.add(file);
        assertIsRead(closedFiles.get(choices.nextInt(closedFiles.size())));
      }
    } catch (IOException | RuntimeException | AssertionError e) {
      failure.completeExceptionally(e);
      throw e;
    }
    rounds.incrementAndGet();
    Patience.pause(Duration.ofSeconds(2));
  }

  private List<String> writeFiles() throws IOException {
    List<String> files = new ArrayList<>();
    for (String folder : folders) {
      String file = folder + "/hooked" + rounds;
      DFSTestUtil.writeFile(cluster.fs(), new Path(file), contentOf(file));
      files.add(file);
    }
    if (folders.contains(WARM)) {
      String file = WARM + "/plain" + rounds;
      assertThat(plain.ask("write", file, plain.hand(contentOf(file)))).as(file).isEqualTo("done");
      files.add(file);
    }
    return files;
  }

  private void assertIsRead(String file) throws IOException {
    byte[] content = contentOf(file);
    assertThat(cluster.read(file)).as(file).isEqualTo(content);
    if (file.startsWith(WARM)) {
      assertThat(plain.ask("read", file)).as(file).isEqualTo("" + Arrays.hashCode(content));
    }
  }

  private static byte[] contentOf(String file) {
    Random random = new Random(file.hashCode());
    byte[] content = new byte[GROUP + random.nextInt(GROUP)];
    random.nextBytes(content);
    return content;
  }
}
