package io.hadooplrc.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One thing that {@code verify} found wrong with one block group. */
final class Fault {
  enum Kind {
    UNREADABLE(Verdict.UNKNOWN),
    MISSING(Verdict.PROBLEM),
    BAD_CHECKSUM(Verdict.PROBLEM),
    WRONG_BYTES(Verdict.DATA_LOSS),
    MISMATCH(Verdict.DATA_LOSS),
    LOST(Verdict.DATA_LOSS);

    final Verdict verdict;

    Kind(Verdict verdict) {
      this.verdict = verdict;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  final Kind kind;
  private final @Nullable Integer index;
  private final @Nullable BlockCopy copy;
  private final String detail;

  private Fault(Kind kind, @Nullable Integer index, @Nullable BlockCopy copy, String detail) {
    this.kind = kind;
    this.index = index;
    this.copy = copy;
    this.detail = detail;
  }

  static Fault ofGroup(Kind kind, String detail) {
    return new Fault(kind, null, null, detail);
  }

  static Fault ofCopy(Kind kind, BlockCopy copy, String detail) {
    return new Fault(kind, copy.index, copy, detail);
  }

  static Fault missing(int index) {
    return new Fault(Kind.MISSING, index, null, "the NameNode lists no copy");
  }

  Json toJson(String path, String group) {
    return new Json()
        .put("kind", kind)
        .put("path", path)
        .put("group", group)
        .put("index", index)
        .put("block", copy == null ? null : copy.name())
        .put("dataNode", copy == null ? null : copy.holder())
        .put("detail", detail);
  }

  String toText(String path, String group) {
    String block = index == null ? "" : ", block " + index;
    String place = copy == null ? "" : " (" + copy.name() + " on " + copy.holder() + ")";
    return Text.printable(kind + ": " + path + ", group " + group + block + place + ": " + detail)
        + "\n";
  }
}
