package dev.lamina.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The user's terminal, or the pipes that stand in for it. All text is UTF-8, in any locale. */
final class Terminal {
  private Terminal() {}

  static PrintWriter open(FileDescriptor stream) {
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), true);
  }

  static boolean isInteractive() {
    return console() != null;
  }

  /** From Java 22 to 24 there is a console even when the streams are pipes. */
  @SuppressWarnings("SystemConsoleNull")
  private static @Nullable Console console() {
    Console console = System.console();
    try {
      return console == null || (boolean) Console.class.getMethod("isTerminal").invoke(console)
          ? console
          : null;
    } catch (ReflectiveOperationException before22) {
      return console;
    }
  }

  /** Asks without echo, or returns null if there is nobody to ask. */
  static @Nullable String prompt(String question) {
    Console console = console();
    char[] answer = console == null ? null : console.readPassword("%s: ", SafeText.line(question));
    return answer == null ? null : new String(answer);
  }

  /**
   * Gets a value that is kept out of the shell's history: from a prompt, or from standard input.
   */
  static String readValue(String key, InputStream in) throws IOException {
    String value = isInteractive() ? prompt("Value of " + key) : piped(in);
    if (value == null || value.isEmpty()) {
      throw new IOException("no value was given; for an empty one, pass \"\"");
    }
    return value;
  }

  private static String piped(InputStream in) throws IOException {
    // The line end that is stripped may add two bytes, and one more shows that there is too much.
    byte[] bytes = in.readNBytes(Limits.OVERRIDE_BYTES + 3);
    if (bytes.length > Limits.OVERRIDE_BYTES + 2) {
      throw new IOException("the value is larger than the limit of 64 KiB");
    }
    return valueIn(bytes, "the piped value");
  }

  /**
   * Reads a value as a file of a {@code secrets:} folder is read. Nobody would notice a wrong
   * letter in a masked value, so what gives a warning there is refused here.
   */
  static String valueIn(byte[] bytes, String place) throws IOException {
    LayerBuilder reading = new LayerBuilder(place, Layer.Kind.FILE);
    try {
      String text = new Formats(null, List.of()).decode(bytes, reading.root());
      if (reading.faults().isEmpty()) {
        return text.replaceFirst("\r?\n\\z", "");
      }
    } catch (LayerBuilder.Stopped notText) {
      // The remedy is the same for every cause.
    }
    throw new IOException(place + " is not Unicode text; give it as UTF-8");
  }
}
