package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.code.AppClasses;
import dev.lamina.integrations.spring.code.Subject;
import dev.lamina.integrations.spring.slots.EntrySlot;
import dev.lamina.integrations.spring.slots.Held;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.Text;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.BindResult;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.validation.ValidationBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.validation.Validator;

/**
 * One property of a properties bean at any depth, or one entry of a map in it. It is bound alone:
 * to bind the whole bean again would call all setters, and change its lists and maps in place.
 *
 * @param key its name for Spring's binder
 * @param property the one that it is, or whose map it is an entry of
 * @param path the objects that lead from the bean to its slot; empty if it has none
 * @param why the reason if it has no slot
 * @param part the field that the key stands for, if that is only a part of the slot's value
 */
record PropertyInjection(
    PropertiesBean bean,
    ConfigurationPropertyName key,
    String name,
    ResolvableType type,
    BeanProperty property,
    List<Object> path,
    @Nullable Slot slot,
    @Nullable String why,
    @Nullable Field part)
    implements Injection {
  PropertyInjection withPart(@Nullable Field other) {
    return new PropertyInjection(bean, key, name, type, property, path, slot, why, other);
  }

  @Override
  public String beanName() {
    return bean.bean.name;
  }

  /** Spells a name as it is written, since the binder's own spelling drops letters of map keys. */
  static String textOf(ConfigurationPropertyName name) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < name.getNumberOfElements(); i++) {
      String element = name.getElement(i, ConfigurationPropertyName.Form.ORIGINAL);
      text.append(
          name.chop(i + 1).isLastElementIndexed()
              ? "[" + element + "]"
              : (i > 0 ? "." : "") + element);
    }
    return text.toString();
  }

  @Override
  public Text textIn(EnvironmentAt environment) {
    return BeanProperty.hasParts(type)
        ? environment.textAtAndBelow(textOf(key))
        : environment.textOfKey(textOf(key));
  }

  @Override
  public boolean isSectionIn(EnvironmentAt environment) {
    return BeanProperty.hasParts(type) && environment.hasKeysBelow(textOf(key));
  }

  @Override
  public @Nullable Object valueIn(EnvironmentAt environment) {
    return environment.<@Nullable Object>convert(
        name,
        () -> {
          Binder binder = environment.keptFor(Binder.class, () -> bean.boot.get().newBinder());
          return bean.isBoundByConstructor
              ? bindWholeBean(binder)
              : bind(binder, isSectionIn(environment));
        });
  }

  /** Its constructor and its validators are the only ones to know what it takes. */
  private Object bindWholeBean(Binder binder) {
    Validator[] validators =
        bean.boot.get().validatorsOf(bean.bindable()).toArray(Validator[]::new);
    Object unused =
        binder.bindOrCreate(bean.prefix, bean.bindable(), new ValidationBindHandler(validators));
    return Held.ABSENT;
  }

  private @Nullable Object bind(Binder binder, boolean isSection) {
    Field named = property.named();
    Bindable<Object> target =
        named == null || slot instanceof EntrySlot
            ? Bindable.of(type)
            : Bindable.of(type).withAnnotations(named.getAnnotations());
    Object root = bean.bean.object;
    BindHandler handler =
        isSection && root != null
            ? new ValidationBindHandler(bean.validatorsOf(root).toArray(Validator[]::new))
            : BindHandler.DEFAULT;
    BindResult<Object> result = binder.bind(key, target, handler);
    if (!result.isBound()) {
      return Held.ABSENT;
    }
    return slot != null && type.toClass() == Object.class
        ? typedLike(slot.peek().value(), result.get())
        : result.get();
  }

  /** In a map of Objects, YAML has given numbers and booleans their types, and the app may cast. */
  private static @Nullable Object typedLike(@Nullable Object held, Object value) {
    if ((held instanceof Number || held instanceof Boolean)
        && value instanceof String text
        && !text.isBlank()) {
      try {
        return DefaultConversionService.getSharedInstance().convert(text, held.getClass());
      } catch (ConversionException isOtherText) {
        return text;
      }
    }
    return value;
  }

  @Override
  public @Nullable String whyNotLive(AppClasses classes) {
    return why;
  }

  @Override
  public Subject subject(Slot written) {
    if (!(written instanceof EntrySlot)) {
      return new Subject(beanName(), path, written.fields(), written.setter(), null);
    }
    // Those who read an entry read the field that holds its map.
    int end = path.size();
    while (path.get(end - 1) instanceof Map && end > 1) {
      end--;
    }
    return new Subject(
        beanName(),
        path.subList(0, end),
        Stream.ofNullable(property.field()).toList(),
        null,
        written.owner);
  }
}
