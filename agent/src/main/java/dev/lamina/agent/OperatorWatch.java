package dev.lamina.agent;

import dev.lamina.agent.security.Privileges;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.jmx.local.CommandSocket;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.EventThread;
import dev.lamina.runtime.internal.watch.HeapRoom;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Looks for operators, as the {@code jmx} option says. Creating the MBean server fixes the app's
 * {@code LogManager} and server builder for good, so only {@code eager} does that. Otherwise the
 * thread that waits for file events also looks for a server and for a waiting command.
 */
final class OperatorWatch implements EventThread.Check, ClassFileTransformer {
  /** Waking up is most of what an idle agent costs. */
  private static final long USUAL_PAUSE = 750_000_000L;

  private static final long SHORT_PAUSE = 50_000_000L;
  private static final long HOW_LONG_PAUSES_ARE_SHORT = 10_000_000_000L;

  /** It loads when the first MBean server is about to be created. */
  private static final String SERVER_BUILDER = "javax/management/MBeanServerBuilder";

  private final Engine engine;
  private final LevelBinding levels;
  private final ProcessInfo process;
  private final Instrumentation jvm;
  private final long startedMillis = System.currentTimeMillis();
  private @Nullable OperatorEndpoints endpoints;
  private boolean hasJmxFailed;
  private volatile long looksOftenUntil = System.nanoTime();

  private OperatorWatch(
      Engine engine, LevelBinding levels, ProcessInfo process, Instrumentation jvm) {
    this.process = process;
    this.jvm = jvm;
    this.engine = engine;
    this.levels = levels;
  }

  static void start(
      Engine engine,
      LevelBinding levels,
      ProcessInfo process,
      Instrumentation jvm,
      boolean isLate) {
    if (engine.options().is(Option.JMX, "off")) {
      Announcement.make(jvm, System.currentTimeMillis(), false);
      return;
    }
    OperatorWatch start = new OperatorWatch(engine, levels, process, jvm);
    if (engine.options().is(Option.JMX, "eager")) {
      start.lookForServers(true);
    }
    jvm.addTransformer(start);
    engine.eventThread().repeat(CommandSocket.THREAD, start);
    if (isLate) {
      // The command that attached the agent is already waiting, and a server may be there too.
      start.lookOftenForAWhile();
    }
  }

  private @Nullable Void lookOftenForAWhile() {
    looksOftenUntil = System.nanoTime() + HOW_LONG_PAUSES_ARE_SHORT;
    engine.eventThread().wakeUp();
    return null;
  }

  /** It changes no class, and only notices one. */
  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    if (SERVER_BUILDER.equals(name)) {
      Void unused =
          Privileges.areNeeded()
              ? Privileges.<@Nullable Void>get(this::lookOftenForAWhile)
              : lookOftenForAWhile();
    }
    return null;
  }

  @Override
  public long pause() {
    return System.nanoTime() - looksOftenUntil < 0 ? SHORT_PAUSE : USUAL_PAUSE;
  }

  /** What this throws is a problem of the thread that calls it, which goes on calling it. */
  @Override
  public void run() {
    lookForServers(false);
    endpoints().lookForCommand();
  }

  private OperatorEndpoints endpoints() {
    if (endpoints == null) {
      HeapRoom.require();
      endpoints = new OperatorEndpoints(engine, levels, process, jvm);
      // Here it does not delay main, and still comes before the first answer to a command.
      Announcement.make(jvm, startedMillis, true);
    }
    return endpoints;
  }

  private void lookForServers(boolean createsServer) {
    try {
      if (!hasJmxFailed) {
        endpoints().lookForServers(createsServer);
      }
    } catch (RuntimeException | LinkageError e) {
      // The command line needs no MBean server, and goes on working.
      engine.report(
          Fault.error("", "", "the MBeans are not available: " + StackTraces.describe(e)));
      hasJmxFailed = true;
    }
  }
}
