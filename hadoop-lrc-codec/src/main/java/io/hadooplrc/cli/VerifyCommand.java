package io.hadooplrc.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "verify", description = "Read every block and check parity. Changes nothing.")
final class VerifyCommand extends ClusterCommand {
  @Parameters(paramLabel = "PATH", description = "A file or a directory.")
  private String path = "";

  @Override
  Verdict run() throws IOException {
    try (Cluster cluster = connect(path)) {
      return new Verification(cluster, output).run();
    }
  }
}
