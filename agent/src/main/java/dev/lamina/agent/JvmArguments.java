package dev.lamina.agent;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The JVM's own arguments. RuntimeMXBean would start half of JMX for them. */
final class JvmArguments implements Supplier<List<String>> {
  private final Instrumentation jvm;
  private @Nullable List<String> flags;
  private boolean areKnown = true;

  JvmArguments(Instrumentation jvm) {
    this.jvm = jvm;
  }

  @Override
  public synchronized List<String> get() {
    if (flags == null) {
      try {
        Method method = Class.forName("jdk.internal.misc.VM").getMethod("getRuntimeArguments");
        String[] given = (String[]) JdkMembers.open(method, jvm).invoke(null);
        flags = given == null ? List.of() : List.of(given);
      } catch (ReflectiveOperationException | IOException otherJvm) {
        flags = List.of();
        areKnown = false;
      }
    }
    return flags;
  }

  /** Tells a {@code -D} from a default of the JVM. */
  synchronized boolean gives(String property, Snapshot snapshot) {
    if (!snapshot.rules().properties().containsKey(property)) {
      return false;
    }
    for (String flag : get()) {
      if (flag.equals("-D" + property) || flag.startsWith("-D" + property + "=")) {
        return true;
      }
    }
    return !areKnown;
  }
}
