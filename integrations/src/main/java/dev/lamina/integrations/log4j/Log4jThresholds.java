package dev.lamina.integrations.log4j;

import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.config.AppenderRef;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.filter.Filterable;
import org.apache.logging.log4j.core.filter.ThresholdFilter;
import org.jspecify.annotations.Nullable;

/** Whether the lines of a logger config get past the thresholds of its appenders. */
final class Log4jThresholds {
  private Log4jThresholds() {}

  static boolean hide(LoggerConfig config, Level level) {
    boolean hasAppender = false;
    for (LoggerConfig step = config;
        step != null;
        step = step.isAdditive() ? step.getParent() : null) {
      for (Appender appender : step.getAppenders().values()) {
        if (!referenceDrops(step, appender, level)
            && !(appender instanceof Filterable filtered && drops(filtered.getFilter(), level))) {
          return false;
        }
        hasAppender = true;
      }
    }
    return hasAppender;
  }

  private static boolean referenceDrops(LoggerConfig config, Appender appender, Level level) {
    List<AppenderRef> references =
        config.getAppenderRefs().stream()
            .filter(one -> one.getRef().equals(appender.getName()))
            .toList();
    return !references.isEmpty()
        && references.stream()
            .allMatch(
                one ->
                    (one.getLevel() != null && !level.isMoreSpecificThan(one.getLevel()))
                        || drops(one.getFilter(), level));
  }

  private static boolean drops(@Nullable Filter filter, Level level) {
    return filter instanceof ThresholdFilter threshold
        && (level.isMoreSpecificThan(threshold.getLevel())
                ? threshold.getOnMatch()
                : threshold.getOnMismatch())
            == Filter.Result.DENY;
  }
}
