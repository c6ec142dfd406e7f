package io.hadooplrc.catalog;

import io.hadooplrc.algebra.Field;
import io.hadooplrc.code.LinearCode;
import org.jspecify.annotations.Nullable;

/** One entry of the {@link Catalog}: a name and the frozen code that it stands for. */
public final class Policy {
  private final int dataBlocks;
  private final int parityBlocks;
  private final Field field;
  private final String fingerprint;
  private final String origin;
  private volatile @Nullable LinearCode code;

  Policy(int dataBlocks, int parityBlocks, Field field, String fingerprint, String origin) {
    this.dataBlocks = dataBlocks;
    this.parityBlocks = parityBlocks;
    this.field = field;
    this.fingerprint = fingerprint;
    this.origin = origin;
  }

  /** Such as "LRC-10-5". HDFS adds the cell size: "LRC-10-5-1024k". */
  public String name() {
    return "LRC-" + dataBlocks + "-" + parityBlocks;
  }

  public int dataBlocks() {
    return dataBlocks;
  }

  public int parityBlocks() {
    return parityBlocks;
  }

  /** The code in HDFS block order, data first. Always the same object. */
  public LinearCode code() {
    LinearCode loaded = code;
    return loaded != null ? loaded : load();
  }

  private synchronized LinearCode load() {
    LinearCode loaded = code;
    if (loaded == null) {
      loaded = LinearCode.fromParityRows(MatrixFile.read(this, field));
      code = loaded;
    }
    return loaded;
  }

  /**
   * Eight hex digits: the CRC-32 of the bytes k, m and the parity rows. {@link #code} refuses a
   * matrix that does not have it.
   */
  public String fingerprint() {
    return fingerprint;
  }

  /** The paper and the construction in it that the code comes from. */
  public String origin() {
    return origin;
  }

  @Override
  public String toString() {
    return name();
  }
}
