package io.hadooplrc.catalog;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.algebra.Matrix;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.StringTokenizer;
import java.util.zip.CRC32;

/** Reads a policy's parity rows from the jar: m lines of k decimal bytes, and # comments. */
final class MatrixFile {
  private MatrixFile() {}

  static Matrix read(Policy policy, Field field) {
    String name = policy.name() + ".matrix";
    try (InputStream in = MatrixFile.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("it is missing");
      }
      return parse(in, policy, field);
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalStateException(
          "Cannot load " + name + ": " + e.getMessage() + ". Reinstall hadoop-lrc.jar.", e);
    }
  }

  static Matrix parse(InputStream in, Policy policy, Field field) throws IOException {
    int columns = policy.dataBlocks();
    byte[][] rows = new byte[policy.parityBlocks()][columns];
    CRC32 checksum = new CRC32();
    checksum.update(columns);
    checksum.update(rows.length);
    int count = 0;
    BufferedReader lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      StringTokenizer entries = new StringTokenizer(line.startsWith("#") ? "" : line);
      for (; entries.hasMoreTokens(); count++) {
        int entry = Integer.parseInt(entries.nextToken());
        checksum.update(entry);
        if (count < rows.length * columns) {
          rows[count / columns][count % columns] = (byte) entry;
        }
      }
    }
    // Parity written with any other matrix could never be decoded elsewhere.
    if (checksum.getValue() != Long.parseLong(policy.fingerprint(), 16)) {
      throw new IOException("it is not the matrix with fingerprint " + policy.fingerprint());
    }
    return Matrix.of(field, columns, rows);
  }
}
