package dev.lamina.integrations.log4j1;

import java.util.Enumeration;
import org.apache.log4j.AppenderSkeleton;
import org.apache.log4j.Category;
import org.apache.log4j.Level;
import org.apache.log4j.spi.LoggerRepository;

/** Whether a logger's lines get past the thresholds of its repository and its appenders. */
final class Log4j1Thresholds {
  private Log4j1Thresholds() {}

  static boolean hide(Category logger, Level level) {
    LoggerRepository repository = logger.getLoggerRepository();
    if (repository != null && repository.isDisabled(level.toInt())) {
      return true;
    }
    boolean hasAppender = false;
    for (Category step = logger;
        step != null;
        step = step.getAdditivity() ? step.getParent() : null) {
      for (Enumeration<?> all = step.getAllAppenders(); all != null && all.hasMoreElements(); ) {
        if (!(all.nextElement() instanceof AppenderSkeleton appender)
            || appender.isAsSevereAsThreshold(level)) {
          return false;
        }
        hasAppender = true;
      }
    }
    return hasAppender;
  }
}
