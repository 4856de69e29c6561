package dev.lamina.jmx;

import java.util.List;

/** The app's loggers, as the {@code Logging} MBean lists them. */
public interface Loggers {
  /** One logger. The framework is its name for people, such as {@code Logback}. */
  record Row(String logger, String level, String framework, boolean setByLamina) {}

  /** Returns the loggers that exist now. It must not start any logging framework. */
  List<Row> list();
}
