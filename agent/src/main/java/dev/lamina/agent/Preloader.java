package dev.lamina.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.watch.Threads;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/**
 * Loads the classes that weave and bind on a second core, while the first reads the files. They are
 * a third of a start. {@code injection-classes.txt} names them, and {@code StartIT} keeps it
 * current.
 */
final class Preloader implements Runnable {
  private final Thread thread = Threads.daemon("lamina-preload", this);

  /** Takes the folder of the settings. An app with none there is unlikely to need the classes. */
  void start(File folder) {
    // A system class loader of the app's own may not be made for two threads.
    if (Runtime.getRuntime().availableProcessors() > 1
        && System.getProperty("java.system.class.loader") == null
        && hasSettings(folder)) {
      try {
        thread.start();
      } catch (OutOfMemoryError noThread) {
        // The classes then load when they are needed.
      }
    }
  }

  private static boolean hasSettings(File folder) {
    String[] names = folder.list();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith("appsettings.")) {
        return true;
      }
    }
    return false;
  }

  /** Waits, so that the app never meets this thread. It has usually ended long before. */
  void finish() {
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void run() {
    try (InputStream list = Preloader.class.getResourceAsStream("injection-classes.txt")) {
      String names = new String(Objects.requireNonNull(list).readAllBytes(), UTF_8);
      for (String name : names.split("\n", 0)) {
        // Asking for members makes the JVM verify the class, and runs none of its code.
        var unused =
            Class.forName(name.strip(), false, Preloader.class.getClassLoader())
                .getDeclaredConstructors();
      }
    } catch (IOException | ClassNotFoundException | LinkageError e) {
      // Whoever needs the class will meet the same failure, and report it.
    }
  }
}
