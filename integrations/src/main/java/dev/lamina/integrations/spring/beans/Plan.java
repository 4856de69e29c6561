package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.AppCode;
import dev.lamina.integrations.spring.slots.CollectionKinds;
import dev.lamina.integrations.spring.slots.EntrySlot;
import dev.lamina.integrations.spring.slots.Fingerprint;
import dev.lamina.integrations.spring.slots.Held;
import dev.lamina.integrations.spring.slots.LeftAlone;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.SlotRecord;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.integrations.spring.sources.ChangedKeys;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/**
 * The steps that bring the slots of a context to what a snapshot wants. It writes nothing.
 *
 * <p>A slot is wanted if its text differs from the one that its bean was made under. One that is
 * not wanted gets its own value back, which takes no source and no conversion.
 */
final class Plan {
  private static final Set<String> EMPTY =
      Set.of("", "0", "0.0", "-1", "false", "#{null}", Text.NO_VALUE);

  final List<Step> steps = new ArrayList<>();
  final Outcome outcome;

  /** The properties beans in which an override is in force afterwards. */
  final Set<PropertiesBean> overridden = new HashSet<>();

  private final Survey survey;
  private final Snapshot before;
  private final Snapshot after;
  private final Set<Slot> kept = new HashSet<>();

  Plan(Survey survey, Snapshot before, Snapshot after, Outcome outcome) {
    this.survey = survey;
    this.before = before;
    this.after = after;
    this.outcome = outcome;
    survey.writes.followCopies();
    survey.singletonsByOrigin(before).forEach(this::addWanted);
    List<Writes.Written> written = new ArrayList<>(survey.writes.all());
    // Two setters may write one field, and then the last write must be the first to be undone.
    Collections.reverse(written);
    written.stream()
        .filter(one -> !kept.contains(one.slot()) && !one.record().isUnwritten())
        .forEach(this::addUndo);
  }

  private void addUndo(Writes.Written one) {
    EnvironmentAt wanted =
        survey.wantedBy(survey.originOf(one.injection().beanName(), before), after);
    steps.add(
        new Step.Undo(one.injection(), one.slot(), wanted, one.record().valueFor(null), null));
  }

  private void addWanted(BeanOrigins.Origin origin, List<Beans.Bean> beans) {
    EnvironmentAt wanted = survey.wantedBy(origin, after);
    Set<Key> keys =
        ChangedKeys.between(origin.snapshot(), wanted.snapshot, wanted.context.getEnvironment());
    keys.addAll(origin.unsure());
    try {
      if (!keys.isEmpty()) {
        InjectionIndex index = new InjectionIndex(survey, beans, origin, wanted, false);
        for (Injection injection : index.injectionsOf(keys)) {
          consider(injection, origin, wanted);
        }
      }
    } catch (RuntimeException e) {
      // A source has failed. Slots that no remaining key concerns can still have their own back.
      outcome.couldNotFinish(e);
      survey.writes.all().stream()
          .filter(one -> one.record().text().hasAnyOf(keys))
          .forEach(one -> kept.add(one.slot()));
    }
  }

  private void consider(Injection injection, BeanOrigins.Origin origin, EnvironmentAt wanted) {
    Text text = injection.textIn(wanted);
    Text given = origin.given(injection.textIn(survey.at(origin.snapshot())));
    if (text.isSameAs(given)) {
      return;
    } else if (injection instanceof PropertyInjection property && !text.overridden().isEmpty()) {
      overridden.add(property.bean());
    }
    Slot slot = injection.whyNotLive(survey.beans.classes) == null ? injection.slot() : null;
    if (slot == null) {
      outcome.tryForTheNextStart(injection, wanted);
      return;
    }
    SlotRecord record = survey.writes.recordOf(slot);
    kept.add(slot);
    if (record != null && record.text().isSameAs(text)) {
      return;
    } else if (record != null && !record.isUnwritten() && record.remembers(text)) {
      steps.add(new Step.Undo(injection, slot, wanted, record.valueFor(text), text));
      return;
    }
    try {
      steps.add(writeOf(injection, slot, origin, wanted, text, given));
    } catch (LeftAlone e) {
      // It can't have what is wanted, and so its own value is better than an earlier override.
      kept.remove(slot);
      outcome.leftAlone(injection, slot, text, given, e);
    } catch (RuntimeException e) {
      outcome.conversionFailed(injection, e);
    }
  }

  private Step writeOf(
      Injection injection,
      Slot slot,
      BeanOrigins.Origin origin,
      EnvironmentAt wanted,
      Text text,
      Text given) {
    Object value = injection.valueIn(wanted);
    if (text.isRandom()) {
      throw new LeftAlone("it has a random part, which would be drawn anew");
    } else if (value == Held.ABSENT
        && !(slot instanceof EntrySlot entry && entry.canGainAndLoseKeys())) {
      throw new LeftAlone("Spring has no value for it, and its default is not known");
    }
    slot.check(value);
    Object held = slot.peek().value();
    EnvironmentAt atCreation = survey.at(origin.snapshot());
    SlotRecord record = survey.writes.recordOf(slot);
    if (slot.maySkipEmptyValue() && isEmpty(record == null ? held : record.ownValue(), given)) {
      throw new LeftAlone(
          "its setter may ignore the empty value that it has, and then could not be undone");
    }
    // Of a setter that keeps only what it derives from the value, the record watches those fields.
    boolean isWhole =
        held != Held.UNKNOWN
            && (CollectionKinds.isCollection(value)
                || CollectionKinds.isCollection(held)
                || injection.isSectionIn(wanted)
                || injection.isSectionIn(atCreation));
    Fingerprint replaced = null;
    if (isWhole && (record == null || record.isUnwritten() || !record.isIntact())) {
      replaced = new Fingerprint(held);
      List<EnvironmentAt> earlier =
          Stream.of(atCreation, survey.wantedBy(origin, before)).distinct().toList();
      if (!replaced.matches(new Fingerprint(value))
          && !isAsBound(injection, held, replaced, earlier)) {
        throw new LeftAlone(
            "it is not exactly what Spring has bound, and a new object would lack the rest");
      }
    }
    return new Step.Write(
        injection,
        slot,
        wanted,
        CollectionKinds.asThreadSafeAs(held, value),
        text,
        given,
        isWhole,
        replaced);
  }

  private static boolean isEmpty(@Nullable Object held, Text given) {
    boolean isPlain = held instanceof Number || held instanceof Boolean || held instanceof String;
    return (held == Held.UNKNOWN || isPlain)
        ? EMPTY.contains((isPlain ? String.valueOf(held) : given.value()).strip())
        : ObjectUtils.isEmpty(held);
  }

  /** Entries that Lamina has replaced in a map are as bound too, by a later configuration. */
  private static boolean isAsBound(
      Injection injection,
      @Nullable Object held,
      Fingerprint contents,
      List<EnvironmentAt> earlier) {
    if (held == null || held == Held.ABSENT) {
      return true;
    }
    return earlier.stream()
        .anyMatch(
            environment -> {
              try {
                Object bound = injection.valueIn(environment);
                return bound == Held.ABSENT
                    ? CollectionKinds.hasNothingToLose(held)
                    : contents.matches(new Fingerprint(bound));
              } catch (AppCode.Hangs e) {
                throw e;
              } catch (RuntimeException doesNotConvert) {
                return false;
              }
            });
  }
}
