package dev.lamina.integrations.spring.reads;

import java.util.Iterator;
import java.util.List;
import java.util.Set;

/**
 * The code that has asked Spring for a key, as its stack tells.
 *
 * @param isAtStart whether it asked as part of a start, after which it is not known to ask again
 */
public record ReadingCode(Kind kind, String name, boolean isAtStart) {
  /** What a reader is, as far as that matters for its verdict. */
  public enum Kind {
    /** A {@code @Value} of a singleton, which a scan of the beans can name. */
    VALUE,
    /** The binder, for a properties bean or for code that is not known. */
    BINDER,
    /** The actuator, which reads all keys to show them, or Spring Cloud as it binds beans again. */
    INSPECTOR,
    /** A bean of Spring Cloud's that is made anew after each refresh. */
    REFRESH_SCOPE,
    OTHER
  }

  static final ReadingCode BINDER = new ReadingCode(Kind.BINDER, "Spring's binder", true);

  private static final String SPRING = "org.springframework.";
  private static final List<String> LOOKUP_CODE =
      List.of(
          "dev.lamina.integrations.",
          "dev.lamina.agent.",
          "dev.lamina.runtime.",
          "java.",
          "jdk.",
          SPRING + "core.env.",
          SPRING + "util.",
          SPRING + "expression.",
          SPRING + "boot.context.properties.source.",
          SPRING + "boot.context.properties.bind.",
          SPRING + "context.support.PropertySourcesPlaceholderConfigurer",
          SPRING + "beans.factory.config.EmbeddedValueResolver",
          "com.ulisesbocchio.");

  /** Spring's methods below which a singleton or a context is being made. */
  private static final Set<String> MAKING = Set.of("getSingleton", "refresh", "prepareEnvironment");

  /**
   * Reads a stack from its top. While the app starts, all reads are at start, so it stops early.
   */
  static ReadingCode of(Iterator<StackWalker.StackFrame> frames, boolean hasStarted) {
    StackWalker.StackFrame reader = frames.next();
    while (frames.hasNext() && isLookupCode(reader)) {
      reader = frames.next();
    }
    String type = reader.getClassName();
    if (type.startsWith(SPRING + "boot.actuate.env.")
        || type.startsWith(SPRING + "boot.actuate.context.properties.")) {
      return new ReadingCode(Kind.INSPECTOR, type, true);
    }
    Kind kind =
        type.endsWith(".ConfigurationPropertiesBinder")
            ? Kind.BINDER
            : reader.getMethodName().equals("doResolveDependency") ? Kind.VALUE : Kind.OTHER;
    return !hasStarted && kind == Kind.OTHER
        ? new ReadingCode(kind, nameOf(reader), true)
        : byCallers(reader, kind, frames, hasStarted);
  }

  private static ReadingCode byCallers(
      StackWalker.StackFrame reader,
      Kind kind,
      Iterator<StackWalker.StackFrame> callers,
      boolean hasStarted) {
    boolean isAtStart = !hasStarted || isStartUp(reader);
    String innermostMaker = "";
    while (callers.hasNext() && (hasStarted || innermostMaker.isEmpty())) {
      StackWalker.StackFrame frame = callers.next();
      if (frame.getClassName().startsWith(SPRING + "cloud.context.scope.")) {
        // The scope's proxy also stands below each call of such a bean.
        if (frame.getMethodName().equals("getBean")) {
          return new ReadingCode(Kind.REFRESH_SCOPE, "a @RefreshScope bean", true);
        }
      } else if (frame.getClassName().startsWith(SPRING + "cloud.context.properties.")) {
        return new ReadingCode(Kind.INSPECTOR, frame.getClassName(), true);
      }
      isAtStart |= isStartUp(frame);
      if (innermostMaker.isEmpty()
          && List.of("getSingleton", "doGetBean").contains(frame.getMethodName())) {
        innermostMaker = frame.getMethodName();
      }
    }
    if (kind == Kind.OTHER) {
      return new ReadingCode(kind, nameOf(reader), isAtStart);
    }
    if (!innermostMaker.equals("getSingleton")) {
      return new ReadingCode(Kind.OTHER, "a bean that is no singleton", isAtStart);
    }
    return kind == Kind.VALUE ? new ReadingCode(kind, "a @Value", true) : BINDER;
  }

  /** Runners and the listeners of the start run below {@code SpringApplication}. */
  private static boolean isStartUp(StackWalker.StackFrame frame) {
    String method = frame.getMethodName();
    return method.equals("<clinit>")
        || method.equals("main")
        || frame.getClassName().equals(SPRING + "boot.SpringApplication")
        || (frame.getClassName().startsWith(SPRING) && MAKING.contains(method));
  }

  private static boolean isLookupCode(StackWalker.StackFrame frame) {
    String type = frame.getClassName();
    for (String start : LOOKUP_CODE) {
      if (type.startsWith(start)) {
        return true;
      }
    }
    return frame.getMethodName().equals("resolveEmbeddedValue")
        || frame.getMethodName().startsWith("lambda$finishBeanFactoryInitialization");
  }

  private static String nameOf(StackWalker.StackFrame frame) {
    String type = frame.getClassName();
    if (type.startsWith(SPRING + "scheduling.annotation.Scheduled")) {
      return "@Scheduled";
    } else if (type.startsWith(SPRING) && type.contains("Condition")) {
      return "a condition, such as @ConditionalOnProperty";
    } else if (type.startsWith(SPRING) && type.contains("RequestMapping")) {
      return "a request mapping";
    }
    String method = frame.getMethodName();
    return type
        + "#"
        + (method.startsWith("lambda$")
            ? method.replaceFirst("^lambda\\$(.*)\\$\\w+$", "$1")
            : method);
  }
}
