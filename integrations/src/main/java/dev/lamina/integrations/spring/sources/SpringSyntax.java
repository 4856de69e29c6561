package dev.lamina.integrations.spring.sources;

import dev.lamina.integrations.spring.context.Jasypt;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.reads.SpringReads;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.placeholders.ForeignSyntax;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.SpringVersion;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.util.ClassUtils;

/** Writes Lamina's values so that they mean the same to one Spring environment. */
public final class SpringSyntax implements ForeignSyntax {
  /** Spring 6.2 brought the escape. Until 6.2.8, a nested placeholder could lose it. */
  private static final boolean HAS_ESCAPE =
      ClassUtils.isPresent(
          "org.springframework.util.PlaceholderParser", ClassUtils.class.getClassLoader());

  private final SpringReads reads;

  /** The keys that this thread is writing. One that names itself gets the value below it. */
  private static final ThreadLocal<@Nullable Set<Key>> OPEN = new ThreadLocal<>();

  private volatile Iterable<PropertySource<?>> sources;

  SpringSyntax(Iterable<PropertySource<?>> sources, SpringReads reads) {
    this.sources = sources;
    this.reads = reads;
  }

  /** Spring Boot may move all sources into an environment of another class. */
  void lookIn(Iterable<PropertySource<?>> moved) {
    sources = moved;
  }

  /** Says whether an override is kept from Spring, where a bean that is made later would run it. */
  public static boolean isCode(@Nullable String value) {
    return value != null && value.contains("#{");
  }

  /** Says whether an escaped placeholder reaches each bean as text. */
  static boolean keepsLiterals() {
    return HAS_ESCAPE && !String.valueOf(SpringVersion.getVersion()).matches("6\\.2\\.[0-7]");
  }

  /** Returns what spells a key, or as much of its start as they have, as Spring's files do. */
  UnaryOperator<Key> spellingOfFiles() {
    Map<Key, Key> known = new HashMap<>();
    for (PropertySource<?> source : sources) {
      if (source.getName().startsWith("Config resource")
          && Jasypt.unwrap(source) instanceof MapPropertySource file) {
        for (String name : file.getPropertyNames()) {
          for (Key key = Key.of(name); !key.isRoot(); key = key.parent()) {
            known.putIfAbsent(key, key);
          }
        }
      }
    }
    return key -> {
      Key start = key;
      while (!start.isRoot() && !known.containsKey(start)) {
        start = start.parent();
      }
      return known.getOrDefault(start, start).resolve(key.below(start.depth()));
    };
  }

  @Nullable String textOf(Node node) {
    if (node.value() == null) {
      // Empty text is how Spring's own YAML reader gives an empty list.
      return "";
    } else if (node.kind() != Layer.Kind.FILE) {
      return node.valueFor(this);
    }
    Set<Key> outer = OPEN.get();
    Set<Key> keys = outer == null ? new HashSet<>() : outer;
    if (!keys.add(node.key())) {
      return null;
    }
    OPEN.set(keys);
    try {
      return node.valueFor(this);
    } finally {
      keys.remove(node.key());
      OPEN.set(outer);
    }
  }

  @Override
  public @Nullable String valueOf(String name) {
    // A random value is left for Spring to draw. A body with a default is tried as a key first.
    if (name.startsWith("random.") || (name.indexOf(':') >= 0 && !name.matches("[\\w.:-]+"))) {
      return null;
    }
    Key key = Key.of(name);
    String value = name.indexOf(':') < 0 ? lookUp(name) : null;
    return value != null || key.depth() < 2
        ? value
        : lookUp(SpringNames.dashed(SpringNames.of(key)));
  }

  private @Nullable String lookUp(String name) {
    OwnReading.note(name);
    reads.accept(name);
    for (PropertySource<?> source : sources) {
      Object value = source.getProperty(name);
      if (value != null) {
        return value instanceof String text ? text : quote(value.toString());
      }
    }
    return null;
  }

  @Override
  public String escape() {
    return HAS_ESCAPE ? "\\" : "";
  }
}
