package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Children;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides where a map key with colons ends. {@code "main:size": 5} is a member of the entry main,
 * but {@code "db1:5432": {…}} is an entry: a colon splits only where what follows it binds cleanly.
 */
final class ColonNames {
  private ColonNames() {}

  /** Returns the segments below an entry that begin the rest of a longer map key. */
  static List<Node> continuing(Node entry, Shape element, Binder binder) {
    List<Object> question = List.of(element, entry.key());
    List<Node> found = binder.colonNames().get(question);
    if (found == null) {
      found = new ArrayList<>();
      Binder split = trial(entry, element, binder);
      for (Node child : entry.children(element.takesEmptySection())) {
        if (child.key().followsColonInName() && continues(child, element, split)) {
          found.add(child);
        }
      }
      binder.colonNames().put(question, found);
    }
    return found;
  }

  private static boolean continues(Node segment, Shape element, Binder split) {
    List<Node> ends = Children.endsOfNamesThrough(segment, element.takesEmptySection());
    // "main:szie": 5 is a misspelled member, since a single value could be no entry either.
    boolean needsSection = element.takesEmptySection() && !element.isText();
    if (needsSection && ends.stream().allMatch(end -> end.value() != null)) {
      return false;
    }
    if (split.metProblemAt(segment.key()) || isIgnored(segment, element)) {
      return true;
    }
    // The split may fail elsewhere, as where a sealed type misses its key type.
    return split.metProblemAt(segment.key().parent())
        && ends.stream().noneMatch(end -> trial(end, element, split).metProblemAt(end.key()));
  }

  /** An object says nothing of an unknown name that has only {@code {}}. */
  private static boolean isIgnored(Node segment, Shape element) {
    Key name = Key.of(segment.key().name());
    return !segment.exists()
        && element.form() == Shape.Form.OBJECT
        && element.members().stream().noneMatch(member -> member.key().startsWith(name));
  }

  private static Binder trial(Node entry, Shape element, Binder binder) {
    Binder trial = binder.trial();
    trial.wholeName(entry);
    Object unused = element.fromNode(entry, trial);
    return trial;
  }
}
