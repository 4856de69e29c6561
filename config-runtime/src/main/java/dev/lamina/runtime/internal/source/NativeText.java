package dev.lamina.runtime.internal.source;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The process's arguments and variables as Linux has them, before the JVM decoded them. */
public final class NativeText {
  private static final String COMMAND_LINE = "/proc/self/cmdline";

  private NativeText() {}

  /** Returns the whole command line, decoded as the JVM does it. */
  public static List<String> commandLine() throws IOException {
    return words(COMMAND_LINE, jvmCharset());
  }

  /**
   * Without a locale, as in many containers, the JVM turns each byte that is not ASCII into U+FFFD.
   * This reads such values again as UTF-8.
   */
  static ProcessInfo restore(ProcessInfo garbled) {
    try {
      List<String> seen = commandLine();
      List<String> real = words(COMMAND_LINE, StandardCharsets.UTF_8);
      List<String> arguments = new ArrayList<>(garbled.arguments());
      for (int back = 1; back <= Math.min(arguments.size(), seen.size()); back++) {
        if (arguments.get(arguments.size() - back).equals(seen.get(seen.size() - back))) {
          arguments.set(arguments.size() - back, real.get(real.size() - back));
        }
      }
      return new ProcessInfo(
          restore(garbled.variables(), "/proc/self/environ", ""),
          restore(garbled.properties(), COMMAND_LINE, "-D"),
          arguments);
    } catch (IOException notLinux) {
      return garbled;
    }
  }

  private static Map<String, String> restore(
      Map<String, String> garbled, String file, String prefix) throws IOException {
    Map<String, String> values = new HashMap<>(garbled);
    List<String> seen = words(file, jvmCharset());
    List<String> real = words(file, StandardCharsets.UTF_8);
    for (Map.Entry<String, String> entry : garbled.entrySet()) {
      int position = seen.lastIndexOf(prefix + entry.getKey() + "=" + entry.getValue());
      if (position >= 0 && entry.getValue().indexOf(0xFFFD) >= 0) {
        String word = real.get(position);
        values.put(entry.getKey(), word.substring(word.indexOf('=') + 1));
      }
    }
    return values;
  }

  private static Charset jvmCharset() {
    String name = System.getProperty("sun.jnu.encoding", "UTF-8");
    return Charset.isSupported(name) ? Charset.forName(name) : StandardCharsets.UTF_8;
  }

  private static List<String> words(String file, Charset charset) throws IOException {
    try (InputStream in = new FileInputStream(file)) {
      List<String> words = List.of(new String(in.readAllBytes(), charset).split("\0", -1));
      return words.subList(0, words.size() - 1);
    }
  }
}
