package dev.lamina.agent;

import dev.lamina.agent.logging.LevelBinding;
import dev.lamina.jmx.local.Rendezvous;
import dev.lamina.runtime.internal.live.Engine;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@code jmx} option. Creating the MBean server fixes the app's {@code LogManager} and server
 * builder for good, so only {@code eager} does that. Otherwise the thread that waits for file
 * events also looks for an operator.
 */
final class JmxStart implements BooleanSupplier {
  private final Engine engine;
  private final LevelBinding levels;
  private @Nullable JmxWatch watch;
  private boolean hasJmxFailed;

  private JmxStart(Engine engine, LevelBinding levels) {
    this.engine = engine;
    this.levels = levels;
  }

  static void start(Engine engine, LevelBinding levels, boolean isLate) {
    if (engine.options().is(Option.JMX, "off")) {
      return;
    }
    JmxStart start = new JmxStart(engine, levels);
    if (engine.options().is(Option.JMX, "eager")) {
      start.lookForServers(true);
    }
    engine.lookout().repeat(Rendezvous.THREAD, start);
    if (isLate) {
      // The command that attached the agent is already waiting, and a server may be there too.
      engine.lookout().hurry();
    }
  }

  /** What this throws is a problem of the thread that calls it, which goes on calling it. */
  @Override
  public boolean getAsBoolean() {
    lookForServers(false);
    watch().lookForCommand();
    return true;
  }

  private JmxWatch watch() {
    if (watch == null) {
      watch = new JmxWatch(engine, levels);
    }
    return watch;
  }

  private void lookForServers(boolean createsServer) {
    try {
      if (!hasJmxFailed) {
        watch().lookForServers(createsServer);
      }
    } catch (RuntimeException | LinkageError e) {
      // The command line needs no MBean server, and goes on working.
      engine.report(
          Fault.error("", "", "the MBeans are not available: " + StackTraces.describe(e)));
      hasJmxFailed = true;
    }
  }
}
