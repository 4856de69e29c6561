package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.code.Subject;
import dev.lamina.integrations.spring.code.Uses;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.slots.Held;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.SlotRecord;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/**
 * Says what the slots of one context hold now, and who reads them. It reads fields, class files and
 * property sources; it converts no value, and calls no method of a bean.
 */
public final class BeanVerdicts {
  private static final int MOST_READERS_NAMED = 3;
  private static final String APPS_VALUE = "the app has given it another value";

  /**
   * The verdicts of a key's {@code @Value}s, and of its properties.
   *
   * @param isSection whether there are keys below it, beside which the binder ignores its value
   */
  public record Found(List<Verdict> ofMembers, List<Verdict> ofProperties, boolean isSection) {}

  private final Survey survey;
  private final Snapshot snapshot;
  private final boolean reachesBeans;
  private final Supplier<Map<BeanOrigins.Origin, InjectionIndex>> indexes =
      SingletonSupplier.of(this::index);

  BeanVerdicts(Survey survey, Snapshot snapshot, boolean reachesBeans) {
    this.survey = survey;
    this.snapshot = snapshot;
    this.reachesBeans = reachesBeans;
  }

  private Map<BeanOrigins.Origin, InjectionIndex> index() {
    Map<BeanOrigins.Origin, InjectionIndex> all = new LinkedHashMap<>();
    survey
        .singletonsByOrigin(snapshot)
        .forEach(
            (origin, beans) ->
                all.put(
                    origin, new InjectionIndex(survey, beans, origin, survey.at(snapshot), true)));
    return all;
  }

  public Found of(Key asked) {
    Key key = SpringNames.uniform(asked);
    List<Verdict> ofMembers = new ArrayList<>();
    List<Verdict> ofProperties = new ArrayList<>();

    for (Map.Entry<BeanOrigins.Origin, InjectionIndex> group : indexes.get().entrySet()) {
      // An override is in a slot even if an edit of another of its keys is not.
      EnvironmentAt now =
          snapshot.node(asked).kind() == Layer.Kind.OVERRIDES
              ? survey.wantedBy(group.getKey(), snapshot)
              : survey.at(snapshot);
      InjectionIndex index = group.getValue();
      index.membersOf(key).forEach(one -> ofMembers.addAll(of(one, asked, group.getKey(), now)));
      index
          .propertiesOf(key)
          .forEach(one -> ofProperties.addAll(of(one, asked, group.getKey(), now)));
    }
    return new Found(
        ofMembers, ofProperties, survey.at(snapshot).hasKeysBelow(SpringNames.of(asked)));
  }

  /** Returns the keys that the singletons take. */
  public Set<Key> keys() {
    Set<Key> keys = new LinkedHashSet<>();
    indexes.get().values().forEach(index -> keys.addAll(index.keysOfMembers()));
    survey.beans.singletons().stream()
        .map(Beans.Bean::properties)
        .filter(Objects::nonNull)
        .forEach(bean -> bean.addKeys(keys));
    return keys;
  }

  private List<Verdict> of(
      Injection injection, Key asked, BeanOrigins.Origin origin, EnvironmentAt now) {
    String why = injection.whyNotLive(survey.beans.classes);
    Slot slot = injection.slot();
    if (why != null || slot == null || !reachesBeans) {
      return List.of(
          Verdict.needsRestart(injection.name(), why != null ? why : "bound once, with beans=off"));
    }
    List<Verdict> readers = readersOf(injection, slot);
    // Other entries of a map may have been replaced in place, which says nothing about this key.
    String name = SpringNames.of(asked);
    boolean isAsAtCreation =
        injection.isSectionIn(now)
            && survey.writes.recordOf(slot) == null
            && now.textAtAndBelow(name)
                .isSameAs(origin.given(survey.at(origin.snapshot()).textAtAndBelow(name)));
    String whyNotHeld = isAsAtCreation ? null : whyNotHeld(injection, slot, origin, now);
    if (whyNotHeld == null) {
      return readers;
    }
    boolean followsChanges = readers.stream().anyMatch(Verdict::followsChanges);
    return List.of(
        new Verdict(Verdict.Kind.NEEDS_RESTART, injection.name(), whyNotHeld, followsChanges));
  }

  /** Returns null if the slot holds the value that its keys have now. */
  private @Nullable String whyNotHeld(
      Injection injection, Slot slot, BeanOrigins.Origin origin, EnvironmentAt now) {
    Text text = injection.textIn(now);
    Writes.Note note = survey.writes.notes.get(slot);
    SlotRecord record = survey.writes.recordOf(slot);
    Text given = origin.given(injection.textIn(survey.at(origin.snapshot())));
    Text held = record != null ? record.text() : given;
    if (note != null && note.text().isSameAs(text)) {
      return note.reason();
    } else if (!held.isSameAs(text)) {
      return held.isSameAs(injection.textIn(survey.wantedBy(origin, snapshot)))
          ? "an edit reaches beans only with beans=live; an override does now"
          : "it has not got this value; see the problems";
    } else if (record != null && (record.holdsAppsValue() || !record.isIntact())) {
      return APPS_VALUE;
    } else if (slot.peek().value() == Held.ABSENT && !given.overridden().isEmpty()) {
      return "its entry is gone, and a default of its class is not known";
    } else if (record != null) {
      return record.wasIgnored() ? "its setter has not taken it" : null;
    }
    return slot.keepsValues()
            && !injection.isSectionIn(now)
            && text.plainlyDiffersFrom(slot.peek().value())
        ? "it holds something other than this value"
        : null;
  }

  /** That a method reads a record or a list says nothing yet about one of its fields. */
  private Uses usesOf(Injection injection, Slot slot) {
    Uses whole = survey.beans.classes.usesOf(injection.subject(slot));
    Field part = injection instanceof PropertyInjection property ? property.part() : null;
    if (part == null || whole.running().isEmpty()) {
      return whole;
    }
    Subject subject = new Subject(injection.beanName(), List.of(), List.of(part), null, null);
    return new Uses(survey.beans.classes.usesOf(subject).running(), whole.startUp());
  }

  /** {@code applied} needs a method that reads the slot, and is not start-up code. */
  private List<Verdict> readersOf(Injection injection, Slot slot) {
    Verdict known = slot.verdict(injection.name());
    if (known != null) {
      return List.of(known);
    }
    Uses uses = usesOf(injection, slot);
    List<Verdict> verdicts = new ArrayList<>();
    if (!uses.running().isEmpty()) {
      int more = uses.running().size() - MOST_READERS_NAMED;
      String names =
          uses.running().stream().limit(MOST_READERS_NAMED).collect(Collectors.joining(", "));
      verdicts.add(
          Verdict.applied(
              injection.name(), "read by " + names + (more > 0 ? " and " + more + " more" : "")));
    }
    uses.startUp()
        .forEach(
            reader ->
                verdicts.add(
                    Verdict.needsRestart(reader, "it reads " + injection.name() + " at start")));
    if (verdicts.isEmpty()) {
      String note =
          "it holds the value, but no method is seen to read it; reflection, templates and stored lambdas can't be seen";
      verdicts.add(Verdict.unread(injection.name(), note));
    }
    return verdicts;
  }
}
