package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.code.SetterCode;
import dev.lamina.integrations.spring.slots.EntrySlot;
import dev.lamina.integrations.spring.slots.Held;
import dev.lamina.integrations.spring.slots.SetterSlot;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.SlotRecord;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionException;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Follows a key into a properties bean, as Boot's binder would, to the smallest part that can be
 * written. Where it can't go on inside the objects, that part is bound whole, and the rest of the
 * way only checks by the types that the key means anything. It reads fields, and runs none of the
 * app's code.
 */
final class PropertyWalk {
  /** What the walk has to know beyond the bean. */
  interface Facts {
    @Nullable SlotRecord recordOf(Slot slot);

    /** Says whether to stay outside of what Lamina has written, or to go on in the app's own. */
    default boolean stopsAtWrites() {
      return false;
    }

    default boolean hasKeysBelow(String name) {
      return false;
    }

    /** Says whether an entry of a map has lost all its keys. */
    default boolean isGone(String name, boolean hasParts) {
      return false;
    }
  }

  private final PropertiesBean bean;
  private final ConfigurationPropertyName key;
  private final Facts facts;
  private final List<Object> path = new ArrayList<>();
  private int depth;
  private ResolvableType type;
  private @Nullable PropertyInjection found;

  /** The object that has been reached, or null once only the types are followed. */
  private @Nullable Object inside;

  private boolean hasPassedCollection;

  /** The last field on the way that lies within a value which is written whole. */
  private @Nullable Field part;

  private PropertyWalk(PropertiesBean bean, ConfigurationPropertyName key, Facts facts) {
    this.bean = bean;
    this.key = key;
    this.facts = facts;
    this.depth = bean.prefix.getNumberOfElements();
    this.type = bean.type;
    this.inside = bean.whyLeftAlone == null ? bean.bean.object : null;
  }

  /** Returns null if the bean has no use for the key. */
  static @Nullable PropertyInjection find(PropertiesBean bean, String name, Facts facts) {
    ConfigurationPropertyName key = ConfigurationPropertyName.adapt(name, '.');
    return bean.prefix.isAncestorOf(key) ? new PropertyWalk(bean, key, facts).walk() : null;
  }

  private @Nullable PropertyInjection walk() {
    while (depth < key.getNumberOfElements()) {
      boolean goesOn;
      if (BeanProperty.isMap(type) && found != null) {
        goesOn = intoEntry(found);
      } else if (BeanProperty.isList(type)) {
        goesOn = intoItem();
      } else if (BeanProperty.isNested(type) || found == null || isNestedObject()) {
        goesOn = intoProperty();
      } else {
        return type.toClass() == Object.class ? result() : null;
      }
      if (!goesOn) {
        return null;
      }
    }
    // Beside keys below it, a text for a map or an object is ignored.
    boolean hasParts = BeanProperty.isMap(type) || BeanProperty.isNested(type);
    return hasParts && facts.hasKeysBelow(PropertyInjection.textOf(key)) ? null : result();
  }

  private @Nullable PropertyInjection result() {
    return found == null ? null : found.withPart(part);
  }

  /** Returns the injection for the part of the key that has been followed so far. */
  private PropertyInjection here(
      String name, BeanProperty property, @Nullable Slot slot, @Nullable String why) {
    return new PropertyInjection(
        bean, key.chop(depth), name, type, property, List.copyOf(path), slot, why, null);
  }

  private boolean isNestedObject() {
    return inside != null && BeanProperty.isNested(ResolvableType.forClass(inside.getClass()));
  }

  private boolean intoItem() {
    type = type.isArray() ? type.getComponentType() : type.asCollection().getGeneric(0);
    inside = null;
    hasPassedCollection = true;
    return key.isNumericIndex(depth++);
  }

  private boolean intoProperty() {
    Class<?> actual = inside == null ? type.toClass() : ClassUtils.getUserClass(inside);
    Map<String, BeanProperty> properties = bean.propertiesOf(actual, type);
    boolean isImmutable =
        actual.isRecord()
            || (!ClassUtils.hasConstructor(actual)
                && properties.values().stream().allMatch(one -> one.setter() == null));
    BeanProperty property =
        properties.get(key.getElement(depth++, ConfigurationPropertyName.Form.UNIFORM));
    if (property == null) {
      // The parameters of a constructor may have other names than the fields.
      depth = key.getNumberOfElements();
      type = ResolvableType.forClass(Object.class);
      return isImmutable && !actual.isRecord();
    }
    type = property.type();
    String name =
        found == null
            ? bean.bean.type.getName() + "#" + property.name()
            : found.name() + "." + property.name();
    Object owner = isImmutable && found != null ? null : inside;
    inside = null;
    if (owner != null) {
      enter(owner, property, name);
    } else if (bean.whyLeftAlone != null && !hasPassedCollection) {
      found = here(name, property, null, bean.whyLeftAlone);
    } else {
      part = property.field();
    }
    return true;
  }

  private void enter(Object owner, BeanProperty property, String name) {
    path.add(owner);
    Field field = property.field();
    Object value = field == null ? null : ReflectionUtils.getField(field, owner);
    SetterSlot slot = property.slotIn(owner);
    String why = null;
    if (owner.getClass().getName().matches("org\\.springframework\\..*Properties(\\$.*)?")) {
      why = "Spring has copied its values at start";
    } else if (slot == null) {
      why = property.setter() == null ? "it has no setter" : "its package is not open";
    } else if (!slot.canBeRead()) {
      why = "its value could not be put back";
    } else {
      why = slot.whyNotUndone();
    }
    found = here(name, property, why == null ? slot : null, why);
    Method setter = property.setter();
    // Another setter may convert a map's entries, or keep something else that it derives from them.
    boolean isClosed =
        value instanceof Map && setter != null && !SetterCode.of(setter).onlyAssigns();
    inside = isClosed ? null : ownValue(slot, value);
  }

  private boolean intoEntry(PropertyInjection holder) {
    ResolvableType keyType = type.asMap().getGeneric(0);
    ResolvableType valueType = type.asMap().getGeneric(1);
    int start = depth;
    depth = endOfEntry(valueType);
    // In a map of Objects, further keys make a map of the same type.
    type =
        valueType.toClass() == Object.class && depth < key.getNumberOfElements() ? type : valueType;
    hasPassedCollection = true;
    Object container = inside;
    inside = null;
    Object entryKey = mapKey(start, keyType.toClass());
    if (!(container instanceof Map<?, ?> map)
        || entryKey == null
        || !bean.canReplaceIn(map, holder.name())) {
      return true;
    }
    EntrySlot slot = new EntrySlot(map, entryKey);
    Object value = slot.peek().value();
    boolean isGone =
        facts.isGone(PropertyInjection.textOf(key.chop(depth)), BeanProperty.hasParts(type));
    boolean isThere = value != Held.ABSENT || facts.recordOf(slot) != null;
    if (slot.canGainAndLoseKeys() || (isThere && !isGone)) {
      path.add(map);
      found = here(holder.name(), holder.property(), slot, null);
      inside = isGone ? null : ownValue(slot, value);
    }
    return true;
  }

  /** A map of plain values takes a name with dots as one key, and so does one of lists. */
  private int endOfEntry(ResolvableType valueType) {
    Class<?> raw = valueType.toClass();
    if (BeanProperty.isList(valueType)) {
      int end = depth + 1;
      while (end < key.getNumberOfElements() && !key.isNumericIndex(end)) {
        end++;
      }
      return end;
    }
    boolean isPlain =
        raw.isEnum() || (raw != Object.class && raw.getName().startsWith("java.lang."));
    return isPlain ? key.getNumberOfElements() : depth + 1;
  }

  /** Returns null for a key that only the app's converters could make. */
  private @Nullable Object mapKey(int start, Class<?> keyType) {
    String text =
        IntStream.range(start, depth)
            .mapToObj(i -> key.getElement(i, ConfigurationPropertyName.Form.ORIGINAL))
            .collect(Collectors.joining("."));
    try {
      return keyType.isEnum()
              || keyType.getName().startsWith("java.lang.")
              || keyType == UUID.class
              || keyType == Locale.class
          ? ApplicationConversionService.getSharedInstance().convert(text, keyType)
          : null;
    } catch (ConversionException isNoKey) {
      return null;
    }
  }

  private @Nullable Object ownValue(@Nullable Slot slot, @Nullable Object held) {
    SlotRecord record = slot == null ? null : facts.recordOf(slot);
    Object value = held;
    if (record != null && !record.isUnwritten() && record.isIntact()) {
      value = facts.stopsAtWrites() ? null : record.ownValue();
    }
    return value == Held.ABSENT || value == Held.UNKNOWN ? null : value;
  }
}
