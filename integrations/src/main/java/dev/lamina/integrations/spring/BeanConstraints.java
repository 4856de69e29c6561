package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.text.Fault;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.Validator;

/**
 * Checks properties beans with Boot's own validators. Before any write that is done on a copy whose
 * fields hold the new values, so that rules across fields count and no setter of the app's runs.
 */
final class BeanConstraints {
  private final PropertiesBean bean;
  private final List<Step> steps;

  /** What was wrong before the change is not held against it. */
  private Set<String> known = Set.of();

  private boolean isCopyExact = true;

  private BeanConstraints(PropertiesBean bean, List<Step> steps) {
    this.bean = bean;
    this.steps = steps;
  }

  /** Returns one for each bean that gets a new value, and not merely its own back. */
  static List<BeanConstraints> of(BeanChange change) {
    Map<PropertiesBean, List<Step>> byBean = new LinkedHashMap<>();
    for (Step step : change.steps) {
      if (step.target() instanceof PropertyTarget target
          && step.value() != null
          && !target.bean.isBoundByConstructor()) {
        byBean.computeIfAbsent(target.bean, any -> new ArrayList<>()).add(step);
      }
    }
    return byBean.entrySet().stream()
        .filter(entry -> !onlyReleases(entry.getKey(), entry.getValue(), change))
        .map(entry -> new BeanConstraints(entry.getKey(), entry.getValue()))
        .toList();
  }

  private static boolean onlyReleases(PropertiesBean bean, List<Step> steps, BeanChange change) {
    return steps.stream().allMatch(step -> step.target().isOverriddenIn(change.before))
        && change.after.keysUnder(bean.prefix).stream().noneMatch(change.after::isOverridden);
  }

  @Nullable Fault checkCopy(BeanChange change) {
    return change.after.<@Nullable Fault>read(
        () -> {
          if (validatorsOf(bean.bean).isEmpty()) {
            return null;
          }
          known = violationsOf(bean.bean);
          Object copy = copyOf(bean.bean);
          steps.forEach(
              step -> put(copy, pathOf(step), Objects.requireNonNull(step.value()).value()));
          return firstNew(copy, change);
        });
  }

  /** A property that has no field of its name can be checked only once its setter has run. */
  @Nullable Fault checkWritten(BeanChange change) {
    return isCopyExact
        ? null
        : change.after.<@Nullable Fault>read(() -> firstNew(bean.bean, change));
  }

  private @Nullable Fault firstNew(Object root, BeanChange change) {
    Target target = steps.get(0).target();
    return violationsOf(root).stream()
        .filter(violation -> !known.contains(violation))
        .findFirst()
        .map(
            violation -> change.refusal(target, BeanErrors.ofConstraint(target, violation, change)))
        .orElse(null);
  }

  private static List<BeanProperty> pathOf(Step step) {
    return ((PropertyTarget) step.target()).path;
  }

  private List<Validator> validatorsOf(Object root) {
    return new BootBinder(bean.context).validatorsOf(bean.bindable().withExistingValue(root));
  }

  /** As Boot does, it offers the validators each object that is bound, and not only the bean. */
  private Set<String> violationsOf(Object root) {
    Set<Object> objects = Collections.newSetFromMap(new IdentityHashMap<>());
    objects.add(root);
    for (Step step : steps) {
      Object part = root;
      for (BeanProperty property : pathOf(step)) {
        Field field = property.field();
        part =
            part == null || field == null || !field.trySetAccessible()
                ? null
                : ReflectionUtils.getField(field, part);
        objects.addAll(itemsOf(part));
      }
    }
    Set<String> violations = new TreeSet<>();
    for (Validator validator : validatorsOf(root)) {
      for (Object object : objects) {
        if (validator.supports(object.getClass())) {
          BeanPropertyBindingResult errors = new BeanPropertyBindingResult(object, bean.prefix);
          validator.validate(object, errors);
          errors.getAllErrors().forEach(error -> violations.add(BeanErrors.describe(error)));
        }
      }
    }
    return violations;
  }

  private static List<?> itemsOf(@Nullable Object part) {
    Stream<?> items =
        part instanceof Map<?, ?> map
            ? map.values().stream()
            : part instanceof Collection<?> list ? list.stream() : Stream.ofNullable(part);
    return items
        .filter(item -> item != null && !item.getClass().getName().startsWith("java."))
        .toList();
  }

  private void put(Object copy, List<BeanProperty> path, @Nullable Object value) {
    Field field = Accessor.of(copy, path.get(0)).field();
    Object part =
        field != null && field.trySetAccessible() ? ReflectionUtils.getField(field, copy) : null;
    if (field == null
        || !field.trySetAccessible()
        || (path.size() > 1
            ? part == null || part.getClass().isRecord()
            : !ClassUtils.isAssignableValue(field.getType(), value))) {
      isCopyExact = false;
    } else if (path.size() == 1) {
      ReflectionUtils.setField(field, copy, value);
    } else {
      Object partCopy = copyOf(Objects.requireNonNull(part));
      ReflectionUtils.setField(field, copy, partCopy);
      put(partCopy, path.subList(1, path.size()), value);
    }
  }

  /** It runs no constructor. */
  private static Object copyOf(Object original) {
    Object copy = new SpringObjenesis().newInstance(original.getClass(), false);
    ReflectionUtils.doWithFields(
        original.getClass(),
        field -> field.set(copy, field.get(original)),
        field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
    return copy;
  }
}
