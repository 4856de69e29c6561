package dev.lamina.integrations.spring;

import java.util.List;
import java.util.stream.Stream;

/**
 * The code that asked Spring for a key, as its stack tells.
 *
 * @param isMakingSomething whether it asked while a class, a singleton or a context was being made
 * @param isInRunner whether it asked within {@code SpringApplication.run}
 */
record ReadingCode(Kind kind, String name, boolean isMakingSomething, boolean isInRunner) {
  enum Kind {
    /** A {@code @Value} of a singleton, which a scan of the beans can name. */
    VALUE,
    /** The binder, for a properties bean or for code that is not known. */
    BINDER,
    /** The actuator, which reads all keys to show them, or Spring Cloud as it binds beans again. */
    INSPECTOR,
    OTHER
  }

  static final ReadingCode BINDER = new ReadingCode(Kind.BINDER, "Spring's binder", true, false);

  static final ReadingCode REFRESH_SCOPE =
      new ReadingCode(Kind.OTHER, "a @RefreshScope bean", true, false);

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
          SPRING + "beans.factory.config.EmbeddedValueResolver");

  static ReadingCode of(StackTraceElement[] frames) {
    int first = 0;
    while (first < frames.length - 1 && isLookupCode(frames[first])) {
      first++;
    }
    boolean isMaking = false;
    boolean isInRunner = false;
    for (StackTraceElement frame : frames) {
      String method = frame.getMethodName();
      boolean isSprings = frame.getClassName().startsWith(SPRING);
      isMaking |=
          method.equals("<clinit>")
              || (isSprings
                  && List.of("getSingleton", "refresh", "prepareEnvironment").contains(method));
      isInRunner |= frame.getClassName().equals(SPRING + "boot.SpringApplication");
    }
    if (frames.length == 0) {
      return new ReadingCode(Kind.OTHER, "code", true, false);
    }
    String type = frames[first].getClassName();
    if (type.startsWith(SPRING + "boot.actuate.env.")
        || type.startsWith(SPRING + "boot.actuate.context.properties.")) {
      return new ReadingCode(Kind.INSPECTOR, type, isMaking, isInRunner);
    }
    if (Stream.of(frames)
        .anyMatch(
            frame ->
                frame
                    .getClassName()
                    .matches(
                        "org\\.springframework\\.cloud\\.context\\.(scope|properties)\\..*"))) {
      boolean isScoped =
          Stream.of(frames).anyMatch(frame -> frame.getClassName().contains(".scope."));
      return isScoped ? REFRESH_SCOPE : new ReadingCode(Kind.INSPECTOR, type, true, false);
    }
    boolean isValue = frames[first].getMethodName().equals("doResolveDependency");
    if (isValue || type.endsWith(".ConfigurationPropertiesBinder")) {
      return makesSingleton(frames)
          ? new ReadingCode(
              isValue ? Kind.VALUE : Kind.BINDER, isValue ? "a @Value" : BINDER.name, true, false)
          : new ReadingCode(Kind.OTHER, "a bean that is no singleton", isMaking, isInRunner);
    }
    return new ReadingCode(Kind.OTHER, nameOf(frames[first]), isMaking, isInRunner);
  }

  private static boolean isLookupCode(StackTraceElement frame) {
    return LOOKUP_CODE.stream().anyMatch(frame.getClassName()::startsWith)
        || frame.getMethodName().equals("resolveEmbeddedValue")
        || frame.getMethodName().startsWith("lambda$finishBeanFactoryInitialization");
  }

  /** Looks at the innermost bean that is being made. */
  private static boolean makesSingleton(StackTraceElement[] frames) {
    for (StackTraceElement frame : frames) {
      if (frame.getMethodName().equals("getSingleton")) {
        return true;
      } else if (frame.getMethodName().equals("doGetBean")) {
        return false;
      }
    }
    return false;
  }

  private static String nameOf(StackTraceElement frame) {
    String type = frame.getClassName();
    if (type.startsWith(SPRING + "scheduling.annotation.Scheduled")) {
      return "@Scheduled";
    } else if (type.startsWith(SPRING) && type.contains("Condition")) {
      return "a condition, such as @ConditionalOnProperty";
    } else if (type.startsWith(SPRING) && type.contains("RequestMapping")) {
      return "a request mapping";
    }
    return type + "#" + frame.getMethodName().replaceFirst("^lambda\\$(.*)\\$\\w+$", "$1");
  }
}
