package dev.lamina.integrations.logback;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.filter.ThresholdFilter;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a logger's lines get past the thresholds of its appenders. */
final class LogbackThresholds {
  private LogbackThresholds() {}

  static boolean hide(Logger logger, Level level) {
    List<Appender<ILoggingEvent>> appenders = new ArrayList<>();
    for (Logger step = logger; step != null; step = step.isAdditive() ? parentOf(step) : null) {
      step.iteratorForAppenders().forEachRemaining(appenders::add);
    }
    LoggingEvent line = new LoggingEvent();
    line.setLevel(level);
    return !appenders.isEmpty() && appenders.stream().allMatch(appender -> drops(appender, line));
  }

  private static @Nullable Logger parentOf(Logger logger) {
    String name = logger.getName();
    int end = Math.max(name.lastIndexOf('.'), name.lastIndexOf('$'));
    return name.equals(Logger.ROOT_LOGGER_NAME)
        ? null
        : logger
            .getLoggerContext()
            .exists(end < 0 ? Logger.ROOT_LOGGER_NAME : name.substring(0, end));
  }

  /** Any other filter may accept the line first, and is not asked. */
  private static boolean drops(Appender<ILoggingEvent> appender, ILoggingEvent line) {
    for (Filter<ILoggingEvent> filter : appender.getCopyOfAttachedFiltersList()) {
      if (!filter.getClass().equals(ThresholdFilter.class)) {
        return false;
      } else if (filter.decide(line) == FilterReply.DENY) {
        return true;
      }
    }
    return false;
  }
}
