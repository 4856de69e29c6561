package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.text.SafeText;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the app's code says of one key.
 *
 * @param key in a reference, {@code *} stands for any index or map key
 * @param field such as {@code com.shop.Checkout#pool.maxSize}
 * @param defaultValue as a file would have it, with secrets masked; null unless {@code whenUnset}
 *     says that there is one
 * @param isDefaultInForce whether the key is not set, and the field does without it
 */
public record SettingReport(
    String key,
    String field,
    String type,
    WhenUnset whenUnset,
    @Nullable String defaultValue,
    boolean isDefaultInForce,
    List<String> limits,
    boolean isSecret,
    String description,
    List<String> formerKeys) {

  /** What the field gets while its key is not set. */
  public enum WhenUnset {
    DEFAULT,
    /** A default that only running the app would tell, or that can't be written as text. */
    COMPUTED,
    /** Null, or an empty optional or collection. */
    EMPTY,
    REQUIRED,
    /** The keys below it tell. */
    SECTION
  }

  SettingReport withLimit(String limit) {
    List<String> more = Stream.concat(limits.stream(), Stream.of(limit)).toList();
    return new SettingReport(
        key,
        field,
        type,
        whenUnset,
        defaultValue,
        isDefaultInForce,
        more,
        isSecret,
        description,
        formerKeys);
  }

  public String defaultText() {
    return switch (whenUnset) {
      case DEFAULT -> "".equals(defaultValue) ? "(empty)" : String.valueOf(defaultValue);
      case COMPUTED -> "(computed by the app)";
      case EMPTY -> "(none)";
      case REQUIRED -> "(required)";
      case SECTION -> "(by its keys)";
    };
  }

  public String typeText() {
    return Stream.concat(Stream.of(type), limits.stream()).collect(Collectors.joining(", "));
  }

  /** Returns lines for a terminal, each after a line break, in the columns of a verdict. */
  public String lines() {
    return line("default", defaultText() + (isDefaultInForce ? ", in force for " : " for ") + field)
        + line("type", typeText())
        + line(
            "renamed",
            formerKeys.isEmpty() ? "" : "from " + String.join(", ", formerKeys) + " to " + key)
        + line("description", description.replaceAll("\\s+", " "));
  }

  private static String line(String title, String text) {
    return text.isEmpty()
        ? ""
        : "\n" + title + " ".repeat(15 - title.length()) + SafeText.line(text);
  }
}
