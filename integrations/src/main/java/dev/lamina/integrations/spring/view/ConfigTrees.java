package dev.lamina.integrations.spring.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.observe.OnDisk;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.env.ConfigTreePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.util.ReflectionUtils;

/**
 * Boot's config trees. Such a source reads a file when its value is first used, and keeps that. So
 * a look must not be the first use.
 */
final class ConfigTrees {
  private static final String VALUE_CLASS =
      "org.springframework.boot.env.ConfigTreePropertySource$PropertyFileContent";

  private ConfigTrees() {}

  /** Returns the text of any source's value. */
  static String textOf(Object value) {
    return value.getClass().getName().equals(VALUE_CLASS) && fieldOf(value, "content") == null
        ? onDisk(value)
        : value.toString();
  }

  private static String onDisk(Object value) {
    Path file = (Path) Objects.requireNonNull(fieldOf(value, "path"));
    try (InputStream in = Files.newInputStream(file)) {
      String text = new String(in.readNBytes(LookBudget.bytes()), UTF_8);
      return text.lines().count() == 1 ? text.replaceFirst("\r?\n$", "") : text;
    } catch (IOException isGone) {
      return "";
    }
  }

  private static @Nullable Object fieldOf(Object value, String name) {
    Field field = Objects.requireNonNull(ReflectionUtils.findField(value.getClass(), name));
    ReflectionUtils.makeAccessible(field);
    return ReflectionUtils.getField(field, value);
  }

  /** Returns null for any other kind of source. */
  static @Nullable OnDisk onDisk(PropertySource<?> source, Instant readAt) {
    if (!VALUE_CLASS.startsWith(source.getClass().getName() + "$")) {
      return null;
    }
    ConfigTreePropertySource tree = (ConfigTreePropertySource) source;
    return new OnDisk(
        null,
        0,
        () ->
            valuesOf(tree, value -> isUnreadAndNewer(value, readAt) ? "(not read)" : textOf(value)),
        () ->
            valuesOf(
                new ConfigTreePropertySource(
                    tree.getName(),
                    tree.getSource(),
                    ConfigTreePropertySource.Option.AUTO_TRIM_TRAILING_NEW_LINE),
                ConfigTrees::onDisk));
  }

  /** Of a file that the app has never read, only its time tells that it has been replaced. */
  private static boolean isUnreadAndNewer(Object value, Instant readAt) {
    return fieldOf(value, "content") == null
        && ((Path) Objects.requireNonNull(fieldOf(value, "path"))).toFile().lastModified()
            > readAt.toEpochMilli();
  }

  private static Map<String, String> valuesOf(
      ConfigTreePropertySource tree, Function<Object, String> text) {
    Map<String, String> values = new TreeMap<>();
    for (String name : tree.getPropertyNames()) {
      values.put(name, text.apply(Objects.requireNonNull(tree.getProperty(name))));
    }
    return values;
  }
}
