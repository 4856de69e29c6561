package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sources whose content is in memory, and never changes. */
public final class FixedSources {
  private FixedSources() {}

  private abstract static class Fixed implements Source {
    private final String name;

    Fixed(String name) {
      this.name = name;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public boolean changed() {
      return false;
    }
  }

  static boolean isFixed(Source source) {
    return source instanceof Fixed;
  }

  public static Source bytes(String name, String format, byte[] content, Formats formats) {
    return new Fixed(name) {
      @Override
      public void read(Entries out) {
        formats.parse(format, content, out);
      }
    };
  }

  public static Source text(String name, String format, String content, Formats formats) {
    return new Fixed(name) {
      @Override
      public void read(Entries out) {
        formats.parse(format, content, out);
      }
    };
  }

  /** Values may be maps and iterables in turn; null removes a key, and all else becomes text. */
  public static Source map(String name, Map<String, ?> values) {
    Map<String, ?> copy = new LinkedHashMap<>(values);
    return new Fixed(name) {
      @Override
      public void read(Entries out) {
        copy.forEach((key, value) -> write(value, out.key(key, 0)));
      }
    };
  }

  private static void write(@Nullable Object value, Entries out) {
    if (value == null) {
      out.remove(0);
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((name, member) -> write(member, out.name(String.valueOf(name), 0)));
    } else if (value instanceof Collection<?> items) {
      out.list(0);
      int index = 0;
      for (Object item : items) {
        write(item, out.item(index++, 0));
      }
    } else if (value instanceof Optional<?> optional) {
      optional.ifPresent(present -> write(present, out));
    } else if (value instanceof char[] text) {
      out.value(new String(text), 0);
    } else if (value.getClass().isArray()) {
      write(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList(),
          out);
    } else {
      out.value(value.toString(), 0);
    }
  }

  /** Stands for a source that could not be opened, so that it is reported like any other. */
  static Source refused(String name, String message) {
    return new Fixed(name) {
      @Override
      public void read(Entries out) {
        throw out.error(0, message);
      }
    };
  }

  static Source missing(String name, String reason) {
    return new Fixed(name) {
      @Override
      public void read(Entries out) throws IOException {
        throw new NoSuchFileException(name, null, reason);
      }
    };
  }
}
