package io.hadooplrc.it.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;

/** What a script that was written for an earlier release relies on. */
final class Scripts {
  private Scripts() {}

  /** It finds the same exit code, and each key with a value of the same type. */
  static void assertStillWork(String command, Run then, Run now) throws IOException {
    assertThat(now.exitCode()).as("%s%n%s%n%s", command, then, now).isEqualTo(then.exitCode());
    assertKeysRemain(command + "\n" + then + "\n" + now, then.json(), now.json());
  }

  static void assertKeysRemain(String subject, JsonNode then, JsonNode now) {
    assertThat(keys(then, "")).as("%s", subject).isNotEmpty();
    assertThat(keys(now, "")).as("%s", subject).containsAll(keys(then, ""));
  }

  private static Set<String> keys(JsonNode node, String path) {
    Set<String> keys = new TreeSet<>();
    if (node.isArray()) {
      node.forEach(element -> keys.addAll(keys(element, path + "[]")));
    } else if (node.isObject()) {
      node.fieldNames()
          .forEachRemaining(name -> keys.addAll(keys(node.get(name), path + "." + name)));
    } else if (!node.isMissingNode()) {
      keys.add(path + ": " + node.getNodeType());
    }
    return keys;
  }
}
