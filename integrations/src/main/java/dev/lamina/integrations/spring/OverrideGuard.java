package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an override may not be in a Spring app. All of it is decided from text, before any trial.
 */
final class OverrideGuard {
  private static final Pattern HARMLESS_IN_SPEL = Pattern.compile("[\\p{L}\\p{Nd} .,_:/-]*");

  private static final String ONLY_HARMLESS = "give only letters, digits, blanks and .,_-:/";

  private final ContextVersion before;
  private final ContextVersion after;

  OverrideGuard(ContextVersion before, ContextVersion after) {
    this.before = before;
    this.after = after;
  }

  List<Fault> check(List<ValueTarget> members, Beans beans) {
    Map<Key, List<ValueTarget>> readers = new HashMap<>();
    for (ValueTarget member : members) {
      Stream.concat(member.keysIn(before).stream(), member.keysIn(after).stream())
          .forEach(
              key ->
                  readers
                      .computeIfAbsent(SpringNames.uniform(key), any -> new ArrayList<>())
                      .add(member));
    }
    List<Fault> errors = new ArrayList<>();
    for (LayerEntry entry : newOverrides(before.snapshot, after.snapshot)) {
      List<ValueTarget> reading = readers.getOrDefault(SpringNames.uniform(entry.key()), List.of());
      String complaint = complaint(entry.key(), String.valueOf(entry.value()), reading, beans);
      if (complaint != null) {
        errors.add(refusal(entry, complaint));
      }
    }
    return errors;
  }

  /** Where the beans can't be read, any key may be one inside SpEL. */
  static List<Fault> checkWithoutBeans(Snapshot before, Snapshot after) {
    return newOverrides(before, after).stream()
        .filter(entry -> !HARMLESS_IN_SPEL.matcher(String.valueOf(entry.value())).matches())
        .map(
            entry ->
                refusal(entry, "Lamina can't tell what Spring would make of it; " + ONLY_HARMLESS))
        .toList();
  }

  private static List<LayerEntry> newOverrides(Snapshot before, Snapshot after) {
    return after.layersOf(Layer.Kind.OVERRIDES).stream()
        .flatMap(layer -> layer.entries().stream())
        .filter(
            entry -> {
              Node old = before.node(entry.key());
              String value = entry.value();
              return value != null
                  && value.equals(after.node(entry.key()).value())
                  && !(old.kind() == Layer.Kind.OVERRIDES && value.equals(old.value()));
            })
        .toList();
  }

  private static Fault refusal(LayerEntry entry, String message) {
    return Fault.error("", SafeText.brief(SpringNames.of(entry.key())), message);
  }

  private @Nullable String complaint(
      Key key, String value, List<ValueTarget> members, Beans beans) {
    if (SpringNames.isKeptFromSpring(key) && members.isEmpty()) {
      return null;
    } else if ((SpringSyntax.isCode(value) || value.contains("${"))
        && (!members.isEmpty() || isBound(key, beans))) {
      return "a bean reads it, and Spring would evaluate #{…} or ${…} in its value; give plain text";
    } else if (members.stream().anyMatch(member -> couldRun(value, member))) {
      return "it goes into a SpEL expression; " + ONLY_HARMLESS;
    } else if (members.stream()
        .anyMatch(member -> !member.namesInSpel(before).containsAll(member.namesInSpel(after)))) {
      return "it goes into a SpEL expression, where a word would name a bean; give a number, true or false";
    } else if (isItemOfSpringsList(key)) {
      return "it is one item of a list in Spring's own sources, and Spring takes a list from one source;"
          + " override the whole list, with setAll or as text with commas";
    }
    return beans.properties.stream()
        .filter(bean -> bean.refusesAsUnknown(key))
        .findFirst()
        .map(
            bean ->
                bean.type().getName()
                    + " has no such property, and refuses unknown ones; correct the key")
        .orElse(null);
  }

  /** Two values may also make an expression between them, as "#" and "{1}" do. */
  private boolean couldRun(String value, ValueTarget member) {
    return member.hasSpelIn(after)
        && (!member.hasSpelIn(before) || !HARMLESS_IN_SPEL.matcher(value).matches());
  }

  /** Says whether a properties bean has the key, or a key whose value is built from it. */
  private boolean isBound(Key key, Beans beans) {
    return Stream.concat(Stream.of(key), before.keysBuiltFrom(key).stream())
        .anyMatch(one -> beans.properties.stream().anyMatch(bean -> !bean.pathTo(one).isEmpty()));
  }

  /** Without an item 0 or a text with commas, the numbers are the keys of a map. */
  private boolean isItemOfSpringsList(Key key) {
    Key list = SpringNames.listAround(key);
    if (list == null
        || (before.valueOf(list) == null
            && before.keysUnder(SpringNames.of(list) + "[0]").isEmpty())
        || (after.snapshot.node(list).isList()
            && after.snapshot.node(list).kind() == Layer.Kind.OVERRIDES)) {
      return false;
    }
    return before.keysUnder(SpringNames.of(list)).stream()
        .map(before::valueOf)
        .anyMatch(value -> value != null && !value.winningSource().isLaminas());
  }
}
