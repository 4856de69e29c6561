package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;

/** A field or parameter that has a {@code @Value}. */
final class ValueTarget implements Target {
  private static final Pattern SPEL = Pattern.compile("(?s)#\\{.*}");

  /** A name in SpEL that follows no dot and is no map's key is a bean, a type or a variable. */
  private static final Pattern REACHES_THE_APP =
      Pattern.compile(
          "(?<![\\p{L}\\p{Nd}_.])(?!(?:true|false|null|and|or|not)\\b)(?!(?<=[{,] ?)\\w++ ?:)[\\p{L}_][\\p{L}\\p{Nd}_. ]*+");

  private final ValueMember member;
  private final ConfigurableListableBeanFactory factory;
  private final @Nullable Accessor accessor;

  ValueTarget(ValueMember member, ConfigurableListableBeanFactory factory) {
    this.member = member;
    this.factory = factory;
    this.accessor = accessorOf(member);
  }

  private static @Nullable Accessor accessorOf(ValueMember member) {
    Object bean = member.bean();
    if (bean != null && member.member() instanceof Field field) {
      return Modifier.isFinal(field.getModifiers()) ? null : new Accessor(bean, field, null, null);
    } else if (bean != null
        && member.member() instanceof Method method
        && !method.equals(member.factoryMethod())
        && method.getName().matches("set.+")
        && method.getParameterCount() == 1) {
      BeanProperty property =
          BeanProperty.allOf(ResolvableType.forClass(member.type()))
              .get(SpringNames.uniform(method.getName().substring(3)));
      Accessor known = property == null ? null : Accessor.of(bean, property);
      return known == null || !method.equals(known.setter())
          ? new Accessor(bean, null, null, method)
          : known;
    }
    return null;
  }

  @Override
  public String id() {
    return member.beanName() + " " + member.member() + " " + member.parameter();
  }

  @Override
  public String name() {
    return member.name();
  }

  @Override
  public List<Key> keysIn(ContextVersion version) {
    return version.expand(member.expression()).names().stream().map(Key::of).toList();
  }

  @Override
  public String textIn(ContextVersion version) {
    return version.expand(member.expression()).text();
  }

  boolean hasSpelIn(ContextVersion version) {
    return textIn(version).contains("#{");
  }

  @Override
  public Converted valueIn(ContextVersion version) {
    return version.read(
        () -> new Converted(factory.resolveDependency(descriptor(), member.beanName())));
  }

  private DependencyDescriptor descriptor() {
    DependencyDescriptor descriptor =
        member.member() instanceof Field field
            ? new DependencyDescriptor(field, true)
            : new DependencyDescriptor(
                MethodParameter.forExecutable((Executable) member.member(), member.parameter()),
                true);
    if (!member.member().equals(member.factoryMethod())) {
      descriptor.setContainingClass(member.type());
    }
    return descriptor;
  }

  @Override
  public String typeName() {
    return descriptor().getResolvableType().toString();
  }

  @Override
  public boolean isSafeToTry(ContextVersion version) {
    return namesInSpel(version).isEmpty();
  }

  /** Returns what its SpEL names outside of quotes, each with the properties that follow it. */
  List<String> namesInSpel(ContextVersion version) {
    return SPEL.matcher(textIn(version))
        .results()
        .flatMap(spel -> REACHES_THE_APP.matcher(spel.group().replaceAll("'[^']*+'", "")).results())
        .map(MatchResult::group)
        .toList();
  }

  @Override
  public @Nullable String whyNotLive() {
    if (member.member() instanceof Constructor) {
      return "constructor";
    } else if (accessor == null) {
      return member.member() instanceof Field ? "a final field" : "a method that Spring calls once";
    } else if (member.type().getName().startsWith("org.springframework.")) {
      return "Spring's own";
    }
    return accessor.isOpen() ? null : "its package is not open";
  }

  @Override
  public boolean yieldsToTheApp() {
    return true;
  }

  @Override
  public @Nullable Converted read() {
    return Objects.requireNonNull(accessor).read();
  }

  @Override
  public void write(@Nullable Object value) {
    Objects.requireNonNull(accessor).write(value);
  }

  /** A setter whose value can't be read is given what Spring has given it. */
  @Override
  public Undo remember(ContextVersion now) {
    Accessor known = Objects.requireNonNull(accessor);
    if (known.read() != null) {
      return known.remember(false);
    }
    Object given = valueIn(now).value();
    return known.undoTo(() -> given, false);
  }
}
