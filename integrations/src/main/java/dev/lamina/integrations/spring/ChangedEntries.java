package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.ResolvableType;

/**
 * Has Boot's binder leave out the entries of a map, and of the maps directly in it, that some keys
 * have no part in. Only the binder knows which entry a key belongs to. It serves one binding.
 */
final class ChangedEntries implements BindHandler {
  private final Set<String> names = new HashSet<>();
  private final Set<String> sections = new HashSet<>();

  /** How many of the values that are being bound, from the outermost on, are maps. */
  private int mapsAround;

  ChangedEntries(Collection<Key> keys) {
    for (Key key : keys) {
      String name = bare(SpringNames.of(key));
      names.add(name);
      for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
        sections.add(name.substring(0, dot + 1));
      }
    }
  }

  /** Keeps what the binder and Lamina both keep of a name. Each part ends in a dot. */
  private static String bare(String name) {
    return (name.toLowerCase(Locale.ROOT) + ".")
        .replaceAll("[^a-z0-9.:\\[\\]]", "")
        .replaceAll("[.:\\[\\]]+", ".");
  }

  @Override
  public <T> @Nullable Bindable<T> onStart(
      ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
    int depth = context.getDepth();
    mapsAround = Math.min(mapsAround, depth);
    if (mapsAround < depth) {
      // An object or a list is bound whole.
      return target;
    }
    ResolvableType type = target.getType();
    boolean hasParts = BeanProperty.isAggregate(type) || BeanProperty.isNested(type);
    if (depth > 0 && !(hasParts ? sections : names).contains(bare(name.toString()))) {
      return null;
    } else if (Map.class.isAssignableFrom(type.toClass())) {
      mapsAround++;
    }
    return target;
  }
}
