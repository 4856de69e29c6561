package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.tree.LayerEntry;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.AbstractPropertyResolver;

/**
 * Expands text with Spring's own parser. What nothing resolves stays as written, and so does a
 * random value, which would be another each time.
 */
public final class Placeholders extends AbstractPropertyResolver {
  /** Stands for the dollar sign of a placeholder that is to stay, while the parser runs. */
  private static final char KEPT = '\uFDD0';

  /** The text, and all names that were asked for on the way. */
  public record Expanded(String text, Set<String> names) {}

  private final List<AppSource> sources;

  /**
   * A few lines that each double the last would fill any heap. Past this, placeholders stay as
   * written.
   */
  private long charactersLeft = LookBudget.characters();

  public Placeholders(List<AppSource> sources) {
    this.sources = sources;
  }

  /** An {@link OwnReading} must be under way. */
  public Expanded expand(Supplier<String> written) {
    Set<String> names = new LinkedHashSet<>();
    String text =
        OwnReading.noting(
            names,
            () -> {
              String raw = written.get();
              try {
                return raw.contains("${") ? resolvePlaceholders(raw).replace(KEPT, '$') : raw;
              } catch (IllegalArgumentException circularOrTooLong) {
                return raw;
              }
            });
    return new Expanded(text, names);
  }

  /** A value as it is written, and the source that has it. */
  public record Found(AppSource source, LayerEntry entry) {}

  /** Returns what {@code Environment.getProperty} starts from: only a canonical name is relaxed. */
  public @Nullable Found find(String name) {
    boolean isCanonical = name.equals(SpringNames.dashed(name));
    for (AppSource source : sources) {
      LayerEntry entry = isCanonical ? source.findRelaxed(name) : source.findExact(name);
      if (entry != null) {
        return new Found(source, entry);
      }
    }
    return null;
  }

  @Override
  protected @Nullable String getPropertyAsRawString(String name) {
    OwnReading.note(name);
    Found found = find(name);
    if (found == null && name.matches("(cached)?random\\..*")) {
      return KEPT + "{" + name + "}";
    }
    String value = found == null ? null : found.entry.value();
    charactersLeft -= value == null ? 0 : value.length();
    if (charactersLeft < 0) {
      throw new IllegalArgumentException();
    }
    return value;
  }

  @Override
  public <T> @Nullable T getProperty(String name, Class<T> type) {
    return type.cast(getPropertyAsRawString(name));
  }
}
