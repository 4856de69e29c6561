package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.catalogue.Defaults.Special;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a default as a file would have it. It calls no method of the app's, such as toString. */
public final class ValueTexts {
  private static final int MOST_ITEMS = 100;

  private ValueTexts() {}

  /**
   * Returns what an optional holds, the items of an array or collection, or the entries of a map.
   */
  static Object plain(@Nullable Object value) {
    Object inside = Shape.contentOf(value);
    if (inside == null) {
      return Special.NOTHING;
    } else if (inside instanceof char[] text) {
      return new String(text);
    } else if (inside.getClass().isArray()) {
      int length = Array.getLength(inside);
      return length > MOST_ITEMS
          ? Special.COMPUTED
          : IntStream.range(0, length).mapToObj(at -> Array.get(inside, at)).toList();
    }
    try {
      if (inside instanceof Collection<?> items) {
        return isOfJdk(items) && items.size() <= MOST_ITEMS
            ? new ArrayList<>(items)
            : Special.COMPUTED;
      } else if (inside instanceof Map<?, ?> map) {
        return isOfJdk(map) && map.size() <= MOST_ITEMS
            ? new LinkedHashMap<>(map)
            : Special.COMPUTED;
      }
      return inside;
    } catch (RuntimeException changedMeanwhile) {
      return Special.COMPUTED;
    }
  }

  private static boolean isOfJdk(Object value) {
    return value.getClass().getClassLoader() == null;
  }

  /** Returns null unless it is a single value of a type whose text is known. */
  static @Nullable String single(@Nullable Object value) {
    if (value instanceof Special) {
      return null;
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof Defaults.Constant constant) {
      return constant.name();
    } else if (value instanceof Duration duration) {
      return Durations.format(duration);
    } else if (value instanceof Locale locale) {
      return locale.toLanguageTag();
    } else if (value instanceof TimeZone zone) {
      return zone.getID();
    }
    boolean hasText =
        value instanceof Path
            || value instanceof Charset
            || value instanceof ZoneId
            || (value != null
                && (Shape.isScalar(value.getClass())
                    || value.getClass().getName().equals("dev.lamina.ByteSize")));
    return hasText ? String.valueOf(value) : null;
  }

  /** Returns a value or a list of values, with its secrets masked, or null if it is neither. */
  static @Nullable String masked(Object value, Node node) {
    if (!(value instanceof List<?> items)) {
      String text = single(value);
      return text == null ? null : Masking.shown(node, text);
    }
    List<@Nullable String> texts =
        items.stream().<@Nullable String>map(ValueTexts::single).toList();
    if (texts.contains(null)) {
      return null;
    }
    // In a list of arguments, the name of a secret stands before it.
    String joined = String.join(" ", texts);
    if (!Credentials.maskInside(joined).equals(joined)
        || texts.stream().anyMatch(text -> Masking.holdsSecret(node, String.valueOf(text)))) {
      return Credentials.MASK;
    }
    return texts.stream()
        .map(text -> '"' + String.valueOf(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"')
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /**
   * Returns a literal that {@link Defaults} has read as a file would hold it, or null unless it is
   * a single value.
   */
  public static @Nullable Object forFile(@Nullable Object value) {
    if (value == null
        || value instanceof Special
        || value instanceof Defaults.Created
        || value instanceof List<?>
        || value instanceof Map<?, ?>
        || value instanceof Object[]) {
      return null;
    }
    boolean isPlain =
        value instanceof Boolean
            || (value instanceof Number number && Double.isFinite(number.doubleValue()));
    return isPlain
        ? value
        : Objects.requireNonNullElseGet(single(value), value::toString).replace("${", "$${");
  }

  /** Returns text as a number or boolean, where the type is one and the text is plainly so. */
  public static Object typed(String text, Class<?> type) {
    Class<?> boxed = MethodType.methodType(type).wrap().returnType();
    if (boxed == Boolean.class && text.matches("true|false")) {
      return Boolean.valueOf(text);
    }
    return Number.class.isAssignableFrom(boxed) && text.matches("0|-?[1-9][0-9]*(\\.[0-9]+)?")
        ? new BigDecimal(text)
        : text;
  }
}
