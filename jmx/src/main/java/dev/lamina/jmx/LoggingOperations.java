package dev.lamina.jmx;

import dev.lamina.jmx.MBeanDefinition.Operation;
import dev.lamina.jmx.MBeanDefinition.Parameter;
import dev.lamina.jmx.MBeanDefinition.ReadOnlyAttribute;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.util.List;

/** The {@code Logging} MBean. A level is an override like any other, so all their rules hold. */
final class LoggingOperations {
  private static final Parameter LOGGER =
      new Parameter("logger", "A logger or package, such as com.shop.db, or root");
  private static final Parameter LEVEL =
      new Parameter("level", "TRACE, DEBUG, INFO, WARN, ERROR or OFF");

  private static final Table<Loggers.Row> LEVELS =
      new Table<Loggers.Row>("Levels")
          .numbered()
          .text("logger", Loggers.Row::logger)
          .text("level", Loggers.Row::level)
          .text("framework", Loggers.Row::framework)
          .column("setByLamina", Boolean.class, Loggers.Row::setByLamina);

  private LoggingOperations() {}

  static MBeanDefinition bean(ConfigOperations config, Loggers loggers) {
    return new MBeanDefinition(
        "Logging",
        "The app's log levels. Setting one overrides Logging:LogLevel:<logger>.",
        List.of(
            ReadOnlyAttribute.table(LEVELS, "The app's loggers", loggers::list),
            ReadOnlyAttribute.lines(
                "LevelLines",
                "Levels, a line each",
                () -> Looks.loggers(loggers).loggers().stream().map(Object::toString).toList())),
        List.of(
            new Operation(
                "setLevel",
                "Sets a level until it is reset or the JVM ends",
                true,
                List.of(LOGGER, LEVEL),
                (caller, given) ->
                    config.change(
                        caller,
                        ChangeRequest.set(
                            LoggersReport.keyOf(given.get(0)), given.get(1).strip()))),
            new Operation(
                "setLevelFor",
                "Sets a level for a while",
                true,
                List.of(LOGGER, LEVEL, ConfigOperations.DURATION),
                (caller, given) ->
                    config.change(
                        caller,
                        ChangeRequest.setFor(
                            LoggersReport.keyOf(given.get(0)),
                            given.get(1).strip(),
                            ChangeRequest.durationOf(given.get(2))))),
            new Operation(
                "resetLevel",
                "Gives a logger back the level of the files, or the app's own",
                true,
                List.of(LOGGER),
                (caller, given) ->
                    config.change(
                        caller, ChangeRequest.unset(LoggersReport.keyOf(given.get(0)))))));
  }
}
