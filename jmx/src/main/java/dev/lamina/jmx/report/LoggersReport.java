package dev.lamina.jmx.report;

import dev.lamina.runtime.internal.text.SafeText;
import java.util.List;
import java.util.stream.Collectors;

/** The app's loggers. */
public record LoggersReport(List<Logger> loggers) {
  /** One logger. The framework is its name for people, such as {@code Logback}. */
  public record Logger(String logger, String level, String framework, boolean setByLamina) {
    @Override
    public String toString() {
      return SafeText.line(
          logger + " = " + level + "  [" + framework + (setByLamina ? ", set by Lamina]" : "]"));
    }
  }

  /** Returns the key whose value is a logger's level. */
  public static String keyOf(String logger) {
    String name = withoutWildcard(logger.strip());
    return "Logging:LogLevel:"
        + (name.isEmpty() || name.equalsIgnoreCase("root") ? "Default" : name);
  }

  /** Returns {@code com.shop} for {@code com.shop.*}, and the root's empty name for {@code *}. */
  public static String withoutWildcard(String logger) {
    return logger.equals("*")
        ? ""
        : logger.endsWith(".*") ? logger.substring(0, logger.length() - 2) : logger;
  }

  @Override
  public String toString() {
    return loggers.stream().map(Logger::toString).collect(Collectors.joining("\n"));
  }
}
