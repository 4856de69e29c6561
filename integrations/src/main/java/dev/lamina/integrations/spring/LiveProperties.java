package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The read-only map behind a property source. It always shows the current snapshot. */
final class LiveProperties extends AbstractMap<String, Object> {
  private final Engine engine;
  private final boolean ofOverrides;
  private volatile @Nullable FlatProperties latest;

  LiveProperties(Engine engine, boolean ofOverrides) {
    this.engine = engine;
    this.ofOverrides = ofOverrides;
  }

  private FlatProperties current() {
    Snapshot snapshot = engine.snapshot();
    FlatProperties known = latest;
    if (known == null || known.snapshot != snapshot) {
      known = new FlatProperties(snapshot, ofOverrides);
      latest = known;
    }
    return known;
  }

  @Override
  public @Nullable Object get(@Nullable Object name) {
    return name instanceof String text ? current().get(text) : null;
  }

  @Override
  public boolean containsKey(@Nullable Object name) {
    return get(name) != null;
  }

  @Override
  public Set<String> keySet() {
    return current().byName().keySet();
  }

  @Override
  public Set<Map.Entry<String, Object>> entrySet() {
    return current().byName().entrySet();
  }

  /** Spring prints a source's map when it logs at DEBUG. */
  @Override
  public String toString() {
    return size() + " properties";
  }
}
