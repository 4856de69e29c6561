package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;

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
      for (Layer.Entry entry : layer.entries()) {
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
