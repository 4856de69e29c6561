package dev.lamina.integrations.spring.code;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;

/** Gives each method its role in one context. */
final class Roles {
  private static final Pattern BEAN =
      Pattern.compile("org/springframework/context/annotation/Bean");
  private static final String COMPONENT = "org/springframework/stereotype/Component";
  private static final String PROPERTIES =
      "org/springframework/boot/context/properties/ConfigurationProperties";
  private static final Set<String> NO_EVIDENCE =
      Set.of(
          "toString",
          "equals",
          "hashCode",
          "canEqual",
          "clone",
          "toBuilder",
          "copy$default",
          "finalize",
          "destroy",
          "close");

  private final CallGraph graph;
  private final Types types;
  private final Definitions beans;
  private final Map<MethodCode, Role> roles = new HashMap<>();
  private final Map<String, Boolean> absentComponents = new HashMap<>();
  private final Map<String, Boolean> neverMade = new HashMap<>();

  Roles(CallGraph graph, Types types, Definitions beans) {
    this.graph = graph;
    this.types = types;
    this.beans = beans;
  }

  Role of(MethodCode method) {
    return roles.computeIfAbsent(method, this::find);
  }

  /**
   * Returns the role of one instruction. What fills a field on the first call is like start-up
   * code, and a lambda that a {@code @Bean} method returns is not that method's. Any other is
   * plain.
   */
  Role ofCall(Site site) {
    if (site.method().runsOnce(site.instruction()) && of(site.method()) != Role.NO_EVIDENCE) {
      return Role.START_UP;
    }
    for (Origin result : site.method().results) {
      if (result instanceof Origin.Lambda lambda
          && lambda.making() == site.instruction()
          && !beans.madeBy(site.method()).isEmpty()) {
        return types.supertypesOf(lambda.implemented().type()).stream()
            .map(type -> Role.ofCallback(lambda.implemented().in(type)))
            .filter(role -> role != Role.PLAIN)
            .findFirst()
            .orElse(Role.RUNNING);
      }
    }
    return Role.PLAIN;
  }

  private Role find(MethodCode method) {
    String name = method.name();
    boolean isCopyConstructor =
        method.isConstructor() && method.member.descriptor().equals("(L" + method.type() + ";)V");
    if (isCopyConstructor
        || isSwitchedOff(method)
        || (!method.is(Opcodes.ACC_STATIC) && isNeverMade(method.type()))) {
      return Role.NO_EVIDENCE;
    }
    List<Definitions.Definition> made =
        method.isConstructor() ? beans.ofType(method.type()) : beans.madeBy(method);
    if (!made.isEmpty()) {
      return made.stream().allMatch(Definitions.Definition::isMadeAgain)
          ? Role.ENTRY
          : Role.START_UP;
    }
    if (name.startsWith("<")
        || name.equals("main")
        || isNamedBy(method, BeanDefinition::getInitMethodName)) {
      return Role.START_UP;
    }
    Role annotated = Role.byAnnotations(method);
    if (annotated != Role.PLAIN) {
      return annotated;
    }
    boolean isKotlinCopy =
        name.equals("copy") && method.member.descriptor().endsWith(")L" + method.type() + ";");
    if (isKotlinCopy
        || NO_EVIDENCE.contains(name)
        || isNamedBy(method, BeanDefinition::getDestroyMethodName)) {
      return Role.NO_EVIDENCE;
    }
    return method.canOverride() ? byOverridden(method) : Role.PLAIN;
  }

  private boolean isNamedBy(
      MethodCode method, Function<BeanDefinition, @Nullable String> methodName) {
    return method.member.descriptor().startsWith("()")
        && beans.ofType(method.type()).stream()
            .anyMatch(bean -> method.name().equals(methodName.apply(bean.source())));
  }

  private Role byOverridden(MethodCode method) {
    Role role = Role.PLAIN;
    for (String type : types.supertypesOf(method.type())) {
      for (String descriptor : method.descriptors) {
        MethodCode overridden =
            types
                .outlineOf(type)
                .map(code -> code.methodLike(new Member(type, method.name(), descriptor)))
                .orElse(null);
        if (overridden == null || !overridden.canOverride() || type.equals(method.type())) {
          continue;
        }
        Role callback = Role.ofCallback(method.member.in(type));
        if (callback != Role.PLAIN) {
          return callback;
        }
        // A properties bean that is its own validator is asked only when it is bound.
        if (type.equals("org/springframework/validation/Validator")
            && types.isAnnotated(method.type(), PROPERTIES)) {
          return Role.START_UP;
        }
        Role inherited = Role.byAnnotations(overridden);
        if (inherited != Role.PLAIN) {
          return inherited;
        }
        role = graph.isInSight(type) ? role : Role.RUNNING;
      }
    }
    return role;
  }

  /**
   * Says whether a method is of a component, or is a {@code @Bean} method, that has no bean here.
   */
  private boolean isSwitchedOff(MethodCode method) {
    return (method.hasAnnotation(BEAN) && beans.madeBy(method).isEmpty())
        || absentComponents.computeIfAbsent(
            method.type(),
            type -> beans.ofType(type).isEmpty() && types.isAnnotated(type, COMPONENT));
  }

  /** Says whether a class is no bean, and only code that is switched off would make one. */
  private boolean isNeverMade(String type) {
    return neverMade.computeIfAbsent(
        type,
        any -> {
          List<MethodCode> makers =
              types.outlineOf(type).stream()
                  .flatMap(code -> code.methods().values().stream())
                  .filter(MethodCode::isConstructor)
                  .flatMap(constructor -> graph.sitesNaming(constructor.member).stream())
                  .map(Site::method)
                  .filter(maker -> !(maker.isConstructor() && maker.type().equals(type)))
                  .toList();
          return beans.ofType(type).isEmpty()
              && !makers.isEmpty()
              && makers.stream().allMatch(this::isSwitchedOff);
        });
  }
}
