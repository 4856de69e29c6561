package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the format for a file ending, and runs it. A format that is not used is never loaded. */
public final class Formats {
  /** Where one name exists in several formats, they load in this order, so the last wins. */
  public static final List<String> BUILT_IN =
      List.of("json", "yaml", "yml", "toml", "properties", "ini", "xml", "config", "env");

  private final @Nullable Charset encoding;
  private final Iterable<Format> provided;

  /**
   * Creates the set of formats.
   *
   * @param encoding the {@code encoding} option
   * @param provided users' formats, which are looked at only for an ending that is not built in
   */
  public Formats(@Nullable Charset encoding, Iterable<Format> provided) {
    this.encoding = encoding;
    this.provided = provided;
  }

  /** Returns what follows the last dot of a file name, in lower case. */
  public static String extensionOf(String fileName) {
    int dot = fileName.lastIndexOf('.');
    return dot < 0 ? "" : fileName.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  public boolean knows(String extension) {
    return BUILT_IN.contains(extension) || find(extension) != null;
  }

  /** Returns cause and remedy for a file whose ending is not known. */
  public String unknownEnding(String location) {
    return unknownFormat() + ", or name the format, as in properties:" + location;
  }

  private String unknownFormat() {
    List<String> known = new ArrayList<>(BUILT_IN);
    known.add("conf");
    for (Format format : provided) {
      known.addAll(format.extensions());
    }
    return "the format is not known; use one of ." + String.join(", .", known);
  }

  /** Decodes a file that has no format, such as one of a key-per-file folder. */
  public String decode(byte[] content, Entries out) {
    return Decoder.decode(content, encoding, false, out);
  }

  public void parse(String extension, byte[] content, Entries out) {
    boolean isXml =
        extension.equals("xml") || extension.equals("config") || extension.equals("hadoop");
    parse(extension, Decoder.decode(content, encoding, isXml, out), out);
  }

  public void parse(String extension, String text, Entries out) {
    Format format = find(extension);
    if (format == null) {
      throw out.error(0, unknownFormat());
    }
    if (text.length() > Limits.FILE_BYTES) {
      throw out.error(0, Limits.TOO_LARGE);
    }
    try {
      format.parse(Decoder.withoutMark(text), out);
    } catch (LayerBuilder.Stopped reported) {
      throw reported;
    } catch (Exception | AssertionError e) {
      // A parser's own message may quote the file, and so a password.
      throw out.error(
          0,
          "the "
              + extension
              + " parser failed with "
              + e.getClass().getName()
              + "; check the file");
    }
  }

  private @Nullable Format find(String extension) {
    return switch (extension) {
      case "json" -> new JsonFormat();
      case "yaml", "yml" -> new YamlFormat();
      case "toml" -> new TomlFormat();
      case "properties" -> new PropertiesFormat();
      case "ini" -> new IniFormat();
      case "xml", "config" -> new XmlFormat();
      case "env" -> new DotenvFormat();
      default -> findProvided(extension);
    };
  }

  /**
   * Says whether a name means Lamina's own reading of HOCON. An extension's format for it comes
   * first.
   */
  public boolean isHocon(String extension) {
    return (extension.equals("conf") || extension.equals("hocon"))
        && find(extension) instanceof HoconFormat;
  }

  /** Says whether {@code appsettings} with this ending is loaded without being named. */
  public boolean isDefaultEnding(String extension) {
    return knows(extension) && !isHocon(extension) && !extension.equals("hadoop");
  }

  private @Nullable Format findProvided(String extension) {
    for (Format format : provided) {
      if (format.extensions().contains(extension)) {
        return format;
      }
    }
    return switch (extension) {
      case "conf", "hocon" -> new HoconFormat();
      case "hadoop" -> new HadoopXml();
      default -> null;
    };
  }
}
