package io.hadooplrc.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What {@code doctor} has to say. A finding is stated once, however many nodes share it. */
final class Findings {
  private static final int SUBJECTS_IN_TEXT = 20;

  private final Map<String, Finding> byMessage = new LinkedHashMap<>();

  private static final class Finding {
    final Verdict verdict;
    final String message;
    final String fix;
    final List<String> subjects = new ArrayList<>();

    Finding(Verdict verdict, String message, String fix) {
      this.verdict = verdict;
      this.message = message;
      this.fix = fix;
    }
  }

  void add(Verdict verdict, Object subject, String message, String fix) {
    byMessage
        .computeIfAbsent(verdict + message + fix, key -> new Finding(verdict, message, fix))
        .subjects
        .add(subject.toString());
  }

  Verdict verdict() {
    return byMessage.values().stream()
        .map(finding -> finding.verdict)
        .reduce(Verdict.OK, Verdict::worse);
  }

  private List<Finding> worstFirst() {
    List<Finding> sorted = new ArrayList<>(byMessage.values());
    sorted.sort(Comparator.comparing((Finding finding) -> finding.verdict).reversed());
    return sorted;
  }

  List<Json> toJson() {
    return worstFirst().stream()
        .map(
            finding ->
                new Json()
                    .put("verdict", finding.verdict)
                    .put("subjects", finding.subjects)
                    .put("message", finding.message)
                    .put("fix", finding.fix))
        .collect(Collectors.toList());
  }

  String toText() {
    StringBuilder text = new StringBuilder();
    for (Finding finding : worstFirst()) {
      int more = finding.subjects.size() - SUBJECTS_IN_TEXT;
      String subjects =
          finding.subjects.stream().limit(SUBJECTS_IN_TEXT).collect(Collectors.joining(", "))
              + (more > 0 ? " and " + more + " more, which --json lists" : "");
      text.append(
          String.format(
              "\n%s: %s\n  %s\n  Fix: %s\n",
              finding.verdict.name(),
              Text.printable(subjects),
              Text.printable(finding.message),
              Text.printable(finding.fix)));
    }
    return text.toString();
  }
}
