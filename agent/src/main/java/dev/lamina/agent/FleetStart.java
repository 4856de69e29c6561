package dev.lamina.agent;

import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.jmx.FleetAnswers;
import dev.lamina.jmx.fleet.FleetMember;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.reload.DelayedWatch;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.ExitHook;
import dev.lamina.runtime.internal.watch.HeapRoom;
import dev.lamina.runtime.internal.watch.Threads;
import dev.lamina.runtime.internal.watch.Worker;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Joins the fleet once the app has started. So etcd delays no start, no value of the fleet can end
 * one, and the app has chosen its trust store and its {@code LogManager} by then.
 */
final class FleetStart extends Worker {
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(300);

  /**
   * An app that never stops loading classes, or whose framework has failed to start, joins anyway.
   */
  private static final long LONGEST_LOADING = TimeUnit.SECONDS.toNanos(30);

  private static final long LONGEST_START = TimeUnit.MINUTES.toNanos(10);

  private final Engine engine;
  private final LevelBinding levels;
  private final @Nullable Thread main;
  private final long began = System.nanoTime();

  private FleetStart(Engine engine, LevelBinding levels, @Nullable Thread main) {
    super("joining the fleet", engine.log());
    this.engine = engine;
    this.levels = levels;
    this.main = main;
  }

  static void begin(Engine engine, LevelBinding levels, boolean isLate) {
    Threads.daemon(
            "lamina-fleet-start",
            new FleetStart(engine, levels, isLate ? null : Thread.currentThread()))
        .start();
  }

  @Override
  protected boolean step() {
    boolean hadMainBegun = hasMainBegun();
    long classes = engine.watch().classesLoaded();
    LockSupport.parkNanos(PAUSE);
    boolean wasCutShort = Thread.interrupted();
    long waited = System.nanoTime() - began;
    boolean isLoading = engine.watch().classesLoaded() - classes >= DelayedWatch.CLASSES_OF_A_START;
    if (wasCutShort
        || !hadMainBegun
        || (isLoading && waited < LONGEST_LOADING)
        || (engine.isFrameworkStarting() && waited < LONGEST_START)) {
      return true;
    }
    HeapRoom.require();
    join();
    return false;
  }

  /** Until then, the JVM's first thread runs further agents, or its launcher. */
  private boolean hasMainBegun() {
    StackTraceElement[] stack = main == null ? new StackTraceElement[0] : main.getStackTrace();
    String outermost = stack.length == 0 ? "" : stack[stack.length - 1].getClassName();
    return !outermost.startsWith("sun.instrument.") && !outermost.startsWith("sun.launcher.");
  }

  private void join() {
    try {
      FleetMember member = FleetAnswers.memberFor(engine, levels.logging()::list);
      if (new ExitHook("lamina-fleet-exit", member::close).add()) {
        Threads.daemon("lamina-fleet", member).start();
      }
    } catch (IllegalArgumentException e) {
      engine.report(
          Fault.error("", "", "this JVM has not joined its fleet, since " + e.getMessage()));
    }
  }
}
