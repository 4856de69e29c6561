package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.SlotRecord;
import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the injections of some beans that a key has a part in, also through placeholders. */
final class InjectionIndex implements PropertyWalk.Facts {
  private final Writes writes;
  private final BeanOrigins.Origin origin;
  private final EnvironmentAt given;
  private final EnvironmentAt now;
  private final boolean isForALook;
  private final List<PropertiesBean> properties;
  private final Map<Key, List<ValueInjection>> members = new HashMap<>();

  /**
   * The names below the prefixes of properties beans, by each key that their values are made of.
   */
  private final Map<Key, Set<String>> names = new HashMap<>();

  InjectionIndex(
      Survey survey,
      List<Beans.Bean> beans,
      BeanOrigins.Origin origin,
      EnvironmentAt now,
      boolean isForALook) {
    this.writes = survey.writes;
    this.origin = origin;
    this.given = survey.at(origin.snapshot());
    this.now = now;
    this.isForALook = isForALook;
    this.properties = beans.stream().map(Beans.Bean::properties).filter(Objects::nonNull).toList();
    for (Beans.Bean bean : beans) {
      for (ValueInjection member : bean.members()) {
        member
            .textIn(now)
            .keys()
            .forEach(key -> members.computeIfAbsent(key, any -> new ArrayList<>()).add(member));
      }
    }
    for (PropertiesBean bean : properties) {
      for (String name : now.namesAtOrBelow(bean.uniformPrefix)) {
        now.textOfKey(name)
            .keys()
            .forEach(key -> names.computeIfAbsent(key, any -> new LinkedHashSet<>()).add(name));
      }
    }
  }

  /** Takes a {@link SpringNames#uniform} key. */
  List<ValueInjection> membersOf(Key key) {
    return members.getOrDefault(key, List.of());
  }

  Set<Key> keysOfMembers() {
    return members.keySet();
  }

  List<PropertyInjection> propertiesOf(Key key) {
    List<PropertyInjection> found = new ArrayList<>();
    for (String name : namesOf(key)) {
      for (PropertiesBean bean : beansAbove(name)) {
        PropertyInjection injection = find(bean, name);
        if (injection != null) {
          found.add(ServerSettings.withSlot(injection, now.context));
        }
      }
    }
    return found;
  }

  /**
   * Returns one injection for each slot. A property replaces a {@code @Value} of the same slot,
   * since Spring binds it later.
   */
  Collection<Injection> injectionsOf(Set<Key> keys) {
    Map<Object, Injection> bySlot = new LinkedHashMap<>();
    for (Key key : keys) {
      for (ValueInjection one : membersOf(key)) {
        bySlot.put(Objects.requireNonNullElse(one.slot(), one), one);
      }
    }
    for (Key key : keys) {
      for (PropertyInjection one : propertiesOf(key)) {
        bySlot.put(Objects.requireNonNullElse(one.slot(), List.of(one.bean(), one.key())), one);
      }
    }
    return bySlot.values();
  }

  /** A key that is gone, or not set yet, has no name in {@link #names}. */
  private Set<String> namesOf(Key key) {
    Set<String> all = new LinkedHashSet<>(names.getOrDefault(key, Set.of()));
    if (all.stream().map(SpringNames::uniform).noneMatch(key::equals)) {
      all.add(
          given.namesAtOrBelow(key).stream()
              .filter(name -> SpringNames.uniform(name).equals(key))
              .findFirst()
              .orElse(SpringNames.of(key)));
    }
    return all;
  }

  List<PropertiesBean> beansAbove(String name) {
    Key key = SpringNames.uniform(name);
    return properties.stream().filter(bean -> key.startsWith(bean.uniformPrefix)).toList();
  }

  @Nullable PropertyInjection find(PropertiesBean bean, String name) {
    try {
      return PropertyWalk.find(bean, name, this);
    } catch (LinkageError | TypeNotPresentException lacksALibrary) {
      // Spring could not bind this part either.
      return null;
    }
  }

  @Override
  public @Nullable SlotRecord recordOf(Slot slot) {
    return writes.recordOf(slot);
  }

  @Override
  public boolean stopsAtWrites() {
    return isForALook;
  }

  @Override
  public boolean hasKeysBelow(String name) {
    return now.hasKeysBelow(name);
  }

  @Override
  public boolean isGone(String name, boolean hasParts) {
    Key key = SpringNames.uniform(name);
    return !(hasParts && now.hasKeysBelow(name))
        && !now.has(name)
        && (!given.namesAtOrBelow(key).isEmpty()
            || origin.unsure().stream().anyMatch(one -> one.startsWith(key)));
  }
}
