package dev.lamina.runtime.internal.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.format.HadoopXml;
import dev.lamina.runtime.internal.format.HoconParser;
import dev.lamina.runtime.internal.source.IncludedFiles;
import dev.lamina.spi.Entries;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Chooses how to read a file of the app's, whose ending may stand for several formats. */
final class FileReading {
  private static final Pattern PLAIN_LINE =
      Pattern.compile("\\s*+(?:[#!].*+|[^\\s=\\[{]++\\s*+=.*+(?<![{\\[]))?");

  /** A brace counts where HOCON has one, and not in {@code url=${host}/{id}}. */
  private static final Pattern HOCON_MARK =
      Pattern.compile(
          "(?m)^(?![ \\t]*+#)(?:[^=\\n]*+(?<=\\+)=|.*\\$\\{\\?|[ \\t]*+include\\s++(?:\"|\\w++\\()|[^={\\n]*+(?:=[ \\t]*+)?\\{[ \\t]*+(?:\\r?$|[\\w.\"-]++\\s*+[=:{]))");

  /** Nginx and JAAS have braces too, and end their lines so. */
  private static final Pattern STATEMENT = Pattern.compile("(?m)^[^#\"\\n]*;[ \\t]*+\\r?$");

  private final Formats formats;
  volatile boolean appUsesHocon;

  FileReading(Formats formats) {
    this.formats = formats;
  }

  boolean knows(String format) {
    return formats.knows(format);
  }

  /** Returns why the file is not understood, or null. */
  @Nullable String parse(
      String format, @Nullable Path path, String name, byte[] content, Entries out) {
    String raw = new String(content, ISO_8859_1);
    boolean isHocon =
        format.equals("conf")
            && (appUsesHocon || HOCON_MARK.matcher(raw).find())
            && !STATEMENT.matcher(raw).find();
    if (isHocon || format.equals("hocon")) {
      HoconParser.tolerantly(
          formats.decode(content, out),
          IncludedFiles.of(path, "app: " + name, formats, LookBudget.bytes(), out),
          LookBudget.characters(),
          out);
    } else if (format.equals("cfg") || format.equals("conf")) {
      if (!raw.lines().allMatch(line -> PLAIN_LINE.matcher(line.strip()).matches())) {
        return "it is not plain key=value; if Lamina knows its format, give observe=FORMAT:PATH";
      }
      formats.parse("properties", content, out);
    } else if (formats.knows(format)) {
      formats.parse(
          format.equals("xml") && HadoopXml.isHadoopXml(raw) ? "hadoop" : format, content, out);
    } else {
      return "Lamina does not know its format; if it is one that it knows, give observe=FORMAT:PATH";
    }
    return null;
  }
}
