package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.UnderscoreNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Warns of a variable such as {@code DB_URL} that looks meant for a file's key, and does not set
 * it.
 */
public final class IgnoredVariables implements ProblemSource {
  private final Supplier<Snapshot> current;
  private final List<LayerEntry> variables;
  private final ClassLoader appLoader;
  private final Bound bound;

  /** Tells whether a field or the like is bound to a key. */
  public interface Bound {
    boolean isBound(Key key);
  }

  private record Ignored(LayerEntry variable, Key key) {}

  private record Found(List<Layer> files, List<Ignored> all) {}

  private volatile Found found = new Found(List.of(), List.of());

  private IgnoredVariables(
      Supplier<Snapshot> current, List<LayerEntry> variables, ClassLoader appLoader, Bound bound) {
    this.current = current;
    this.variables = variables;
    this.appLoader = appLoader;
    this.bound = bound;
  }

  public static ProblemSource of(
      Supplier<Snapshot> current, List<LayerEntry> variables, ClassLoader appLoader, Bound bound) {
    return new IgnoredVariables(current, variables, appLoader, bound);
  }

  @Override
  public void addProblems(List<Fault> problems) {
    Snapshot snapshot = current.get();
    for (Ignored ignored : ignoredIn(snapshot)) {
      Node node = snapshot.node(ignored.key);
      boolean differs =
          node.kind() == Layer.Kind.FILE
              && !String.valueOf(ignored.variable.value()).equals(node.value());
      if (differs
          && !snapshot.node(ignored.variable.key()).isUsedByPlaceholder()
          && (bound.isBound(node.key()) || !readsVariablesItself())) {
        String name =
            String.join("__", node.key().names())
                .replace('-', '_')
                .replace(".", "__")
                .toUpperCase(Locale.ROOT);
        String message =
            "has another value than the "
                + ignored.variable.source()
                + ", which does not set it; name that "
                + SafeText.brief(name)
                + ", or give the option envNames=relaxed";
        problems.add(Fault.doubt(node.place(), SafeText.brief(node.key().toString()), message));
      }
    }
  }

  private List<Ignored> ignoredIn(Snapshot snapshot) {
    List<Layer> files = snapshot.layersOf(Layer.Kind.FILE);
    Found known = found;
    if (!known.files.equals(files)) {
      known = new Found(files, new ArrayList<>());
      for (LayerEntry variable : variables) {
        for (Key key : UnderscoreNames.keysOf(variable.key().name())) {
          // Lamina reads SPRING_PROFILES_ACTIVE itself.
          if (snapshot.node(key).isSetUnderItsOwnName() && !key.startsWith(Environments.PROFILES)) {
            known.all.add(new Ignored(variable, key));
          }
        }
      }
      found = known;
    }
    return known.all;
  }

  /** Spring Boot takes such a variable, so a key that only it reads is as the user wants it. */
  private boolean readsVariablesItself() {
    return appLoader.getResource("org/springframework/boot/SpringApplication.class") != null
        || appLoader.getResource("BOOT-INF/classes/") != null;
  }
}
