package io.hadooplrc.cli;

import java.util.Locale;

/** Words for a terminal. */
final class Text {
  private Text() {}

  /** The first line only: a remote failure's message ends with the server's stack trace. */
  static String reason(Exception failure) {
    String message = failure.getMessage();
    if (message == null || message.trim().isEmpty()) {
      return failure.getClass().getSimpleName();
    }
    return printable(message.trim().split("\n", 2)[0]);
  }

  /** A file's name may hold line breaks and escape sequences, which must not act on a terminal. */
  static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (Character.isISOControl(next)) {
        shown.append(String.format("\\x%02x", (int) next));
      } else {
        shown.append(next);
      }
    }
    return shown.toString();
  }

  /** Such as "1 file" and "1,200 files". */
  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
