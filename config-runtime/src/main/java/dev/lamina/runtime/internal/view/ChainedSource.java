package dev.lamina.runtime.internal.view;

import dev.lamina.Config;
import dev.lamina.Subscription;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Another configuration as one layer. Origins and secrecy carry over, and changes follow. */
public final class ChainedSource implements Source {
  private final Config other;
  private volatile @Nullable Subscription subscription;

  public ChainedSource(Config other) {
    this.other = other;
  }

  @Override
  public String name() {
    return other.toString();
  }

  @Override
  public void read(Entries out) {
    if (other instanceof ConfigView view) {
      Node section = view.node("");
      copy(section, section.key().depth(), out);
    } else {
      copy(other.snapshot(), out, "", new HashSet<>());
    }
  }

  private static void copy(Node node, int depth, Entries root) {
    String value = node.value();
    if (node.key().depth() > depth && (value != null || node.isList())) {
      new LayerEntry(
              node.key().without(depth),
              value,
              node.isList(),
              Masking.isSecret(node, value),
              node.source(),
              node.line())
          .writeTo(root);
    }
    node.children().forEach(child -> copy(child, depth, root));
  }

  /** For the agent's configuration, whose classes are not this library's. */
  private static void copy(Config section, Entries out, String path, Set<Key> seen) {
    for (String name : section.children()) {
      // With "a" and "a.b" side by side, the second is reached both ways.
      String whole = path + name;
      if (!seen.add(Key.of(whole))) {
        continue;
      }
      Entries at = out.name(name, 0);
      section
          .find(name)
          .ifPresent(
              value -> {
                var why = section.explain(name);
                var origin = why.origins().get(0);
                Entries from = at.from(origin.source());
                boolean isMasked = !why.value().orElse("").equals(value);
                (isMasked ? from.secret() : from).value(value, origin.line());
              });
      copy(section.section(name), at, whole + ":", seen);
    }
  }

  @Override
  public void watch(Runnable changed) {
    subscription = other.onChange(change -> changed.run());
  }

  @Override
  public void close() {
    Subscription open = subscription;
    if (open != null) {
      open.close();
    }
  }
}
