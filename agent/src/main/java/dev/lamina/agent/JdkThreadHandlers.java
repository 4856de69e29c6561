package dev.lamina.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives a handler of uncaught exceptions to a thread that ignores its own setter, as the JDK's file
 * watcher does on Java 25. That thread runs only for Lamina, so its death in a full heap must not
 * reach the app's default handler, which in many servers ends the JVM.
 */
final class JdkThreadHandlers implements BiConsumer<Thread, Thread.UncaughtExceptionHandler> {
  private final Instrumentation jvm;
  private @Nullable Field handlerField;

  JdkThreadHandlers(Instrumentation jvm) {
    this.jvm = jvm;
  }

  @Override
  public synchronized void accept(Thread thread, Thread.UncaughtExceptionHandler handler) {
    try {
      if (handlerField == null) {
        handlerField =
            JdkMembers.open(Thread.class.getDeclaredField("uncaughtExceptionHandler"), jvm);
      }
      handlerField.set(thread, handler);
    } catch (ReflectiveOperationException | IOException | RuntimeException anotherJdk) {
      // Watching works all the same, and the manual names this limit.
    }
  }
}
