package io.hadooplrc.kernel;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;

/**
 * Loads the JNI library out of the jar. Each load has a private file of its own, because a JVM lets
 * only one class loader load a given file, and the file is deleted as soon as it is mapped.
 */
final class NativeLibrary {
  private static final String FOLDER_PROPERTY = "hadooplrc.native.tmpdir";

  private NativeLibrary() {}

  /** Loads the library, or throws with the cause and the fix. */
  static void load() throws IOException {
    String platform = platform();
    try (InputStream library =
        NativeLibrary.class.getResourceAsStream("libhadooplrc-" + platform + ".so")) {
      if (library == null) {
        throw new IOException(
            "this jar has no native kernel for "
                + platform
                + ". Building it with a C compiler adds one for linux-x86_64 or linux-aarch64");
      }
      String folder = System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
      try {
        unpackAndLoad(library, Paths.get(folder).toAbsolutePath());
      } catch (IOException | RuntimeException | LinkageError e) {
        throw new IOException(
            "the native library could not be loaded from "
                + folder
                + " ("
                + e
                + "). Set -D"
                + FOLDER_PROPERTY
                + " to a writable folder that is not mounted noexec",
            e);
      }
    }
  }

  private static void unpackAndLoad(InputStream library, Path folder) throws IOException {
    Path file = Files.createTempFile(folder, "libhadooplrc", ".so");
    try {
      // Files.copy would replace the file, and lose its owner-only permissions.
      try (OutputStream out = Files.newOutputStream(file)) {
        byte[] bytes = new byte[8192];
        for (int count = library.read(bytes); count >= 0; count = library.read(bytes)) {
          out.write(bytes, 0, count);
        }
      }
      System.load(file.toString());
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private static String platform() {
    String system = System.getProperty("os.name", "").toLowerCase(Locale.ROOT).replace(" ", "");
    String architecture = System.getProperty("os.arch", "");
    return system + "-" + (architecture.equals("amd64") ? "x86_64" : architecture);
  }
}
