package dev.lamina.runtime;

import dev.lamina.runtime.internal.text.Log;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs through the app's SLF4J, which is not started until there is something to say. */
final class Slf4jLog implements Log {
  private final boolean verbose;

  Slf4jLog(boolean verbose) {
    this.verbose = verbose;
  }

  private static Logger logger() {
    return LoggerFactory.getLogger("dev.lamina");
  }

  @Override
  public void warn(String line) {
    logger().warn("{}", line);
  }

  @Override
  public void audit(String line) {
    logger().info("{}", line);
  }

  @Override
  public void detail(String line) {
    if (verbose) {
      logger().info("{}", line);
    }
  }
}
