package dev.lamina.agent;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the system properties in line with {@code SystemProperties:*}. */
final class SystemPropertyBinding extends Binding<Map<String, String>> {
  private static final Key SECTION = Key.of("SystemProperties");

  /** The engine holds bindings weakly, and nothing else refers to this one. */
  private static @Nullable SystemPropertyBinding kept;

  private final Instrumentation jvm;

  /** Made on first use, since most apps set no property. */
  private volatile @Nullable SystemPropertyWriter writer;

  private @Nullable JvmArguments arguments;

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

  private void collect(Node section, Map<String, String> wanted, Binder binder) {
    for (Node node : section.children()) {
      String name = node.key().dottedBelow(1);
      String value = node.value();
      if (node.unresolved() != null) {
        binder.error(node, "has a placeholder that nothing resolves; define it, or give a default");
      } else if (value != null && name.isEmpty()) {
        if (!node.isAmbient()) {
          binder.error(node, "names no property; write SystemProperties:NAME");
        }
      } else if (value != null && !losesToFlag(name, node)) {
        wanted.put(name, value);
      }
      collect(node, wanted, binder);
    }
  }

  @Override
  protected synchronized void commit(@Nullable Map<String, String> wanted, Snapshot snapshot) {
    Map<String, String> all = wanted == null ? Map.of() : wanted;
    if (!all.isEmpty() || writer != null) {
      writer().write(all);
    }
  }

  private synchronized SystemPropertyWriter writer() {
    if (writer == null) {
      writer = new SystemPropertyWriter();
    }
    return writer;
  }

  /** A {@code -D} beats a file, and an override beats both. */
  private synchronized boolean losesToFlag(String name, Node node) {
    if (arguments == null) {
      arguments = new JvmArguments(jvm);
    }
    return node.kind() != Layer.Kind.OVERRIDES && arguments.gives(name, node.snapshot());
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
    if (losesToFlag(name, node)) {
      verdicts.add(
          new Verdict(
              Verdict.Kind.UNREAD,
              reader,
              "its -D on the command line wins over all but an override",
              true));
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
    SystemPropertyWriter used = writer;
    boolean isEmpty = used == null || used.isEmpty();
    String state = isDegraded() ? "last good value" : isEmpty ? "default" : "current";
    return new BindingStatus("system properties", SECTION.toString(), "String", "live", state);
  }
}
