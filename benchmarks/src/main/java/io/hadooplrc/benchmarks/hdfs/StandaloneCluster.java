package io.hadooplrc.benchmarks.hdfs;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;

/** A cluster for {@code .ci/tools} to point {@code --conf} at. It runs until it is killed. */
public final class StandaloneCluster {
  private StandaloneCluster() {}

  /** Takes a folder, where core-site.xml appears when all is ready, and policies to enable. */
  public static void main(String[] arguments) throws IOException {
    Configuration settings = EmbeddedCluster.settings();
    EmbeddedCluster cluster = new EmbeddedCluster(settings, EmbeddedCluster.NODES_FOR_ANY_POLICY);
    for (int i = 1; i < arguments.length; i++) {
      Policies.enable(cluster.fs(), arguments[i], Policies.DEFAULT_CELL);
    }
    Configuration site = new Configuration(false);
    site.set("fs.defaultFS", cluster.fs().getUri().toString());
    Path draft = Path.of(arguments[0], "draft.xml");
    try (Writer out = Files.newBufferedWriter(draft)) {
      site.writeXml(out);
    }
    Files.move(draft, draft.resolveSibling("core-site.xml"));
  }
}
