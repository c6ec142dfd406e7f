package io.hadooplrc.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "doctor", description = "Check the jar and hooks on every node, and the racks.")
final class DoctorCommand extends ClusterCommand {
  @Mixin private final Timeout timeout = new Timeout();

  @Override
  Verdict run() throws IOException {
    int timeoutMillis = timeout.millis();
    try (Cluster cluster = connect("/")) {
      Checkup checkup = Checkup.of(cluster, null, timeoutMillis, output.progress());
      output.print(checkup.toJson(), checkup.toText() + conclusion(checkup.verdict()));
      return checkup.verdict();
    }
  }

  private static String conclusion(Verdict verdict) {
    if (verdict.exitCode == 0) {
      return "Ready for LRC files.\n";
    }
    return verdict == Verdict.UNKNOWN
        ? "Not known to be ready for LRC files.\n"
        : "Not ready for LRC files.\n";
  }
}
