package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.slots.EntrySlot;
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
import org.springframework.core.CollectionFactory;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.Validator;

/**
 * Checks one properties bean with Boot's own validators. Before any write, that is done on copies
 * whose fields hold the new values, so that neither the app nor its setters see a refused one. A
 * copy lacks the final fields, which must not be written, so the bean is checked again afterwards.
 */
final class Constraints {
  private final PropertiesBean bean;
  private final Object root;
  private final List<Step> steps;
  private final EnvironmentAt environment;
  private List<Validator> validators = List.of();

  /** What was wrong before the change is not held against it. */
  private Set<String> known = Set.of();

  private Constraints(List<Step> steps) {
    this.steps = steps;
    this.bean = injection().bean();
    this.root = Objects.requireNonNull(bean.bean.object);
    this.environment = steps.get(0).wanted();
  }

  /** Returns one for each bean that changes, unless it only gets all its own values back. */
  static List<Constraints> of(Plan plan) {
    Map<PropertiesBean, List<Step>> byBean = new LinkedHashMap<>();
    for (Step step : plan.steps) {
      if (step.injection() instanceof PropertyInjection property && !property.path().isEmpty()) {
        byBean.computeIfAbsent(property.bean(), any -> new ArrayList<>()).add(step);
      }
    }
    byBean
        .entrySet()
        .removeIf(
            one ->
                !plan.overridden.contains(one.getKey())
                    && one.getValue().stream()
                        .noneMatch(
                            step ->
                                plan.outcome.mayRefuseFor(step.injection())
                                    && step instanceof Step.Write));
    return byBean.values().stream().map(Constraints::new).toList();
  }

  PropertyInjection injection() {
    return (PropertyInjection) steps.get(0).injection();
  }

  private Set<Object> objects() {
    Set<Object> objects = Collections.newSetFromMap(new IdentityHashMap<>());
    steps.forEach(step -> objects.addAll(((PropertyInjection) step.injection()).path()));
    return objects;
  }

  @Nullable String violationOfTrial() {
    return environment.<@Nullable String>convert(
        bean.bean.type.getName(),
        () -> {
          validators = bean.validatorsOf(root);
          known = violationsOf(objects(), validators);
          return validators.isEmpty() ? null : new Trial().firstViolation();
        });
  }

  @Nullable String violationOfBean() {
    return validators.isEmpty()
        ? null
        : environment.<@Nullable String>convert(
            bean.bean.type.getName(),
            () -> firstBeyond(known, violationsOf(objects(), validators)));
  }

  /** Copies of the objects on the way to each changed slot, linked as the originals are. */
  private final class Trial {
    private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>();

    /** Those that a final field with {@code @Valid} holds, and that no copy leads to. */
    private final List<Object> detached = new ArrayList<>();

    private boolean isExact = true;

    @Nullable String firstViolation() {
      try {
        objects().forEach(object -> copies.put(object, blankLike(object)));
        copies.forEach(this::fill);
      } catch (RuntimeException changingOrClosed) {
        return null;
      }
      try {
        Set<String> before = violations();
        boolean isComplete =
            steps.stream()
                .allMatch(
                    step ->
                        step.slot()
                            .tryOn(
                                Objects.requireNonNull(copies.get(step.slot().owner)),
                                step.value()));
        return isComplete ? firstBeyond(before, violations()) : null;
      } catch (RuntimeException e) {
        if (isExact) {
          throw e;
        }
        // A rule may have met a final field, which is null here.
        return null;
      }
    }

    private Set<String> violations() {
      Set<String> all =
          violationsOf(
              copies.values(), bean.validatorsOf(Objects.requireNonNull(copies.get(root))));
      detached.forEach(copy -> all.addAll(violationsOf(List.of(copy), bean.validatorsOf(copy))));
      return all;
    }

    private void fill(Object original, Object copy) {
      if (original instanceof Map<?, ?> entries) {
        entries.forEach(
            (key, value) ->
                new EntrySlot((Map<?, ?>) copy, key)
                    .tryOn(copy, copies.getOrDefault(value, value)));
        return;
      }
      ReflectionUtils.doWithFields(
          original.getClass(),
          field -> {
            field.setAccessible(true);
            Object value = field.get(original);
            if (!Modifier.isFinal(field.getModifiers())) {
              field.set(copy, copies.getOrDefault(value, value));
              return;
            }
            isExact = false;
            if (copies.containsKey(value)
                && Stream.of(field.getAnnotations())
                    .anyMatch(one -> one.annotationType().getSimpleName().equals("Valid"))) {
              detached.add(copies.get(value));
            }
          },
          field -> !Modifier.isStatic(field.getModifiers()));
    }
  }

  /** It runs no constructor. */
  private static Object blankLike(Object original) {
    return original instanceof Map<?, ?> map
        ? CollectionFactory.createApproximateMap(map, map.size())
        : new SpringObjenesis().newInstance(original.getClass(), false);
  }

  /** Checks the constraints on one field, for a bean that is not written or does not exist yet. */
  static @Nullable String violationOfValue(
      PropertyInjection injection, @Nullable Object value, EnvironmentAt environment) {
    Field field = injection.property().named();
    if (field == null
        || field.getAnnotations().length == 0
        || Modifier.isFinal(field.getModifiers())
        || Modifier.isAbstract(field.getDeclaringClass().getModifiers())
        || !ClassUtils.isAssignableValue(field.getType(), value)
        || !field.trySetAccessible()) {
      return null;
    }
    Object blank = new SpringObjenesis().newInstance(field.getDeclaringClass(), false);
    ReflectionUtils.setField(field, blank, value);
    return environment.<@Nullable String>convert(
        injection.name(),
        () -> {
          try {
            return violationsOf(List.of(blank), injection.bean().validatorsOf(blank)).stream()
                .filter(violation -> violation.startsWith(field.getName() + " "))
                .findFirst()
                .orElse(null);
          } catch (RuntimeException needsOtherFields) {
            return null;
          }
        });
  }

  private static @Nullable String firstBeyond(Set<String> known, Set<String> violations) {
    return violations.stream().filter(one -> !known.contains(one)).findFirst().orElse(null);
  }

  /** As Boot does, it offers the validators each object that is bound, and not only the bean. */
  private static Set<String> violationsOf(Collection<Object> objects, List<Validator> validators) {
    Set<String> violations = new TreeSet<>();
    for (Validator validator : validators) {
      for (Object object : objects) {
        if (!(object instanceof Map) && validator.supports(ClassUtils.getUserClass(object))) {
          BeanPropertyBindingResult errors = new BeanPropertyBindingResult(object, "bean");
          validator.validate(object, errors);
          errors.getAllErrors().forEach(error -> violations.add(describe(error)));
        }
      }
    }
    return violations;
  }

  static String describe(ObjectError error) {
    String words =
        Objects.requireNonNullElse(error.getDefaultMessage(), String.valueOf(error.getCode()));
    return error instanceof FieldError field ? field.getField() + " " + words : words;
  }
}
