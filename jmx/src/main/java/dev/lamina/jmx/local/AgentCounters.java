package dev.lamina.jmx.local;

/**
 * The names under which an agent shows itself where there is no {@code /proc}: among the JVM's
 * performance counters, in the file that {@code jps} reads.
 */
public final class AgentCounters {
  /** When the agent started, in milliseconds since 1970. It is added last. */
  public static final String STARTED = "lamina.started";

  /** 1, or with {@code jmx=off} 0. */
  public static final String TAKES_COMMANDS = "lamina.takesCommands";

  private AgentCounters() {}
}
