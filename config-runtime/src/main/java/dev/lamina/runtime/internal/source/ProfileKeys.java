package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Reads {@code spring.profiles.active}, {@code include} and {@code group} as Spring Boot does. */
public final class ProfileKeys {
  private final Snapshot base;

  /** Takes the process and the files that count in every environment. */
  public ProfileKeys(Snapshot base) {
    this.base = base;
  }

  /** Returns the included names, then the active ones, each followed by its group's. */
  public Environments resolve(Environments outside) {
    List<String> active = outside.isGiven() ? List.of() : namesAt("active");
    active = active.isEmpty() ? outside.names() : active;
    List<String> all = new ArrayList<>();
    for (String name : included()) {
      add(name, all);
    }
    for (String name : active) {
      add(name, all);
    }
    return new Environments(
        all, active.get(active.size() - 1), outside.isGiven(), outside.isKubernetes());
  }

  /** Unlike any other key, it counts in every layer that has it. */
  private List<String> included() {
    List<String> names =
        new ArrayList<>(
            Environments.split(
                base.rules().variables().getOrDefault("SPRING_PROFILES_INCLUDE", "")));
    names.addAll(namesAt("include"));
    for (Layer layer : base.layers()) {
      for (LayerEntry entry : layer.entries(Environments.PROFILES.resolve("include"))) {
        String text = entry.value();
        if (text != null) {
          names.addAll(namesIn(base.expand(text, entry.key(), new HashSet<>())));
        }
      }
    }
    return names;
  }

  private void add(String name, List<String> all) {
    for (String known : all) {
      if (known.equalsIgnoreCase(name)) {
        return;
      }
    }
    all.add(name);
    for (String member : namesAt("group." + name)) {
      add(member, all);
    }
  }

  private List<String> namesAt(String name) {
    Node node = base.node(Environments.PROFILES.resolve(name));
    List<String> names = new ArrayList<>();
    for (Node item : node.value() != null ? List.of(node) : node.children()) {
      String text = item.value();
      names.addAll(
          text == null || (item != node && Names.index(item.key().name()) < 0)
              ? List.of()
              : namesIn(text));
    }
    return names;
  }

  /** A build that has not filtered the file leaves {@code @token@}, which names nothing. */
  private static List<String> namesIn(String text) {
    List<String> names = new ArrayList<>();
    for (String name : Environments.split(text)) {
      if (!name.contains("${") && !(name.startsWith("@") && name.endsWith("@"))) {
        names.add(name);
      }
    }
    return names;
  }

  /** Returns the warning for a file that would have counted, had no file named the environments. */
  public Fault leftOut(String file, Environments named) {
    Node active = base.node(Environments.PROFILES.resolve("active"));
    String message =
        "makes the environment "
            + SafeText.brief(named.last())
            + ", so "
            + file
            + " is left out; to have it, give environment="
            + Option.ENVIRONMENT.fallback();
    return Fault.doubt(active.place(), active.key().toString(), message);
  }
}
