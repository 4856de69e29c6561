package dev.lamina.smoke.servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.util.ArrayList;
import java.util.List;

/**
 * A real Kafka of one node on loopback, which logs at INFO to stdout. Its jars are there only in
 * the profile {@code slow}.
 */
public enum Kafka {
  /** It logs through reload4j. */
  V3(
      "kafka3",
      "log4j.configuration=file:",
      "log4j.properties",
      """
      log4j.rootLogger=INFO, stdout
      log4j.appender.stdout=org.apache.log4j.ConsoleAppender
      log4j.appender.stdout.layout=org.apache.log4j.PatternLayout
      log4j.appender.stdout.layout.ConversionPattern=%p %c %m%n
      """),

  /** It logs through Log4j 2. */
  V4(
      "kafka4",
      "log4j2.configurationFile=",
      "log4j2.properties",
      """
      rootLogger=INFO, stdout
      appender.stdout.type=Console
      appender.stdout.name=stdout
      appender.stdout.layout.type=PatternLayout
      appender.stdout.layout.pattern=%p %c %m%n
      """);

  private static final String CLUSTER_ID = "bGFtaW5hLXNtb2tlLXRlcw";

  private final String libraries;
  private final String loggingProperty;
  private final String loggingFile;
  private final String logging;

  Kafka(String libraries, String loggingProperty, String loggingFile, String logging) {
    this.libraries = libraries;
    this.loggingProperty = loggingProperty;
    this.loggingFile = loggingFile;
    this.logging = logging;
  }

  /**
   * Formats its storage, starts it, and waits until it serves.
   *
   * @param settings the first lines of {@code server.properties}, each with its line end
   */
  public Jvm start(Sandbox box, List<String> jvmFlags, String settings) {
    List<Integer> ports = Ports.free(2);
    box.write(loggingFile, logging);
    box.write(
        "server.properties",
        settings
            + """
            process.roles=broker,controller
            node.id=1
            listeners=PLAINTEXT://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d
            advertised.listeners=PLAINTEXT://127.0.0.1:%1$d
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@127.0.0.1:%2$d
            log.dirs=data
            """
                .formatted(ports.get(0), ports.get(1)));
    Jvm format =
        java(
            box,
            List.of(),
            "kafka.tools.StorageTool",
            "format",
            "-t",
            CLUSTER_ID,
            "-c",
            "server.properties");
    assertThat(format.exitCode()).as("%s", format).isZero();
    Jvm broker = java(box, jvmFlags, "kafka.Kafka", "server.properties");
    broker.awaitLine("Kafka Server started");
    return broker;
  }

  private Jvm java(Sandbox box, List<String> jvmFlags, String... command) {
    List<String> arguments = new ArrayList<>(jvmFlags);
    arguments.addAll(List.of("-Xmx512m", "-XX:TieredStopAtLevel=1"));
    arguments.add("-D" + loggingProperty + loggingFile);
    arguments.addAll(List.of("-cp", Sandbox.join(Libraries.of(libraries))));
    arguments.addAll(List.of(command));
    return box.tool("java", arguments);
  }
}
