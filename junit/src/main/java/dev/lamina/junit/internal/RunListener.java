package dev.lamina.junit.internal;

import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/**
 * Loads the agent as JUnit starts, and follows the run to know which test comes next. Before 5.12,
 * JUnit does not tell an extension for which method it makes an instance.
 */
public final class RunListener implements TestExecutionListener {
  /** A class or a parameterized test that is running, with its children that have yet to run. */
  private record Running(TestIdentifier container, Set<TestIdentifier> waiting) {}

  /** A class that uses the annotation runs alone and on one thread, so its tests go in order. */
  private static final ThreadLocal<Deque<Running>> RUNNING =
      ThreadLocal.withInitial(ArrayDeque::new);

  private static final ThreadLocal<@Nullable AutoCloseable> EARLY = new ThreadLocal<>();

  private volatile @Nullable TestPlan plan;

  /**
   * Loads the agent. In all versions of JUnit this runs before any test is found, and no callback
   * does.
   */
  public RunListener() {
    try {
      Object unused = AgentLoader.hook();
    } catch (RuntimeException e) {
      // The run ends with an error of the service loader's, whose cause some runners don't show.
      System.err.println(e.getMessage());
      throw e;
    }
  }

  /** Returns the method that this thread runs next. */
  public static Optional<Method> nextMethod() {
    Running running = RUNNING.get().peek();
    if (running == null) {
      return Optional.empty();
    }
    return running.waiting.stream()
        .findFirst()
        .orElse(running.container)
        .getSource()
        .filter(MethodSource.class::isInstance)
        .map(source -> ((MethodSource) source).getJavaMethod());
  }

  /**
   * Takes the values that were set for that method. They are closed when it has ended or is
   * skipped.
   */
  public static void closeAfterNextTest(AutoCloseable values) {
    EARLY.set(values);
  }

  /** Returns those values, if there are any, and leaves their closing to the caller. */
  public static @Nullable AutoCloseable takeOver() {
    AutoCloseable values = EARLY.get();
    EARLY.remove();
    return values;
  }

  @Override
  public void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    hasRun(test);
    TestPlan known = plan;
    if (test.isContainer() && known != null) {
      RUNNING.get().push(new Running(test, new LinkedHashSet<>(known.getChildren(test))));
    }
  }

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    hasRun(test);
    closeEarlyValues();
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    RUNNING.get().removeIf(running -> running.container.equals(test));
    closeEarlyValues();
  }

  private static void hasRun(TestIdentifier test) {
    Running parent = RUNNING.get().peek();
    if (parent != null) {
      parent.waiting.remove(test);
    }
  }

  /** Closes the values of a test that did not get as far as its callbacks. */
  public static void closeEarlyValues() {
    try (AutoCloseable unused = takeOver()) {
      // Closing them is all that is left to do.
    } catch (Exception e) {
      throw new IllegalStateException("the values of @WithSettings can't be taken back", e);
    }
  }
}
