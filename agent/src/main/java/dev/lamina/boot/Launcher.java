package dev.lamina.boot;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/**
 * Starts the agent for {@code java -jar app.jar}, if that jar's manifest has {@code
 * Launcher-Agent-Class: dev.lamina.boot.Launcher}. Apps' manifests hold this name, so it must stay.
 *
 * <p>The JVM calls {@code agentmain} here as it does for an attach, but before it loads the main
 * class. {@link Entry} would take that for a late start, in which a bad file does not stop the app.
 */
public final class Launcher {
  private Launcher() {}

  /** Called by the JVM, after every {@code -javaagent}. A manifest can give no argument. */
  public static void agentmain(@Nullable String unused, Instrumentation jvm) {
    if (!isSpringBootTool()) {
      Entry.startFromManifest(jvm);
    }
  }

  /** With a jar mode, a Boot jar unpacks itself for an image, and does not run the app. */
  private static boolean isSpringBootTool() {
    try {
      return !System.getProperty("jarmode", "").isEmpty();
    } catch (SecurityException denied) {
      // The start will say what to grant.
      return false;
    }
  }
}
