package dev.lamina.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.watch.Threads;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Loads the classes of a start on other cores. It begins with the one that is needed last, so it
 * meets the main thread only once, wherever their speeds make it.
 *
 * <p>{@code start-classes.txt} has the classes in the order of their use, and {@code StartIT} keeps
 * it current. Those after the empty line weave and bind. Those in parentheses never run, and load
 * only because the JVM verifies another.
 */
final class Preloader implements Runnable {
  /** Two are faster than one even on two cores, where they share one with the JIT's threads. */
  private static final int THREADS = 2;

  private final List<Thread> threads = new ArrayList<>();
  private final File folder;
  private @Nullable List<String> waiting;

  /**
   * Takes the folder of the settings. An app with none there is unlikely to have fields to bind.
   */
  Preloader(File folder) {
    this.folder = folder;
  }

  void start() {
    // A system class loader of the app's own may not be made for several threads.
    if (Runtime.getRuntime().availableProcessors() == 1
        || System.getProperty("java.system.class.loader") != null) {
      return;
    }
    try {
      while (threads.size() < THREADS) {
        Thread thread = Threads.daemon("lamina-preload", this);
        threads.add(thread);
        thread.start();
      }
    } catch (OutOfMemoryError noThread) {
      // The classes then load when they are needed.
    }
  }

  /** Waits, so that the app never meets these threads. They have usually ended long before. */
  void finish() {
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void run() {
    try {
      for (String name; (name = takeLast()) != null; ) {
        // Asking for members makes the JVM verify the class, and runs none of its code.
        var unused = Class.forName(name, false, getClass().getClassLoader()).getConstructors();
      }
    } catch (IOException | ClassNotFoundException | LinkageError e) {
      // Whoever needs the class will meet the same failure, and report it.
    }
  }

  private synchronized @Nullable String takeLast() throws IOException {
    if (waiting == null) {
      waiting = wantedClasses();
    }
    return waiting.isEmpty() ? null : waiting.remove(waiting.size() - 1);
  }

  private List<String> wantedClasses() throws IOException {
    String text;
    try (InputStream list = Preloader.class.getResourceAsStream("start-classes.txt")) {
      text = new String(Objects.requireNonNull(list).readAllBytes(), ISO_8859_1);
    }
    List<String> names = new ArrayList<>();
    for (String line : text.split("\n", 0)) {
      String name = line.trim();
      if (name.isEmpty() && !hasSettings()) {
        break;
      } else if (!name.isEmpty() && name.charAt(0) != '(') {
        names.add(name);
      }
    }
    return names;
  }

  private boolean hasSettings() {
    String[] names = folder.list();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith("appsettings.")) {
        return true;
      }
    }
    return false;
  }
}
