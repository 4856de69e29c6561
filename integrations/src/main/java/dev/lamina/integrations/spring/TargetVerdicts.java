package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Says what the targets of one context hold now. It calls no setter, and evaluates no real code.
 */
final class TargetVerdicts {
  final Snapshot snapshot;
  private final @Nullable BeansBinding binding;
  private final Supplier<ContextVersion> now;
  private final Supplier<ContextVersion> atStart;

  TargetVerdicts(
      AppContext app,
      ConfigurableApplicationContext context,
      @Nullable BeansBinding known,
      Snapshot snapshot) {
    this.snapshot = snapshot;
    this.binding = known;
    this.now = SingletonSupplier.of(() -> ContextVersion.of(app, context, snapshot));
    this.atStart =
        SingletonSupplier.of(
            () -> ContextVersion.of(app, context, known == null ? snapshot : known.atStart));
  }

  List<Key> keysBuiltFrom(Key key) {
    return now.get().keysBuiltFrom(key);
  }

  /** Returns false for a key that only lies below a property, such as a misspelled one. */
  boolean isTakenBy(PropertyTarget target, Key key) {
    return target.takes(key, now.get());
  }

  /** Takes the key that is asked about, since each entry of a map has a verdict of its own. */
  Verdict of(Target target, Key key) {
    String why = target.whyNotLive();
    if (why != null || binding == null || !binding.reachesBeans) {
      return Verdict.needsRestart(target.name(), why != null ? why : "bound once, with beans=off");
    }
    ContextVersion version = now.get();
    String text = target.textIn(version);
    LastWrite lastWrite = binding.lastWrites.get(target.id());
    boolean isIntact = lastWrite != null && lastWrite.isIntactIn(target);
    String textOfValue = lastWrite != null ? lastWrite.text() : target.textIn(atStart.get());
    Target.Converted held = target.read();
    boolean isCurrent = text.equals(textOfValue) && (lastWrite == null || isIntact);
    if (held != null && target.isSafeToTry(version)) {
      try {
        Target.Converted value = target.partIn(version, List.of(key));
        // What can't be compared, as an entry that is gone, is as good as its text.
        if (value != null) {
          isCurrent =
              target.holds(held.value(), value.value())
                  || (isCurrent && isIntact && !hasEquals(value.value()));
        } else if (lastWrite == null) {
          isCurrent = !binding.withoutDefault.contains(target.id());
        } else if (isCurrent && atStart.get().valueOf(key) != null) {
          return follows(target, "its entry is gone, and a default for that is not known");
        }
      } catch (RuntimeException e) {
        isCurrent = false;
      }
    }
    LastWrite.Own own = lastWrite == null ? null : lastWrite.own();
    boolean wasChanged =
        held != null
            && own != null
            && own.value() != null
            && !Contents.areSame(held.value(), own.value().value());
    if (!isCurrent && isIntact && wasChanged && text.equals(textOfValue)) {
      return Verdict.applied(target.name(), "its setter has made another value of it");
    } else if (isCurrent) {
      return Verdict.applied(target.name(), held == null ? "through its setter" : "")
          .withNote(target.caveat());
    } else if (!binding.takesEdits()
        && !target.isOverriddenIn(version)
        && !text.equals(textOfValue)
        && lastWrite == null
        && !target.isOverriddenIn(atStart.get())) {
      return follows(target, "an edit reaches beans only with beans=live; an override does now");
    } else if (target.yieldsToTheApp() && !isIntact) {
      return Verdict.needsRestart(
          target.name(),
          "it holds something other than its @Value gives, so Lamina leaves it alone");
    }
    return follows(
        target,
        binding.withoutDefault.contains(target.id()) && text.isEmpty()
            ? "its default is not known, so it keeps its last value"
            : isIntact
                ? "its setter has not taken it"
                : "the app or its setter has given it another value");
  }

  private static boolean hasEquals(@Nullable Object value) {
    return value == null
        || ClassUtils.getMethod(value.getClass(), "equals", Object.class).getDeclaringClass()
            != Object.class;
  }

  private static Verdict follows(Target target, String note) {
    return new Verdict(Verdict.Kind.NEEDS_RESTART, target.name(), note, true);
  }
}
