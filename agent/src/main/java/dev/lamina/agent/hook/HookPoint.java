package dev.lamina.agent.hook;

import java.util.ArrayList;
import java.util.List;

/** The methods that call the agent. {@link HookCalls} says what each call does. */
enum HookPoint {
  LOGBACK_SET_LEVEL(FrameworkHooks.LOGBACK_LOGGER, "setLevel(", When.FILTER),
  LOGBACK_NEW_LOGGER(FrameworkHooks.LOGBACK_LOGGER, "createChildByName(", When.EXIT),
  LOGBACK_RESET(FrameworkHooks.LOGBACK_LOGGER, "recursiveReset(", When.EXIT),

  LOG4J_NEW_STATE(FrameworkHooks.LOG4J_STATE, "<init>(", When.LOG4J_LEVEL),
  LOG4J_NEW_LOGGER(FrameworkHooks.LOG4J_LOGGER, "<init>(", When.EXIT),
  LOG4J_UPDATE(FrameworkHooks.LOG4J_LOGGER, "updateConfiguration(", When.EXIT),
  LOG4J_SET_LEVEL(FrameworkHooks.LOG4J_LOGGER, "setLevel(", When.EXIT),
  LOG4J_ADD_APPENDER(FrameworkHooks.LOG4J_CONFIGURATION, "addLoggerAppender(", When.ENTRY),
  LOG4J_ADD_FILTER(FrameworkHooks.LOG4J_CONFIGURATION, "addLoggerFilter(", When.ENTRY),
  LOG4J_SET_ADDITIVE(FrameworkHooks.LOG4J_CONFIGURATION, "setLoggerAdditive(", When.ENTRY),

  JUL_SET_LEVEL(FrameworkHooks.JUL_LOGGER, "setLevel(", When.FILTER),
  JBOSS_SET_LEVEL(FrameworkHooks.JBOSS_LOGGER, "setLevel(", When.FILTER),
  JUL_ADD_HANDLER(FrameworkHooks.JUL_LOGGER, "addHandler(", When.EXIT),
  JUL_GLOBAL_LOGGER(FrameworkHooks.JUL_LOGGER, "getGlobal(", When.EXIT),
  JUL_ANONYMOUS_LOGGER(FrameworkHooks.JUL_LOGGER, "getAnonymousLogger(L", When.EXIT),
  // No subclass of LogManager can override these two, and all named loggers pass through them.
  JUL_LOGGER(
      FrameworkHooks.JUL_MANAGER,
      "demandLogger(Ljava/lang/String;Ljava/lang/String;Ljava/lang/Module;",
      When.EXIT),
  JUL_SYSTEM_LOGGER(
      FrameworkHooks.JUL_MANAGER,
      "demandSystemLogger(Ljava/lang/String;Ljava/lang/String;Ljava/lang/Module;",
      When.EXIT),

  SPRING_SHOWS_LOG4J(
      FrameworkHooks.SPRING_LOG4J,
      "convertLoggerConfig(Ljava/lang/String;Lorg/apache/logging/log4j/core/config/LoggerConfig;)",
      When.FILTER),
  SPRING_ENVIRONMENT(FrameworkHooks.SPRING_APPLICATION, "configureEnvironment(", When.EXIT);

  /** Where in its method the call stands. */
  enum When {
    ENTRY,
    /** At the entry, and what the call returns replaces the last argument. */
    FILTER,
    /** Before a normal return. */
    EXIT,
    /**
     * At the exit of a constructor of Log4j's, and what the call returns becomes the object's
     * level. The fields are final, so only the constructor may write them.
     */
    LOG4J_LEVEL;

    boolean isAtExit() {
      return this == EXIT || this == LOG4J_LEVEL;
    }
  }

  private final String owner;

  /** The name, and the start of the descriptor. */
  final String method;

  final When when;

  HookPoint(String owner, String method, When when) {
    this.owner = owner;
    this.method = method;
    this.when = when;
  }

  static List<HookPoint> in(String className) {
    List<HookPoint> points = new ArrayList<>();
    for (HookPoint point : values()) {
      if (point.owner.equals(className)) {
        points.add(point);
      }
    }
    return points;
  }
}
