package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Names;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.ResolvableType;

/** Tells by a property's type whether the binder has any use for a key at or below its own. */
final class ValueParts {
  private ValueParts() {}

  /** Takes the name and the type of the property. */
  static boolean takes(String property, ResolvableType type, Key key, ContextVersion version) {
    List<Key> under = version.keysUnder(SpringNames.of(key));
    boolean isTextOverSection = version.valueOf(key) != null && under.size() > 1;
    // A file may have in brackets what the operator has typed without.
    return Stream.concat(Stream.of(key), under.stream().filter(key::equals))
        .anyMatch(one -> takes(type, namesBelow(property, one), isTextOverSection));
  }

  private static List<String> namesBelow(String property, Key key) {
    ConfigurationPropertyName name = ConfigurationPropertyName.adapt(SpringNames.of(key), '.');
    int start = ConfigurationPropertyName.adapt(property, '.').getNumberOfElements();
    return IntStream.range(start, name.getNumberOfElements())
        .mapToObj(i -> name.getElement(i, ConfigurationPropertyName.Form.ORIGINAL))
        .toList();
  }

  /**
   * Where the type leaves it open, the answer is yes.
   *
   * @param names what the key has beyond the property's, as the binder splits it
   * @param isTextOverSection whether it has a value, and other keys below it too
   */
  private static boolean takes(ResolvableType type, List<String> names, boolean isTextOverSection) {
    boolean isMap = Map.class.isAssignableFrom(type.toClass());
    if (names.isEmpty()) {
      // Without keys below, the app may have a converter that makes a map or an object of a text.
      return !isTextOverSection || !(isMap || BeanProperty.isNested(type));
    }
    List<String> rest = names.subList(1, names.size());
    if (isMap) {
      ResolvableType value = type.asMap().getGeneric(1);
      // A map of plain values takes a name with dots as one key.
      return !(BeanProperty.isAggregate(value) || BeanProperty.isNested(value))
          || takes(value, rest, isTextOverSection);
    } else if (BeanProperty.isAggregate(type)) {
      ResolvableType item =
          type.isArray() ? type.getComponentType() : type.asCollection().getGeneric(0);
      return Names.index(names.get(0)) >= 0 && takes(item, rest, isTextOverSection);
    } else if (!BeanProperty.isNested(type)) {
      return type.toClass() == Object.class;
    }
    Map<Key, BeanProperty> properties = BeanProperty.allOf(type);
    BeanProperty property = properties.get(SpringNames.uniform(names.get(0)));
    // The parameters of a constructor may have other names than the fields.
    return property != null
        ? takes(property.type(), rest, isTextOverSection)
        : !type.toClass().isRecord()
            && properties.values().stream().allMatch(one -> one.setter() == null);
  }
}
