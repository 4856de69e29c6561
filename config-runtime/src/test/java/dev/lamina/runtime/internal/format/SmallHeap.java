package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;

/** Reads large files in the JVM that {@link FileLimitsTest} starts, and prints each outcome. */
final class SmallHeap {
  private static final int TOO_MANY = Limits.KEYS + 1;

  private SmallHeap() {}

  public static void main(String[] names) {
    for (String name : names) {
      Parsed parsed =
          Parsed.of(Formats.extensionOf(name), file(name).getBytes(StandardCharsets.UTF_8), null);
      String outcome =
          name.startsWith("placeholders")
              ? new Snapshot(parsed.layers(), new TreeRules(new SecretKeys())).faults().toString()
              : parsed.errors().lines().findFirst().orElse("");
      System.out.println(name + " " + parsed.layers().get(0).size() + " " + outcome);
    }
  }

  private static String file(String name) {
    return switch (name) {
      case "small.json" -> "{\"a\": 1}";
      case "keys.json" -> "{" + repeat(TOO_MANY, i -> "\"k" + i + "\":1,") + "}";
      case "keys.yaml" -> repeat(TOO_MANY, i -> "k" + i + ": 1\n");
      case "keys.properties", "keys.ini", "keys.env", "keys.toml" ->
          repeat(TOO_MANY, i -> "k" + i + "=1\n");
      case "items.toml" -> "a = [" + "1,".repeat(TOO_MANY) + "]";
      case "most.toml" -> repeat(100_000, i -> "k" + i + " = \"text\"\n");
      case "value.toml" -> "a = '" + "é".repeat(1 << 20) + "x".repeat(13 << 20) + "'";
      case "keys.xml" -> "<r>" + repeat(TOO_MANY, i -> "<k" + i + "/>") + "</r>";
      case "aliases.yaml" ->
          "a0: &a0 [x]\n"
              + repeat(30, i -> "a%d: &a%<d [%s]\n".formatted(i + 1, ("*a" + i + ",").repeat(9)));
      case "merges.yaml" ->
          "a0: &a0 {x: {}}\n"
              + repeat(60, i -> "a%d: &a%<d {<<: *a%d, k%<d: *a%<d}\n".formatted(i + 1, i));
      case "text.yaml" -> "a: &a " + "x".repeat(1 << 20) + "\nb: [" + "*a,".repeat(100_000) + "]";
      case "anchors.yaml" -> "a: &a [" + "[[[[1]]]],".repeat(1_000_000) + "]";
      case "placeholders.ini" ->
          "a0=x\n" + repeat(30, i -> "a" + (i + 1) + "=" + ("${a" + i + "}").repeat(9) + "\n");
      case "repeats.ini" -> "[" + "s".repeat(4 << 20) + "]\n" + "a=1\n".repeat(1_000_000);
      case "value.yaml" -> repeat(3, i -> "k" + i + ": " + "x".repeat(4 << 20) + "\n");
      case "token.yaml" -> "a: " + "x".repeat(Limits.FILE_BYTES - 3);
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static String repeat(int times, IntFunction<String> part) {
    var text = new StringBuilder();
    for (int i = 0; i < times; i++) {
      text.append(part.apply(i));
    }
    return text.toString();
  }
}
