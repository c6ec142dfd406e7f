package io.hadooplrc.hdfs.weave;

/** Hadoop's classes are not shaped the way the hooks expect. */
public final class MismatchException extends RuntimeException {
  MismatchException(String message) {
    super(message);
  }
}
