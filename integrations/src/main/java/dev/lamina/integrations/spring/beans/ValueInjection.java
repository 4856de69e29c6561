package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.code.AppClasses;
import dev.lamina.integrations.spring.code.Subject;
import dev.lamina.integrations.spring.slots.FieldSlot;
import dev.lamina.integrations.spring.slots.LeftAlone;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.integrations.spring.sources.SpringSyntax;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;

/**
 * A field or parameter of a bean that has a {@code @Value}.
 *
 * @param member the field, or the method or constructor that has the parameter
 */
record ValueInjection(BeanObject bean, Member member, int parameter, String expression)
    implements Injection {
  private static final Pattern NAME_IN_SPEL = Pattern.compile("(?<=')[^']+(?=')|[\\p{L}_$][\\w$]*");

  /** Returns those of a bean, and of the constructor or {@code @Bean} method that makes it. */
  static List<ValueInjection> allOf(BeanObject bean) {
    List<ValueInjection> all = new ArrayList<>();
    Method factoryMethod = bean.factoryMethod;
    List<Executable> executables =
        new ArrayList<>(
            factoryMethod != null
                ? List.of(factoryMethod)
                : List.of(bean.type.getDeclaredConstructors()));
    for (Class<?> type = bean.type;
        type != null && !type.getName().startsWith("java.");
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        String expression = expressionOf(field);
        // A record's component passes its annotation on to the field, which Spring leaves alone.
        if (expression != null && !Modifier.isStatic(field.getModifiers()) && !type.isRecord()) {
          all.add(new ValueInjection(bean, field, -1, expression));
        }
      }
      Stream.of(type.getDeclaredMethods())
          .filter(ValueInjection::isInjected)
          .forEach(executables::add);
    }
    for (Executable executable : executables) {
      Parameter[] parameters = executable.getParameters();
      for (int i = 0; i < parameters.length; i++) {
        String expression = expressionOf(parameters[i]);
        expression = expression != null ? expression : expressionOf(executable);
        if (expression != null) {
          all.add(new ValueInjection(bean, executable, i, expression));
        }
      }
    }
    return all;
  }

  private static boolean isInjected(Method method) {
    List<String> annotations =
        Stream.of(method.getAnnotations())
            .map(one -> one.annotationType().getSimpleName())
            .toList();
    return !Modifier.isStatic(method.getModifiers())
        && !method.isBridge()
        && method.getParameterCount() > 0
        && !annotations.contains("Bean")
        && (expressionOf(method) != null
            || annotations.contains("Autowired")
            || annotations.contains("Inject"));
  }

  private static @Nullable String expressionOf(AnnotatedElement element) {
    Value value =
        element.getAnnotations().length == 0
            ? null
            : AnnotatedElementUtils.getMergedAnnotation(element, Value.class);
    return value == null ? null : value.value();
  }

  @Override
  public String beanName() {
    return bean.name;
  }

  @Override
  public String name() {
    String owner = member.getDeclaringClass().getName();
    return member instanceof Constructor ? owner : owner + "#" + member.getName();
  }

  @Override
  public ResolvableType type() {
    return descriptor().getResolvableType();
  }

  @Override
  public Text textIn(EnvironmentAt environment) {
    return environment.textOf(expression);
  }

  @Override
  public @Nullable Object valueIn(EnvironmentAt environment) {
    ConfigurableListableBeanFactory factory = environment.context.getBeanFactory();
    String text = textIn(environment).value();
    if (SpringSyntax.isCode(text)) {
      for (MatchResult word :
          NAME_IN_SPEL.matcher(text.substring(text.indexOf("#{"))).results().toList()) {
        if (factory.containsBeanDefinition(word.group())
            && !factory.containsSingleton(word.group())) {
          throw new LeftAlone("its expression would make the bean " + word.group());
        }
      }
    }
    return environment.<@Nullable Object>convert(
        name(), () -> factory.resolveDependency(descriptor(), bean.name));
  }

  private DependencyDescriptor descriptor() {
    DependencyDescriptor descriptor =
        member instanceof Field field
            ? new DependencyDescriptor(field, true)
            : new DependencyDescriptor(
                MethodParameter.forExecutable((Executable) member, parameter), true);
    if (!member.equals(bean.factoryMethod)) {
      descriptor.setContainingClass(bean.type);
    }
    return descriptor;
  }

  @Override
  public @Nullable Slot slot() {
    Object object = bean.object;
    if (object == null || whyNoSlot() != null) {
      return null;
    }
    return member instanceof Field field
        ? new FieldSlot(object, field)
        : BeanProperty.ofSetter(bean.type, (Method) member).slotIn(object);
  }

  private @Nullable String whyNoSlot() {
    if (member instanceof Constructor) {
      return "constructor";
    } else if (member instanceof Field && Modifier.isFinal(member.getModifiers())) {
      return "a final field";
    } else if (member instanceof Method method
        && (method.equals(bean.factoryMethod)
            || !method.getName().startsWith("set")
            || method.getParameterCount() != 1)) {
      return "a method that Spring calls once";
    } else if (bean.type.getName().startsWith("org.springframework.")) {
      return "Spring's own";
    }
    return ((AccessibleObject) member).trySetAccessible() ? null : "its package is not open";
  }

  @Override
  public @Nullable String whyNotLive(AppClasses classes) {
    Slot slot = slot();
    if (slot == null) {
      return Objects.requireNonNullElse(whyNoSlot(), "its bean has not been made");
    } else if (slot.whyNotUndone() != null) {
      return slot.whyNotUndone();
    }
    return slot.fields().stream()
        .limit(1)
        .flatMap(field -> classes.startUpWritersOf(bean.name, field).stream())
        .filter(writer -> !writer.equals(name()))
        .findFirst()
        .map(writer -> writer + " also writes it at start, so Lamina leaves it alone")
        .orElse(null);
  }

  @Override
  public Subject subject(Slot slot) {
    return new Subject(bean.name, List.of(slot.owner), slot.fields(), slot.setter(), null);
  }
}
