package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import dev.lamina.spi.Entries.Rule;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;

/** Jazzer's target: any input gives a tree or an error with a line, and nothing is printed. */
public final class FormatFuzzer {
  private static final String TARGET = System.getProperty("fuzz.target", "json");

  private FormatFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    check(TARGET, input);
  }

  static void check(String target, byte[] input) {
    PrintStream stderr = System.err;
    var printed = new ByteArrayOutputStream();
    System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      switch (target) {
        case "decoder" -> decode(input);
        case "placeholders" -> expand(input);
        default -> parse(target, input);
      }
    } finally {
      System.setErr(stderr);
    }
    require(printed.size() == 0, "printed to stderr");
  }

  private static void parse(String extension, byte[] input) {
    Parsed parsed = Parsed.of(extension, input, null);
    requireLocated(parsed.faults());
    for (Layer layer : parsed.layers()) {
      for (LayerEntry entry : layer.entries()) {
        require(entry.line() >= 1 && entry.line() <= input.length, "an entry has no line");
      }
    }
  }

  private static void decode(byte[] input) {
    for (Charset option : new Charset[] {null, Charset.forName("Shift_JIS")}) {
      var builder = new LayerBuilder("a", Layer.Kind.FILE);
      try {
        String text = Decoder.decode(input, option, input.length % 2 == 0, builder.root());
        require(text.indexOf(0) < 0 && !text.startsWith("\uFEFF"), "a zero or a mark is left");
      } catch (LayerBuilder.Stopped refused) {
        require(Fault.anyError(builder.faults()), "stopped without an error");
      }
      requireLocated(builder.faults());
    }
  }

  /** The first lines are the values of a, b, c and so on. Their order must not matter. */
  private static void expand(byte[] input) {
    List<String> values = new String(input, StandardCharsets.UTF_8).lines().limit(8).toList();
    Snapshot forwards = snapshot(values, false);
    Snapshot backwards = snapshot(values, true);
    requireLocated(forwards.faults());
    if (!forwards.faults().isEmpty() || !backwards.faults().isEmpty()) {
      return;
    }
    for (int i = 0; i < values.size(); i++) {
      String text = forwards.text(key(i));
      require(text != null && text.equals(backwards.text(key(i))), "the order of keys matters");
      require(values.get(i).contains("${") || text.equals(values.get(i)), "plain text changed");
    }
  }

  private static Snapshot snapshot(List<String> values, boolean backwards) {
    var builder = new LayerBuilder("a", Layer.Kind.FILE);
    for (int n = 0; n < values.size(); n++) {
      int i = backwards ? values.size() - 1 - n : n;
      Set<Rule> rules = i % 2 == 0 ? Set.of() : Set.of(Rule.SHELL);
      builder.root().key(key(i), i + 1).value(values.get(i), i + 1, rules);
    }
    return new Snapshot(builder.layers(), new TreeRules(new SecretKeys()));
  }

  private static String key(int index) {
    return Character.toString('a' + index);
  }

  private static void requireLocated(List<Fault> faults) {
    for (Fault fault : faults) {
      // The catch-all for a parser that throws has no line either.
      require(
          fault.place().startsWith("a:") || fault.message().contains("1,000 documents"),
          "no line: " + fault);
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
