package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.slots.LeftAlone;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What has gone wrong in one reconciliation. A failure refuses the change if the change brings a
 * new value for that slot. Any other is a problem, since an override must always be able to end.
 */
final class Outcome {
  final List<Fault> refusals = new ArrayList<>();
  final List<Fault> problems = new ArrayList<>();
  final Map<Slot, Writes.Note> notes = new HashMap<>();

  /** The reasons of the notes, by the names that verdicts give the slots. */
  final Map<String, String> leftAlone = new HashMap<>();

  /** Whether another attempt may get further. */
  boolean isToBeRepeated;

  /** The keys of a change that may be refused, and otherwise none. */
  final Set<Key> refusable;

  private final Messages messages;

  Outcome(Messages messages, Set<Key> refusable) {
    this.messages = messages;
    this.refusable = refusable;
  }

  boolean mayRefuseFor(Injection injection) {
    return !refusable.isEmpty()
        && messages.keysOf(injection).stream().anyMatch(refusable::contains);
  }

  void couldNotFinish(Throwable thrown) {
    String cause = Messages.causeOf(thrown);
    if (refusable.isEmpty()) {
      isToBeRepeated = true;
      problems.add(
          Fault.error(
              "",
              "",
              "Spring's beans may hold values that have ended, and it is tried again: " + cause));
    } else {
      refusals.add(
          Fault.error(
              "", "", "it can't be given to Spring's beans, so nothing has changed: " + cause));
    }
  }

  /** A value must convert even for a bean that gets it only when it is made. */
  void tryForTheNextStart(Injection injection, EnvironmentAt wanted) {
    try {
      if (mayRefuseFor(injection)) {
        Object value = injection.valueIn(wanted);
        if (injection instanceof PropertyInjection property) {
          violated(property, Constraints.violationOfValue(property, value, wanted));
        }
      }
    } catch (LeftAlone cannotBeTried) {
      // Nothing speaks against it.
    } catch (RuntimeException e) {
      conversionFailed(injection, e);
    }
  }

  void conversionFailed(Injection injection, RuntimeException thrown) {
    if (mayRefuseFor(injection)) {
      refusals.add(messages.refusal(injection, messages.ofConversion(injection, thrown)));
    } else {
      stepFailed(injection, thrown);
    }
  }

  void setterFailed(Injection injection, RuntimeException thrown) {
    if (mayRefuseFor(injection)) {
      refusals.add(messages.refusal(injection, messages.ofSetter(injection, thrown)));
    } else {
      stepFailed(injection, thrown);
    }
  }

  private void stepFailed(Injection injection, RuntimeException thrown) {
    isToBeRepeated = true;
    String message = " still holds a value that has ended, and it is tried again: ";
    problems.add(Fault.error("", "", injection.name() + message + Messages.causeOf(thrown)));
  }

  /** A broken constraint refuses even the end of an override, if others stay that need it. */
  void violated(Injection injection, @Nullable String violation) {
    if (violation != null) {
      refusals.add(messages.refusal(injection, messages.ofConstraint(injection, violation)));
    }
  }

  /** Takes the text that the slot is to have, and the one that it is left with. */
  void leftAlone(Injection injection, Slot slot, Text wanted, Text left, LeftAlone why) {
    String reason = String.valueOf(why.getMessage());
    notes.put(slot, new Writes.Note(wanted, reason));
    leftAlone.put(injection.name(), reason);
    if (!wanted.overridden().containsAll(left.overridden())) {
      String message = "%s may still hold an override that has ended: %s; restart the app";
      problems.add(Fault.error("", "", message.formatted(injection.name(), reason)));
    }
  }
}
