package dev.lamina.jmx;

import java.util.List;

/** The app's loggers, as the {@code Logging} MBean lists them. */
public interface Loggers {
  /** One logger. The framework is its name for people, such as {@code Logback}. */
  record Row(String logger, String level, String framework, boolean setByLamina) {}

  /** Returns the loggers that exist now. It must not start any logging framework. */
  List<Row> list();

  /** Returns {@code com.shop} for {@code com.shop.*}, and the root's empty name for {@code *}. */
  static String withoutWildcard(String logger) {
    return logger.equals("*")
        ? ""
        : logger.endsWith(".*") ? logger.substring(0, logger.length() - 2) : logger;
  }
}
