package io.hadooplrc.kit.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hadooplrc.kit.HookErrors;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A child process. What hooks have thrown in it is noted in {@link HookErrors} when it ends. */
public final class Child implements AutoCloseable {
  private final Process process;
  private final Path log;

  /** One that has ended. */
  public record Finished(int exitCode, String out, String err, double seconds) {}

  /**
   * Its standard error is added to the log. So is its output if the command joins the two, and
   * otherwise that is for {@link #ask}. It is killed when this JVM exits.
   */
  public Child(ProcessBuilder command, Path log) throws IOException {
    this.log = log;
    Redirect toLog = Redirect.appendTo(log.toFile());
    if (command.redirectErrorStream()) {
      command.redirectOutput(toLog);
    }
    Process started = command.redirectError(toLog).start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> end(started)));
    process = started;
  }

  /** Runs the command to its end, or kills it at the limit. */
  public static Finished run(ProcessBuilder command, Duration limit) throws IOException {
    Path out = Files.createTempFile("out", "");
    Path err = Files.createTempFile("err", "");
    long start = System.nanoTime();
    try (Child child = new Child(command.redirectOutput(out.toFile()), err)) {
      child.process.waitFor(limit.toSeconds(), TimeUnit.SECONDS);
      double seconds = (System.nanoTime() - start) / 1e9;
      end(child.process);
      // Some log to standard output.
      HookErrors.scan("a child process", read(out));
      return new Finished(child.process.exitValue(), read(out), child.log(), seconds);
    } catch (InterruptedException e) {
      throw new InterruptedIOException("Interrupted waiting for " + command.command().get(0));
    } finally {
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** Runs the command, however long it takes, and fails if it does. */
  public static Finished succeed(ProcessBuilder command) throws IOException {
    Finished child = run(command, Duration.ofDays(1));
    if (child.exitCode() != 0) {
      String name = new File(command.command().get(0)).getName();
      throw new IOException(name + " failed: " + (child.out() + child.err()).strip());
    }
    return child;
  }

  /** Puts a question to its {@link Answers}. */
  public synchronized String ask(Object... words) throws IOException {
    PrintStream questions = new PrintStream(process.getOutputStream(), true, UTF_8);
    questions.println(Stream.of(words).map(String::valueOf).collect(Collectors.joining(" ")));
    String answer = process.inputReader(UTF_8).readLine();
    if (answer == null) {
      throw new IOException("It has stopped. " + log + " ends:\n" + StringUtils.right(log(), 4000));
    }
    return answer;
  }

  public Process process() {
    return process;
  }

  public String log() throws IOException {
    return read(log);
  }

  public static void setPaused(ProcessHandle process, boolean paused) throws IOException {
    String signal = paused ? "STOP" : "CONT";
    succeed(new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid()));
  }

  /** {@code kill -9}. */
  @Override
  public void close() throws IOException {
    end(process);
    HookErrors.scan(log.toString(), log());
  }

  private static void end(Process process) {
    // Java waits by process id, which another process may have been given since this one ended.
    if (process.destroyForcibly().isAlive()) {
      process.onExit().join();
    }
  }

  /** A log can end in mid-character, which {@link Files#readString} would not tolerate. */
  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
