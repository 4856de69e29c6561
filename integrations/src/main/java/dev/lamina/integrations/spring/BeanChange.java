package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Works out what a change of the environment means for a context's beans. It writes nothing. */
final class BeanChange {
  final List<Step> steps = new ArrayList<>();
  final List<Fault> errors = new ArrayList<>();
  final ContextVersion before;
  final ContextVersion after;
  List<BeanConstraints> constraints = List.of();

  private final Function<Snapshot, ContextVersion> versions;
  private final Snapshot inEffect;
  private final Map<String, LastWrite> lastWrites;
  private final Set<Key> differing;
  private final Map<ContextVersion, Snapshot> bare = new HashMap<>();

  /**
   * Takes the two snapshots as the beans see them.
   *
   * @param inEffect the real one before the change, under which a lazy bean may have been made
   */
  BeanChange(
      Function<Snapshot, ContextVersion> versions,
      Snapshot before,
      Snapshot after,
      Snapshot inEffect,
      Map<String, LastWrite> lastWrites) {
    Map<Snapshot, ContextVersion> made = new HashMap<>();
    this.versions = snapshot -> made.computeIfAbsent(snapshot, versions);
    this.before = this.versions.apply(before);
    this.after = this.versions.apply(after);
    this.inEffect = inEffect;
    this.lastWrites = lastWrites;
    this.differing = this.before.keysThatDifferIn(this.after);
  }

  /**
   * Without {@code reachesBeans} it only guards, since a bean that is made later gets any override.
   */
  void plan(Beans beans, ConfigurableListableBeanFactory factory, boolean reachesBeans) {
    List<ValueTarget> members =
        Stream.concat(beans.members.stream(), beans.membersToCome().stream())
            .map(member -> new ValueTarget(member, factory))
            .toList();
    errors.addAll(new OverrideGuard(before, after).check(members, beans));
    if (!errors.isEmpty() || !reachesBeans) {
      return;
    }
    Map<String, Target> targets = new LinkedHashMap<>();
    members.forEach(target -> targets.put(target.id(), target));
    Set<Key> ended = endedOverrides();
    for (Key key : Stream.concat(differing.stream(), ended.stream()).toList()) {
      Targets.propertiesOf(key, beans, lastWrites.keySet())
          .forEach(target -> targets.putIfAbsent(target.id(), target));
    }
    for (Target target : targets.values()) {
      if (!target.textIn(before).equals(target.textIn(after))
          || target.isOverriddenIn(before) != target.isOverriddenIn(after)) {
        steps.add(stepOf(target));
      } else if (!target.isOverriddenIn(after) && !ended.isEmpty()) {
        releaseIfOutranked(target, ended);
      }
    }
    if (errors.isEmpty()) {
      constraints = BeanConstraints.of(this);
      constraints.stream()
          .map(one -> one.checkCopy(this))
          .filter(Objects::nonNull)
          .forEach(errors::add);
    }
  }

  private Set<Key> endedOverrides() {
    return before.snapshot.layersOf(Layer.Kind.OVERRIDES).stream()
        .flatMap(layer -> layer.entries().stream())
        .map(LayerEntry::key)
        .filter(key -> !after.snapshot.node(key).isSetIn(Layer.Kind.OVERRIDES))
        .collect(Collectors.toSet());
  }

  /**
   * Once the app has put a source above an override, its end changes nothing for Spring. The target
   * has still been given it.
   */
  private void releaseIfOutranked(Target target, Set<Key> ended) {
    LastWrite lastWrite = lastWrites.get(target.id());
    if (lastWrite != null
        && lastWrite.own() != null
        && !Collections.disjoint(
            uniform(target.keysIn(before).stream()), uniform(ended.stream()))) {
      LastWrite standing = lastWrite.standingIn(target);
      LastWrite.Own own = standing == null ? null : standing.own();
      steps.add(own != null ? own.undoOf(target) : Step.leave(target, null));
    }
  }

  private static Set<Key> uniform(Stream<Key> keys) {
    return keys.map(SpringNames::uniform).collect(Collectors.toSet());
  }

  private Step stepOf(Target target) {
    boolean wasOverridden = target.isOverriddenIn(before);
    boolean isOverridden = target.isOverriddenIn(after);
    boolean isReleased = wasOverridden && !isOverridden;
    boolean isLive = target.whyNotLive() == null;
    LastWrite known = isLive ? lastWrites.get(target.id()) : null;
    LastWrite lastWrite = known == null ? null : known.standingIn(target);
    LastWrite.Own own = lastWrite == null ? null : lastWrite.own();
    if (!isOverridden && own != null && own.text().equals(target.textIn(after))) {
      return own.undoOf(target);
    } else if (isReleased && known != null && lastWrite == null) {
      // What the app has set since is its last word.
      return Step.leave(target, null);
    }
    Target.Converted value;
    try {
      value = target.valueIn(after);
    } catch (RuntimeException e) {
      // An override must always be able to end. And what fails without the change is not its fault.
      if (!isReleased && (e instanceof ValueRefused || converts(target, before))) {
        errors.add(refusal(target, BeanErrors.ofConversion(target, e, this)));
      }
      return new Step(target, own == null ? null : own.putBack(), null, null, true);
    }
    if (!isLive
        || (lastWrite == null
            && (target.yieldsToTheApp() || isReleased)
            && !holdsItsValue(target))) {
      return new Step(
          target,
          null,
          value,
          null,
          isLive && isReleased && value == null && !target.yieldsToTheApp());
    } else if (value == null && (own == null || own.map() == null)) {
      return new Step(target, own == null ? null : own.putBack(), null, null, true);
    }
    if (own == null && hasStateOfItsOwn(target)) {
      return new Step(target, null, value, lastWrite, false);
    }
    // A bean that was made under an override has never had a value of its own.
    if (own == null && (!wasOverridden || (known != null && lastWrite == null))) {
      own =
          new LastWrite.Own(
              target.remember(before),
              LastWrite.copyOfValue(target),
              before.snapshot,
              target.textIn(versions.apply(withoutOverrides(before))),
              lastWrite);
    }
    return write(target, value == null ? null : value.value(), own, isOverridden);
  }

  private Step write(
      Target target, @Nullable Object value, LastWrite.@Nullable Own own, boolean isOverridden) {
    Target.Converted base = own == null ? LastWrite.copyOfValue(target) : own.value();
    ContextVersion ownVersion = own == null ? before : versions.apply(own.snapshot());
    Object merged = base == null ? value : target.merge(value, base.value(), ownVersion, after);
    // After an edit, the undo matters only where it leads to defaults that no source has.
    boolean keepsOwn = isOverridden || (own != null && (own.text().isEmpty() || own.map() != null));
    return new Step(
        target,
        own == null
            ? () -> target.write(merged)
            : () -> own.putBack().watch(() -> target.write(merged)),
        new Target.Converted(merged),
        new LastWrite(null, target.textIn(after), keepsOwn ? own : null),
        false);
  }

  private Snapshot withoutOverrides(ContextVersion version) {
    return bare.computeIfAbsent(version, any -> version.snapshot.withOverrides(List.of()));
  }

  private static boolean converts(Target target, ContextVersion version) {
    try {
      Target.Converted unused = target.valueIn(version);
      return true;
    } catch (RuntimeException e) {
      return false;
    }
  }

  /** It does not if {@code @PostConstruct} or other code has changed it, or if it is random. */
  private boolean holdsItsValue(Target target) {
    Target.Converted held = target.read();
    return Stream.of(before.snapshot, inEffect)
        .map(versions)
        .anyMatch(
            version -> {
              try {
                Target.Converted value = target.valueIn(version);
                return value != null && (held == null || target.holds(held.value(), value.value()));
              } catch (RuntimeException e) {
                return false;
              }
            });
  }

  private boolean hasStateOfItsOwn(Target target) {
    try {
      return Stream.of(before.snapshot, inEffect).map(versions).allMatch(target::hasStateBeyond);
    } catch (RuntimeException doesNotConvert) {
      return false;
    }
  }

  /** Returns the target's keys that this change concerns. */
  List<Key> changedKeysOf(Target target) {
    Set<Key> own =
        uniform(Stream.concat(target.keysIn(after).stream(), target.keysIn(before).stream()));
    return differing.stream().filter(key -> own.contains(SpringNames.uniform(key))).toList();
  }

  Fault refusal(Target target, String message) {
    List<Key> keys = changedKeysOf(target);
    Key key =
        keys.stream()
            .filter(one -> ContextVersion.isOverride(after.valueOf(one)))
            .findFirst()
            .orElse(keys.isEmpty() ? Key.ROOT : keys.get(0));
    ContextValues.Value value = after.valueOf(key);
    String place = value == null ? "" : Fault.place(value.winner().source(), value.winner().line());
    return Fault.error(place, SafeText.brief(SpringNames.of(key)), message);
  }

  /** Makes what the app's code has said of a target fit to be shown. */
  String safe(Target target, @Nullable String message) {
    List<Key> keys = changedKeysOf(target);
    return SafeText.brief(before.scrub(after.scrub(String.valueOf(message), keys), keys));
  }
}
