package io.hadooplrc.benchmarks.startup;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The client that is timed. It uses only Hadoop, so it also runs without hadoop-lrc.jar. */
public final class ReadOneFile {
  private ReadOneFile() {}

  /** Takes the file's URI and the hash code of its bytes. */
  public static void main(String[] arguments) throws IOException {
    Path file = new Path(arguments[0]);
    try (InputStream in = file.getFileSystem(new Configuration()).open(file)) {
      if (Arrays.hashCode(in.readAllBytes()) != Integer.parseInt(arguments[1])) {
        throw new IOException("Wrong bytes in " + file);
      }
    }
  }
}
