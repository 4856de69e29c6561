package dev.lamina.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.source.UserSecrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds {@code Lamina:SecretsId} to a JSON file, and keeps every other byte of it. */
final class SecretsId {
  private static final String FILLER = "(?:\\s++|//[^\\n]*+|/\\*.*?\\*/)*+";

  /** A byte-order mark and comments, then the opening brace, and whether the object is empty. */
  private static final Pattern START =
      Pattern.compile(
          "(?:\\xEF\\xBB\\xBF)?" + FILLER + "(?:(\\{)" + FILLER + "(\\})?|\\z)", Pattern.DOTALL);

  private SecretsId() {}

  static void add(Path file, String id) throws IOException {
    String member = "\"" + UserSecrets.ID_KEY + "\": \"" + id + "\"";
    // One character for each byte, so that any encoding that extends ASCII survives.
    String text = Files.exists(file) ? Files.readString(file, ISO_8859_1) : "";
    Matcher start = START.matcher(text);
    if (!start.lookingAt() || text.indexOf('\0') >= 0) {
      throw new IOException(file + " can't be edited safely; add this to it yourself: " + member);
    }
    String end = text.contains("\r\n") ? "\r\n" : "\n";
    String line = end + "  " + member;
    String edited =
        start.group(1) == null
            ? text + (text.isEmpty() ? "" : end) + "{" + line + end + "}" + end
            : text.substring(0, start.end(1))
                + line
                + (start.group(2) == null ? "," : end)
                + text.substring(start.end(1));
    Files.writeString(file, edited, ISO_8859_1);
  }
}
