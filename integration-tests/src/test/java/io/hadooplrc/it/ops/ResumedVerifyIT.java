package io.hadooplrc.it.ops;

import static io.hadooplrc.it.LrcCluster.CELL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hadooplrc.cli.Main;
import io.hadooplrc.it.LrcCluster;
import io.hadooplrc.it.StripedFile;
import io.hadooplrc.kit.process.Child;
import io.hadooplrc.kit.process.ClassPaths;
import io.hadooplrc.kit.process.Java;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code verify --resume}, with signatures that travel encrypted. */
class ResumedVerifyIT {
  private static final int BLOCK = 8 * CELL;

  @RegisterExtension
  static final LrcCluster CLUSTER =
      LrcCluster.ofNodes(5)
          .with("dfs.ls.limit", 2)
          .with("dfs.block.access.token.enable", true)
          .with("dfs.encrypt.data.transfer", true)
          .with("dfs.encrypt.data.transfer.cipher.suites", "AES/CTR/NoPadding");

  @TempDir Path folder;

  private Path place() {
    return folder.resolve("place");
  }

  private Run verify(String... more) {
    List<String> arguments =
        new ArrayList<>(List.of("verify", "--include-rs", "--json", "--resume=" + place()));
    arguments.addAll(List.of(more));
    return Run.on(CLUSTER, arguments.toArray(String[]::new));
  }

  private static StripedFile write(String path, int groups) throws IOException {
    StripedFile made = CLUSTER.newFile("RS-3-2", groups * 3 * BLOCK);
    var target = new org.apache.hadoop.fs.Path("/files/" + path);
    CLUSTER.fs().mkdirs(target.getParent());
    CLUSTER.fs().setErasureCodingPolicy(target.getParent(), made.policy().getName());
    return new StripedFile(CLUSTER, target, made.policy(), made.content()).write();
  }

  /** Runs slowly until so many more groups are signed. */
  private void runAndStop(int groups, String... paths) throws Exception {
    long enough = CLUSTER.lrcCounter("BytesSigned") + groups * 5L * BLOCK;
    List<String> arguments = new ArrayList<>(List.of("--bandwidth=800k", "--threads=2"));
    arguments.addAll(List.of(paths));
    var run = new FutureTask<>(() -> verify(arguments.toArray(String[]::new)));
    Thread thread = new Thread(run);
    thread.start();
    LrcCluster.await("some progress", () -> CLUSTER.lrcCounter("BytesSigned") >= enough);
    thread.interrupt();
    run.get().exitsWith(3);
  }

  private static JsonNode findings(Run run) throws IOException {
    return ((ObjectNode) run.json())
        .without(List.of("bytesRead", "bytesOverNetwork", "resumptions"));
  }

  @Test
  void aRunThatIsStoppedTwiceReportsWhatOneRunWould() throws Exception {
    Sabotage.falsify(write("a/1", 1).block(1));
    DFSTestUtil.createFile(
        CLUSTER.fs(), new org.apache.hadoop.fs.Path("/files/a/0"), 0, (short) 1, 1);
    for (String name : List.of("a/b/c/é", "a/b/c/z", "a/b/d", "a/b-c", "a-b/x")) {
      write(name, 1);
    }
    write("a-b/y", 12);
    Sabotage.falsify(write("z/last", 6).block(2));
    String[] roots = {"/files/a*", "/files/z/last"};
    Run whole = verify(roots).exitsWith(4);
    assertThat(place()).doesNotExist();

    runAndStop(4, roots);
    runAndStop(7, roots);
    assertThat(verify("/files/a").exitsWith(2).out()).contains("the place of another run");
    assertThat(verify("--all", roots[0], roots[1]).exitsWith(2).out()).contains("another run");
    long signed = CLUSTER.lrcCounter("BytesSigned");
    Run last = verify(roots).exitsWith(4);

    assertThat(findings(last)).isEqualTo(findings(whole));
    assertThat(last.json().get("resumptions").asInt()).isEqualTo(2);
    assertThat((CLUSTER.lrcCounter("BytesSigned") - signed) / (5 * BLOCK)).isBetween(1L, 17L);
    assertThat(place()).doesNotExist();
  }

  @Test
  void weeklyLineOfTheManualRecordsAStopAndThenGoesOn() throws Exception {
    write("big", 8);
    long enough = CLUSTER.lrcCounter("BytesSigned") + 2 * 5L * BLOCK;
    Process stopped = weeklyLine("--bandwidth=160k --threads=1").start();
    LrcCluster.await("some progress", () -> CLUSTER.lrcCounter("BytesSigned") > enough);

    stopped.children().forEach(ProcessHandle::destroy);
    stopped.waitFor();

    assertThat(folder.resolve("lrc-verify.prom")).hasContent("lrc_verify_exit_code 143");
    assertThat(folder.resolve("verify.place")).content().contains("blk_");
    Child.succeed(weeklyLine(""));
    assertThat(folder.resolve("lrc-verify.prom")).hasContent("lrc_verify_exit_code 0");
    assertThat(folder.resolve("verify.log")).content().contains("8 block groups: no faults");
  }

  private ProcessBuilder weeklyLine(String flags) throws IOException {
    String page = Files.readString(ClassPaths.PROJECT.resolve("docs/operating/verify.md"));
    String line = StringUtils.substringBetween(page, "/opt/hadoop/bin/hdfs lrc verify", "\n");
    ProcessBuilder command = new Java().run(Main.class, "-fs=" + CLUSTER.fs().getUri(), "verify");
    String script = "\"$@\" " + flags + line.replaceAll("/var/\\S+/", "");
    command.command().addAll(0, List.of("sh", "-c", script, "sh"));
    return command.directory(folder.toFile());
  }

  @Test
  void aRunThatIsKilledGoesOnFromItsLastSaveAndNoTwoRunAtOnce() throws Exception {
    write("big", 8);
    var run = new FutureTask<>(() -> verify("/files", "--bandwidth=80k"));
    Thread thread = new Thread(run);
    thread.start();
    LrcCluster.await(
        "a save", () -> Files.exists(place()) && Files.readString(place()).contains("blk_"));
    String saved = Files.readString(place());
    assertThat(verify("/files").exitsWith(2).out()).contains("Another verify is using");
    thread.interrupt();
    run.get();
    Files.writeString(place(), saved);
    long signed = CLUSTER.lrcCounter("BytesSigned");

    assertThat(verify("/files").exitsWith(0).json().get("blockGroups").asInt()).isEqualTo(8);
    assertThat(CLUSTER.lrcCounter("BytesSigned") - signed).isLessThan(8 * 5 * BLOCK);

    Files.writeString(place(), saved.substring(0, saved.length() - 20));
    assertThat(verify("/files").exitsWith(2).out()).contains("is damaged");
  }

  @Test
  void aCopyThatWasDiscardedBeforeAStopIsStillReported() throws Exception {
    Sabotage.falsify(write("wrong", 1).block(1));
    var run = new FutureTask<>(() -> verify("/files", "--repair"));
    Thread thread = new Thread(run);
    thread.start();
    LrcCluster.await("a discarded copy", () -> new RepairRuns(CLUSTER).corruptGroups() > 0);
    thread.interrupt();
    run.get().exitsWith(3);

    JsonNode faults = verify("/files", "--repair").exitsWith(1).json().get("faults");

    assertThat(faults.get(0).get("kind").asText()).isEqualTo("wrong-bytes");
    assertThat(faults.get(0).get("repairDetail").asText()).contains("was stopped");
    assertThat(faults.get(0).get("saved").asText()).contains("block1");
  }

  @Test
  void aFileThatIsNotABookmarkIsLeftAsItIs() throws IOException {
    Files.writeString(place(), "my notes");

    assertThat(verify("/").exitsWith(2).out()).contains("was not written by verify");
    assertThat(place()).hasContent("my notes");
    assertThat(verify("/", "--mapreduce").exitsWith(2).out()).contains("keeps no place");
    assertThat(Run.on(CLUSTER, "verify", "/", "--resume=" + place() + "/x").exitsWith(2).err())
        .contains("a folder that you may write to");
  }
}
