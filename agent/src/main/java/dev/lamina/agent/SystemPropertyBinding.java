package dev.lamina.agent;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps the system properties in line with {@code SystemProperties:*}. */
final class SystemPropertyBinding extends Binding<Map<String, String>> {
  private static final Key SECTION = Key.of("SystemProperties");

  /** The engine holds bindings weakly, and nothing else refers to this one. */
  private static @Nullable SystemPropertyBinding kept;

  private final Instrumentation jvm;

  /** What each property would be without Lamina; null if it would have no value. */
  private final Map<String, @Nullable String> ownValues = new HashMap<>();

  private volatile Map<String, String> current = Map.of();

  private SystemPropertyBinding(Instrumentation jvm) {
    super(List.of(SECTION));
    this.jvm = jvm;
  }

  static SystemPropertyBinding create(Instrumentation jvm) {
    kept = new SystemPropertyBinding(jvm);
    return kept;
  }

  @Override
  protected Map<String, String> prepare(Snapshot candidate, Binder binder) {
    Map<String, String> wanted = new HashMap<>();
    collect(candidate.node(SECTION), wanted, binder);
    return wanted;
  }

  private static void collect(Node section, Map<String, String> wanted, Binder binder) {
    for (Node node : section.children()) {
      String name = node.key().dottedBelow(1);
      String value = node.value();
      if (node.unresolved() != null) {
        binder.error(node, "has a placeholder that nothing resolves; define it, or give a default");
      } else if (value != null && name.isEmpty()) {
        if (!node.isAmbient()) {
          binder.error(node, "names no property; write SystemProperties:NAME");
        }
      } else if (value != null) {
        wanted.put(name, value);
      }
      collect(node, wanted, binder);
    }
  }

  /** Touches only what has changed, so a write by the app holds until its key next changes. */
  @Override
  protected synchronized void commit(@Nullable Map<String, String> value, Snapshot snapshot) {
    Map<String, String> wanted = value == null ? Map.of() : value;
    for (Map.Entry<String, String> old : current.entrySet()) {
      if (!wanted.containsKey(old.getKey()) && ownValues.containsKey(old.getKey())) {
        giveBack(old.getKey(), old.getValue());
      }
    }
    for (Map.Entry<String, String> entry : wanted.entrySet()) {
      String name = entry.getKey();
      if (!entry.getValue().equals(current.get(name)) && !isExplicit(name, snapshot)) {
        String before = System.setProperty(name, entry.getValue());
        boolean isOurs =
            entry.getValue().equals(before) || Objects.equals(current.get(name), before);
        if (!ownValues.containsKey(name) || !isOurs) {
          ownValues.put(name, before);
        }
      }
    }
    current = wanted;
  }

  private void giveBack(String name, String ours) {
    String own = ownValues.remove(name);
    if (!ours.equals(System.getProperty(name))) {
      // The app has set or cleared it since, and that is its last word.
      return;
    } else if (own == null) {
      System.clearProperty(name);
    } else {
      System.setProperty(name, own);
    }
  }

  /** Tells a {@code -D} from a default of the JVM. RuntimeMXBean would start half of JMX for it. */
  private boolean isExplicit(String name, Snapshot snapshot) {
    if (!snapshot.rules().properties().containsKey(name)) {
      return false;
    }
    try {
      Map<String, Set<Module>> exports =
          Map.of("jdk.internal.misc", Set.of(getClass().getModule()));
      jvm.redefineModule(Object.class.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
      Object flags =
          Class.forName("jdk.internal.misc.VM").getMethod("getRuntimeArguments").invoke(null);
      for (String flag : flags == null ? new String[0] : (String[]) flags) {
        if (flag.equals("-D" + name) || flag.startsWith("-D" + name + "=")) {
          return true;
        }
      }
      return false;
    } catch (ReflectiveOperationException otherJvm) {
      return true;
    }
  }

  @Override
  protected boolean takesPartialValues() {
    return true;
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    if (node.key().depth() < 2 || (node.value() == null && node.hasChildren())) {
      return;
    }
    String name = node.key().dottedBelow(1);
    String reader = "the system property " + name;
    if (isExplicit(name, node.snapshot())) {
      verdicts.add(Verdict.unread(reader, "its -D on the command line wins"));
    } else if (node.value() != null && !node.value().equals(System.getProperty(name))) {
      verdicts.add(
          new Verdict(
              Verdict.Kind.NEEDS_RESTART,
              reader,
              "the app has set a value of its own, which holds until the key changes",
              true));
    } else {
      verdicts.add(applied(reader, "code that has read it keeps its copy"));
    }
  }

  @Override
  protected BindingStatus status() {
    String state = isDegraded() ? "last good value" : current.isEmpty() ? "default" : "current";
    return new BindingStatus("system properties", SECTION.toString(), "String", "live", state);
  }
}
