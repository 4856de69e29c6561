package dev.lamina.agent;

import dev.lamina.jmx.local.AgentCounters;
import dev.lamina.jmx.local.Platform;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;

/**
 * Shows the command line that this JVM runs the agent, where no {@code /proc} shows its threads.
 * The JVM's performance counters are read without contacting it, and need no file of ours that
 * could be left behind.
 */
final class Announcement {
  // The JDK's numbers for a counter that never changes, and for one without a unit.
  private static final int CONSTANT = 1;
  private static final int NO_UNIT = 1;

  private Announcement() {}

  static void make(Instrumentation jvm, long startedMillis, boolean takesCommands) {
    if (Platform.HAS_PROC) {
      return;
    }
    try {
      Class<?> type = Class.forName("jdk.internal.perf.Perf");
      Object counters = JdkMembers.open(type.getMethod("getPerf"), jvm).invoke(null);
      Method create =
          JdkMembers.open(
              type.getMethod("createLong", String.class, int.class, int.class, long.class), jvm);
      create.invoke(
          counters, AgentCounters.TAKES_COMMANDS, CONSTANT, NO_UNIT, takesCommands ? 1L : 0L);
      create.invoke(counters, AgentCounters.STARTED, CONSTANT, NO_UNIT, startedMillis);
    } catch (ReflectiveOperationException | IOException | RuntimeException otherJvm) {
      // Its pid still reaches this JVM.
    }
  }
}
