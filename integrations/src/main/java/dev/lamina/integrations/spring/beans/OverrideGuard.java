package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.integrations.spring.sources.ChangedKeys;
import dev.lamina.integrations.spring.sources.SpringSyntax;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an override may not be in a Spring app. All of it is decided from text, before any trial.
 */
final class OverrideGuard {
  private static final Pattern HARMLESS_IN_SPEL = Pattern.compile("[\\p{L}\\p{Nd} .,_:/-]*");
  private static final Pattern SPEL = Pattern.compile("(?s)#\\{.*}");

  /** A name in SpEL that follows no dot and is no map's key is a bean, a type or a variable. */
  private static final Pattern REACHES_THE_APP =
      Pattern.compile(
          "(?<![\\p{L}\\p{Nd}_.])(?!(?:true|false|null|and|or|not)\\b)(?!(?<=[{,] ?)\\w++ ?:)[\\p{L}_][\\p{L}\\p{Nd}_. ]*+");

  private final Survey survey;
  private final EnvironmentAt before;
  private final EnvironmentAt after;

  OverrideGuard(Survey survey, Snapshot before, Snapshot after) {
    this.survey = survey;
    this.before = survey.at(before);
    this.after = survey.at(after);
  }

  List<Fault> check() {
    List<LayerEntry> added =
        ChangedKeys.newOverrides(before.snapshot, after.snapshot).stream()
            .filter(entry -> entry.value() != null && !ChangedKeys.isNotForBeans(entry.key()))
            .toList();
    if (added.isEmpty()) {
      return List.of();
    }
    List<Beans.Bean> beans =
        Stream.concat(survey.beans.singletons().stream(), survey.beans.toCome().stream()).toList();
    InjectionIndex index =
        new InjectionIndex(survey, beans, new BeanOrigins.Origin(before.snapshot), after, false);
    List<Fault> errors = new ArrayList<>();
    for (LayerEntry entry : added) {
      String complaint = complaint(entry.key(), String.valueOf(entry.value()), index);
      if (complaint != null) {
        errors.add(Fault.error("", SafeText.brief(SpringNames.of(entry.key())), complaint));
      }
    }
    return errors;
  }

  private @Nullable String complaint(Key key, String value, InjectionIndex index) {
    List<ValueInjection> members = index.membersOf(SpringNames.uniform(key));
    if ((SpringSyntax.isCode(value) || value.contains("${"))
        && (!members.isEmpty() || !index.propertiesOf(SpringNames.uniform(key)).isEmpty())) {
      return "a bean reads it, and Spring would evaluate #{…} or ${…} in its value; give plain text";
    } else if (members.stream().anyMatch(member -> couldRun(value, member))) {
      return "it goes into a SpEL expression; give only letters, digits, blanks and .,_-:/";
    } else if (members.stream().anyMatch(this::namesMoreInSpel)) {
      return "it goes into a SpEL expression, where a word would name a bean; give a number, true or false";
    } else if (isItemOfSpringsList(key)) {
      return "it is one item of a list in Spring's own sources, and Spring takes a list from one source;"
          + " override the whole list, with setAll or as text with commas";
    }
    String name = SpringNames.of(key);
    return index.beansAbove(name).stream()
        .filter(bean -> bean.refusesUnknownKeys() && index.find(bean, name) == null)
        .findFirst()
        .map(
            bean ->
                bean.bean.type.getName()
                    + " has no such property, and refuses unknown ones; correct the key")
        .orElse(null);
  }

  /** Two values may also make an expression between them, as "#" and "{1}" do. */
  private boolean couldRun(String value, ValueInjection member) {
    return SpringSyntax.isCode(member.textIn(after).value())
        && (!SpringSyntax.isCode(member.textIn(before).value())
            || !HARMLESS_IN_SPEL.matcher(value).matches());
  }

  private boolean namesMoreInSpel(ValueInjection member) {
    List<String> names = namesInSpel(member.textIn(after));
    return !names.isEmpty() && !namesInSpel(member.textIn(before)).containsAll(names);
  }

  /** Returns what SpEL names outside of quotes, each with the properties that follow it. */
  private static List<String> namesInSpel(Text text) {
    return SPEL.matcher(text.value())
        .results()
        .flatMap(spel -> REACHES_THE_APP.matcher(spel.group().replaceAll("'[^']*+'", "")).results())
        .map(MatchResult::group)
        .toList();
  }

  /** Without an item 0 or a text with commas, the numbers are the keys of a map. */
  private boolean isItemOfSpringsList(Key key) {
    Key list = SpringNames.listAround(key);
    if (list == null) {
      return false;
    }
    String name = SpringNames.of(list);
    Node overridden = after.snapshot.node(list);
    if ((!before.has(name) && before.namesAtOrBelow(SpringNames.uniform(name + "[0]")).isEmpty())
        || (overridden.isList() && overridden.kind() == Layer.Kind.OVERRIDES)) {
      return false;
    }
    return before.namesAtOrBelow(SpringNames.uniform(list)).stream()
        .map(before::find)
        .anyMatch(found -> found != null && !found.source().isLaminas());
  }
}
