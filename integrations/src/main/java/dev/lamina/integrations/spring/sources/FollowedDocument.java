package dev.lamina.integrations.spring.sources;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The read-only map behind one document of a file whose edits reach the environment. */
final class FollowedDocument extends AbstractMap<String, Object> {
  private final FileVersions versions;
  private final int index;

  FollowedDocument(FileVersions versions, int index) {
    this.versions = versions;
    this.index = index;
  }

  SpringFile file() {
    return versions.file;
  }

  private Map<String, Object> current() {
    return versions.current().get(index);
  }

  Map<String, Object> in(Snapshot snapshot) {
    return versions.in(snapshot).get(index);
  }

  @Override
  public @Nullable Object get(@Nullable Object name) {
    return current().get(name);
  }

  @Override
  public boolean containsKey(@Nullable Object name) {
    return current().containsKey(name);
  }

  @Override
  public Set<String> keySet() {
    return current().keySet();
  }

  @Override
  public Set<Map.Entry<String, Object>> entrySet() {
    return current().entrySet();
  }

  /** Spring prints a source's map when it logs at DEBUG. */
  @Override
  public String toString() {
    return size() + " properties";
  }
}
