package io.hadooplrc.cli;

import io.hadooplrc.admin.BadRequestException;
import io.hadooplrc.admin.Cluster;
import io.hadooplrc.admin.Mounts;
import io.hadooplrc.admin.Phrases;
import io.hadooplrc.admin.Trees;
import io.hadooplrc.admin.Verdict;
import io.hadooplrc.admin.doctor.PolicyRefusedException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/**
 * A command that talks to a cluster. It is loaded even where there is no Hadoop, so a subclass
 * names no Hadoop type and leaves the work to classes that are loaded only when it runs.
 */
@SuppressWarnings("NullAway.Init") // picocli sets the parent.
abstract class ClusterCommand implements Callable<Integer> {
  @Mixin final Output output = new Output();
  @Mixin private final HadoopOptions options = new HadoopOptions();
  @ParentCommand private Main parent;

  abstract Verdict run() throws IOException;

  /** What the PATH arguments name. */
  Trees trees(List<String> paths) throws IOException {
    List<String> arguments = hadoopArguments();
    return Trees.resolve(Cluster.configure(arguments), paths);
  }

  /** The nameservices behind a path, for a command that walks no tree. */
  Mounts resolve(String path) throws IOException {
    List<String> arguments = hadoopArguments();
    return Mounts.resolve(Cluster.configure(arguments), path);
  }

  List<String> hadoopArguments() {
    List<String> arguments = new ArrayList<>(parent.hadoopOptions.arguments());
    arguments.addAll(options.arguments());
    try {
      Class.forName("org.apache.hadoop.hdfs.DFSUtil", false, getClass().getClassLoader());
    } catch (ClassNotFoundException e) {
      throw CommandException.usage(
          "This command needs Hadoop's class path. Run it as 'hdfs lrc';"
              + " see docs/operating/install.md.");
    }
    return arguments;
  }

  @Override
  public Integer call() {
    try {
      return run().exitCode;
    } catch (PolicyRefusedException e) {
      throw CommandException.failure(Phrases.reason(e));
    } catch (FileNotFoundException | BadRequestException e) {
      throw CommandException.usage(Phrases.reason(e));
    } catch (IOException e) {
      throw CommandException.unfinished("Could not finish: " + Phrases.reason(e));
    }
  }
}
