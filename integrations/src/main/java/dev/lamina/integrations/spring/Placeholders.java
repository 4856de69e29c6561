package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.LayerEntry;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.AbstractPropertyResolver;

/**
 * Expands text with Spring's own parser, for a look. What nothing resolves stays as written, and so
 * does a random value, which would be another each time. No secret source is read.
 */
final class Placeholders extends AbstractPropertyResolver {
  /** Stands for the dollar sign of a placeholder that is to stay, while the parser runs. */
  private static final char KEPT = '\uFDD0';

  /** The text, and all names that were asked for on the way. */
  record Expanded(String text, Set<String> names) {}

  private final List<AppSource> sources;

  Placeholders(List<AppSource> sources) {
    this.sources = sources;
  }

  /** It must be called within {@link OwnReading#of}. */
  Expanded expand(Supplier<String> written) {
    Set<String> names = new LinkedHashSet<>();
    String text =
        OwnReading.noting(
            names,
            () -> {
              String raw = written.get();
              try {
                return raw.contains("${") ? resolvePlaceholders(raw).replace(KEPT, '$') : raw;
              } catch (IllegalArgumentException circular) {
                return raw;
              }
            });
    return new Expanded(text, names);
  }

  /** Returns what {@code Environment.getProperty} starts from: only a canonical name is relaxed. */
  @Nullable LayerEntry find(String name) {
    boolean isCanonical = name.equals(SpringNames.dashed(name));
    for (AppSource source : sources) {
      LayerEntry entry = isCanonical ? source.findRelaxed(name) : source.findExact(name);
      if (entry != null) {
        return entry;
      }
    }
    return null;
  }

  @Override
  protected @Nullable String getPropertyAsRawString(String name) {
    OwnReading.note(name);
    LayerEntry entry = find(name);
    if (entry == null && name.matches("(cached)?random\\..*")) {
      return KEPT + "{" + name + "}";
    }
    return entry == null ? null : entry.value();
  }

  @Override
  public <T> @Nullable T getProperty(String name, Class<T> type) {
    return type.cast(getPropertyAsRawString(name));
  }
}
