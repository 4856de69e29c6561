package dev.lamina.smoke.guest;

import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;

/**
 * An app for each logging framework, all with the same commands: {@code level LOGGER}, {@code own
 * LOGGER LEVEL} for a change by the app, {@code debug LOGGER TEXT}, {@code keep LOGGER} so that it
 * is not collected, and {@code reconfigure}. Its own file gives the root INFO and {@code
 * com.shop.db} WARN.
 */
enum LoggingApp {
  LOGBACK("logback", "Logback", Sources.LOGBACK),
  OLD_LOGBACK("old", "Logback", Sources.LOGBACK),
  LOG4J("log4j", "Log4j 2", Sources.LOG4J),
  OLD_LOG4J("old", "Log4j 2", Sources.LOG4J),
  LOG4J_3("log4j3", "Log4j 3", Sources.LOG4J),
  RELOAD4J("reload4j", "reload4j", Sources.LOG4J_1),
  LOG4J_1("log4j1", "Log4j 1", Sources.LOG4J_1),
  JETTY("jetty-logging", "Jetty", Sources.JETTY),
  JUL("log4j", "java.util.logging", Sources.JUL);

  final String label;
  private final String libraries;
  private final String source;

  LoggingApp(String libraries, String label, String source) {
    this.libraries = libraries;
    this.label = label;
    this.source = source;
  }

  void install(Sandbox box) {
    box.use(Libraries.of(libraries)).compile(Repl.SOURCE, source, Sources.APP);
    box.write(
        "classes/logback.xml",
        """
        <configuration>
          <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
            <encoder><pattern>%msg%n</pattern></encoder>
          </appender>
          <logger name="com.shop.db" level="WARN"/>
          <root level="INFO"><appender-ref ref="out"/></root>
        </configuration>
        """);
    box.write(
        "classes/log4j2.xml",
        """
        <Configuration>
          <Appenders><Console name="out"><PatternLayout pattern="%m%n"/></Console></Appenders>
          <Loggers>
            <Logger name="com.shop.db" level="WARN"/>
            <Root level="INFO"><AppenderRef ref="out"/></Root>
          </Loggers>
        </Configuration>
        """);
    box.write(
        "classes/log4j.properties",
        """
        log4j.rootLogger=INFO, out
        log4j.appender.out=org.apache.log4j.ConsoleAppender
        log4j.appender.out.layout=org.apache.log4j.SimpleLayout
        log4j.logger.com.shop.db=WARN
        """);
    box.write("classes/jetty-logging.properties", "com.shop.db.LEVEL=WARN\n");
    box.write(
        "logging.properties",
        "handlers=java.util.logging.ConsoleHandler\n.level=INFO\ncom.shop.db.level=WARNING\n");
  }

  static final class Sources {
    static final String APP =
        """
        public class App {
          static Object kept;
          public static void main(String[] arguments) throws Exception {
            System.setProperty("java.util.logging.config.file", "logging.properties");
            Repl.serve(words -> {
              String name = words.length < 2 || words[1].equals("root") ? "" : words[1];
              switch (words[0]) {
                case "level": return Logs.level(name);
                case "keep": return kept = Logs.logger(name);
                case "own": Logs.own(name, words[2]); return "ok";
                case "debug": Logs.debug(name, words[2]); return "ok";
                case "reconfigure": Logs.reconfigure(); return "ok";
                default: return "unknown";
              }
            });
          }
        }
        """;

    static final String LOGBACK =
        """
        import ch.qos.logback.classic.*;
        import ch.qos.logback.classic.joran.JoranConfigurator;

        public class Logs {
          static Logger logger(String name) {
            return (Logger) org.slf4j.LoggerFactory.getLogger(name.isEmpty() ? "ROOT" : name);
          }
          static Object level(String name) { return logger(name).getEffectiveLevel(); }
          static void own(String name, String level) { logger(name).setLevel(Level.valueOf(level)); }
          static void debug(String name, String text) { logger(name).debug(text); }
          static void reconfigure() throws Exception {
            JoranConfigurator configurator = new JoranConfigurator();
            configurator.setContext(logger("").getLoggerContext());
            logger("").getLoggerContext().reset();
            configurator.doConfigure(Logs.class.getResource("logback.xml"));
          }
        }
        """;

    static final String LOG4J =
        """
        import org.apache.logging.log4j.*;
        import org.apache.logging.log4j.core.LoggerContext;
        import org.apache.logging.log4j.core.config.Configurator;

        public class Logs {
          // Log4j forgets a logger that nobody holds, so a listing would depend on the collector.
          static final java.util.Map<String, Logger> kept = new java.util.HashMap<>();
          static Logger logger(String name) { return kept.computeIfAbsent(name, LogManager::getLogger); }
          static Object level(String name) { return logger(name).getLevel(); }
          static void own(String name, String level) { Configurator.setLevel(name, Level.valueOf(level)); }
          static void debug(String name, String text) { logger(name).debug(text); }
          static void reconfigure() { LoggerContext.getContext(false).reconfigure(); }
        }
        """;

    static final String LOG4J_1 =
        """
        import org.apache.log4j.*;

        public class Logs {
          static Logger logger(String name) { return name.isEmpty() ? Logger.getRootLogger() : Logger.getLogger(name); }
          static Object level(String name) { return logger(name).getEffectiveLevel(); }
          static void own(String name, String level) { logger(name).setLevel(Level.toLevel(level)); }
          static void debug(String name, String text) { logger(name).debug(text); }
          static void reconfigure() {
            LogManager.resetConfiguration();
            PropertyConfigurator.configure(Logs.class.getResource("log4j.properties"));
          }
        }
        """;

    /** Jetty never reads its file again, so this sets the file's levels as its MBean would. */
    static final String JETTY =
        """
        import org.eclipse.jetty.logging.*;

        public class Logs {
          static JettyLogger logger(String name) {
            return (JettyLogger) org.slf4j.LoggerFactory.getLogger(name.isEmpty() ? "ROOT" : name);
          }
          static Object level(String name) { return logger(name).getLevel(); }
          static void own(String name, String level) { logger(name).setLevel(JettyLevel.valueOf(level)); }
          static void debug(String name, String text) { logger(name).debug(text); }
          static void reconfigure() { own("", "INFO"); own("com.shop.db", "WARN"); }
        }
        """;

    static final String JUL =
        """
        import java.util.*;
        import java.util.logging.*;

        public class Logs {
          static final Map<String, Logger> kept = new HashMap<>();
          static final List<String> names = List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR");
          static final List<Level> levels =
              List.of(Level.FINEST, Level.FINE, Level.INFO, Level.WARNING, Level.SEVERE);

          static Logger logger(String name) { return kept.computeIfAbsent(name, Logger::getLogger); }
          static Object level(String name) {
            Logger logger = logger(name);
            System.gc();
            return levels.stream().filter(logger::isLoggable).findFirst()
                .map(level -> names.get(levels.indexOf(level))).orElse("OFF");
          }
          static void own(String name, String level) { logger(name).setLevel(levels.get(names.indexOf(level))); }
          static void debug(String name, String text) { logger(name).fine(text); }
          static void reconfigure() throws Exception { LogManager.getLogManager().readConfiguration(); }
        }
        """;

    private Sources() {}
  }
}
